// A scalar with a known solution: a wave that swings in time, under diffusion, advection and a quadratic reaction.

import { Domain, Flow, Scalar, type Place } from "@leray/core"

/** Which of the transport flows to make. */
export interface TransportSetting {
  readonly dimension: number
  /** With sides, the value is given on the left and at the bottom, and the flux elsewhere. */
  readonly sides: boolean
  readonly cells: number
  /** The default is 4. With 0 the solution is steady. */
  readonly frequency?: number | undefined
  /** What the units of length, time and the scalar are multiplied by. */
  readonly units?: { readonly length: number; readonly time: number; readonly value: number } | undefined
}

const diffusivity = 0.1
const k = 2 * Math.PI

/** T = ½ + cos(ωt + 0.4) sin(kx + 0.3) cos(ky + 0.7), with its derivatives, in the unit box. */
function wave({ dimension, frequency = 4 }: TransportSetting, { x, y, t }: Place) {
  const [sin, cos] = [Math.sin(k * x + 0.3), Math.cos(k * x + 0.3)]
  const [across, slope] = dimension === 1 ? [1, 0] : [Math.cos(k * y + 0.7), -k * Math.sin(k * y + 0.7)]
  const amplitude = Math.cos(frequency * t + 0.4)
  return {
    value: 0.5 + amplitude * sin * across,
    rate: -frequency * Math.sin(frequency * t + 0.4) * sin * across,
    gradient: [amplitude * k * cos * across, amplitude * sin * slope],
    laplacian: -dimension * k * k * amplitude * sin * across,
  }
}

/** Solenoidal, and unsteady if the wave is. */
function carrier({ dimension, frequency = 4 }: TransportSetting, { x, y, t }: Place): number[] {
  const strength = 0.2 * Math.cos(frequency * t)
  return dimension === 1 ? [strength] : [strength * (1 + 0.5 * Math.sin(k * y)), -strength * Math.cos(k * x)]
}

const reaction = (value: number): number => value * (1 - value)

function source(setting: TransportSetting, place: Place, velocity: readonly number[]): number {
  const { value, rate, gradient, laplacian } = wave(setting, place)
  const carried = velocity.reduce((sum, speed, axis) => sum + speed * gradient[axis], 0)
  return rate + carried - diffusivity * laplacian - reaction(value)
}

/** The flow of a setting. Its scalar is called T. `velocityAt` may give another carrier, in the unit box. */
export function transportFlow(setting: TransportSetting, velocityAt = (place: Place) => carrier(setting, place)): Flow {
  const { length, time, value } = setting.units ?? { length: 1, time: 1, value: 1 }
  const axes = (["x", "y"] as const).slice(0, setting.dimension)
  const back = ({ x, y, t }: Place): Place => ({ x: x / length, y: y / length, z: 0, t: t / time })
  const exact = (place: Place): number => value * wave(setting, back(place)).value
  const flux = (axis: number) =>
    Scalar.flux((place) => ((-diffusivity * value * length) / time) * wave(setting, back(place)).gradient[axis])
  const boundaries = { right: flux(0), top: setting.dimension > 1 ? flux(1) : undefined }
  return Flow.make({
    domain: Domain.box({
      size: axes.map(() => length),
      cells: axes.map(() => setting.cells),
      periodic: setting.sides ? [] : axes,
    }),
    equations: "transport",
    advection: (place) => velocityAt(back(place)).map((speed) => (speed * length) / time),
    scalars: {
      T: {
        diffusivity: (diffusivity * length * length) / time,
        exact,
        source: (place) => (value / time) * source(setting, back(place), velocityAt(back(place))),
        reaction: (own) => (value / time) * reaction(own / value),
        ...(setting.sides && { boundaries, otherwise: Scalar.value(exact) }),
      },
    },
  })
}

/** The hardest kind of transport flow that is accepted, if any is. */
export function hardestTransport(accepts: (flow: Flow) => boolean, cells: number): TransportSetting | undefined {
  const settings = [2, 1].flatMap((dimension) => [true, false].map((sides) => ({ dimension, sides, cells })))
  return settings.find((setting) => accepts(transportFlow(setting)))
}
