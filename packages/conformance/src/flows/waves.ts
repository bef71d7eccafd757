// Exact solutions made of plane waves. Their derivatives are known in closed form, so they cost no set-up.

import { Boundary, Domain, Flow, type Place } from "@leray/core"

/** a(t) sin(k·x + phase), with a(t) = mean + swing sin(ω t + lead). */
export interface Wave {
  readonly k: readonly [number, number]
  readonly phase: number
  readonly mean: number
  readonly swing: number
  readonly lead: number
}

/** A solution in the unit square: the waves of its stream function and of its pressure. */
export interface Solution {
  readonly stream: readonly Wave[]
  readonly pressure: readonly Wave[]
}

/** What the sides of the unit square are: walls with the solution's velocity, walls at rest, or none. */
export type Sides = "moving" | "fixed" | "periodic"

/** A kind of flow that a scheme may accept or refuse. */
export interface Setting {
  readonly sides: Sides
  readonly equations: "navier-stokes" | "stokes"
}

/** What a flow needs besides its solution. */
export interface Conditions extends Setting {
  readonly cells: number
  readonly viscosity: number
  /** The ω of every wave; 0 makes the flow steady. */
  readonly frequency: number
  /** Whether the cells differ in width along both axes. */
  readonly stretched?: boolean | undefined
}

/** The laws are smooth, also across the ends of a periodic axis. */
const stretch = {
  x: (s: number) => s - Math.sin(2 * Math.PI * s) / 15,
  y: (s: number) => s + (Math.sin(2 * Math.PI * s + 1) - Math.sin(1)) / 20,
}

/** The unit square, with its conditions. `velocity` is that of moving walls. */
export function unitSquare(
  sides: Sides,
  cells: number,
  velocity?: (place: Place) => readonly number[],
  stretched = false,
) {
  return {
    domain: Domain.box({
      size: [1, 1],
      cells: [cells, cells],
      periodic: sides === "periodic" ? ["x", "y"] : [],
      ...(stretched && { stretch }),
    }),
    otherwise: sides === "moving" && velocity ? Boundary.velocity(velocity) : Boundary.wall(),
  }
}

/** The flow with u = ∂ψ/∂y and v = −∂ψ/∂x, and the force f = ∂u/∂t + (u·∇)u − νΔu + ∇p. */
export function flowOf({ stream, pressure }: Solution, conditions: Conditions): Flow {
  const { sides, equations, cells, viscosity, frequency } = conditions
  const waves = [...stream, ...pressure]
  const amplitudes = new Float64Array(waves.length)
  const rates = new Float64Array(waves.length)
  let now = NaN

  function moveTo(time: number): void {
    if (time === now) return
    now = time
    waves.forEach(({ mean, swing, lead }, n) => {
      amplitudes[n] = mean + swing * Math.sin(frequency * time + lead)
      rates[n] = frequency * swing * Math.cos(frequency * time + lead)
    })
  }

  function velocity({ x, y, t }: Place): number[] {
    moveTo(t)
    const sum = [0, 0]
    stream.forEach(({ k, phase }, n) => {
      const value = amplitudes[n] * Math.cos(k[0] * x + k[1] * y + phase)
      sum[0] += k[1] * value
      sum[1] -= k[0] * value
    })
    return sum
  }

  function exactPressure({ x, y, t }: Place): number {
    moveTo(t)
    const first = stream.length
    return pressure.reduce(
      (sum, { k, phase }, n) => sum + amplitudes[first + n] * Math.sin(k[0] * x + k[1] * y + phase),
      0,
    )
  }

  function force(place: Place): number[] {
    const { x, y } = place
    const [u, v] = equations === "stokes" ? [0, 0] : velocity(place)
    moveTo(place.t)
    const sum = [0, 0]
    waves.forEach(({ k, phase }, n) => {
      const angle = k[0] * x + k[1] * y + phase
      if (n >= stream.length) {
        const slope = amplitudes[n] * Math.cos(angle)
        sum[0] += k[0] * slope
        sum[1] += k[1] * slope
        return
      }
      const linear = (rates[n] + viscosity * (k[0] * k[0] + k[1] * k[1]) * amplitudes[n]) * Math.cos(angle)
      const value = linear - (u * k[0] + v * k[1]) * amplitudes[n] * Math.sin(angle)
      sum[0] += k[1] * value
      sum[1] -= k[0] * value
    })
    return sum
  }

  const exact = { velocity, pressure: exactPressure }
  return Flow.make({ ...unitSquare(sides, cells, velocity, conditions.stretched), viscosity, equations, force, exact })
}
