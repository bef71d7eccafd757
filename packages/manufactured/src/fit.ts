// Checks that formulas are a solution of the problem that they are given for, by sampling them.

import { axisNames, InputError, type Boundary, type Box, type BoxSide, type Flow, type Place } from "@leray/core"

/** The compiled formulas. `gradient` holds ∂uᵢ/∂xⱼ at index i × dimension + j. */
export interface Solution {
  velocity(place: Place): number[]
  gradient(place: Place): number[]
  pressure(place: Place): number
}

const tolerance = 1e-9

/** Places in the box that no symmetry singles out, from an additive recurrence. */
function scatter(box: Box): Place[] {
  const irrational = [Math.SQRT2, Math.sqrt(3), Math.sqrt(5), Math.sqrt(7)]
  return Array.from({ length: 24 }, (_, k) => {
    const fractions = irrational.map((step) => ((k + 1) * step) % 1)
    const [x = 0, y = 0, z = 0] = box.size.map((length, axis) => box.origin[axis] + fractions[axis] * length)
    // The run's time scale is not known here, so the times go from 1 down to 1e-11.
    return { x, y, z, t: fractions[3] * 3 ** -k }
  })
}

function onSide(box: Box, { axis, high }: Omit<BoxSide, "name">, place: Place): Place {
  return { ...place, [axisNames[axis]]: box.origin[axis] + (high ? box.size[axis] : 0) }
}

const valueOf = <T>(data: T | ((place: Place) => T), place: Place): T =>
  typeof data === "function" ? (data as (place: Place) => T)(place) : data

/** Throws an `InputError` unless the solution is solenoidal and meets the flow's boundary conditions. */
export function checkFit(flow: Flow, solution: Solution): void {
  const { domain, density, viscosity } = flow
  const { dimension } = domain
  const axes = [...domain.size.keys()]
  const places = scatter(domain)
  const largest = (values: (place: Place) => number[]): number => Math.max(...places.flatMap(values).map(Math.abs))
  const speed = largest(solution.velocity)
  const rate = largest(solution.gradient)
  const stress = largest((place) => [solution.pressure(place) / density]) + viscosity * rate

  function demand(what: string, scale: number, at: readonly Place[], residual: (place: Place) => number[]): void {
    for (const place of at) {
      const worst = Math.max(...residual(place).map(Math.abs))
      if (worst <= tolerance * scale) continue
      const where = Object.entries(place).map(([name, value]) => `${name} = ${Number(value.toPrecision(4))}`)
      throw new InputError({
        message: `Flow.manufactured: ${what} It is off by ${worst.toPrecision(3)} at ${where.join(", ")}.`,
      })
    }
  }

  function checkSide(side: BoxSide, boundary: Boundary): void {
    const what = `the formulas do not meet the ${boundary.kind} condition of side ${side.name}. Change them, or leave the condition out, to get their velocity there.`
    const at = places.map((place) => onSide(domain, side, place))
    const tangents = axes.filter((axis) => axis !== side.axis)
    const slope = (place: Place, i: number): number => solution.gradient(place)[i * dimension + side.axis]
    if (boundary.kind === "wall") demand(what, speed, at, solution.velocity)
    else if (boundary.kind === "velocity") {
      demand(what, speed, at, (place) => solution.velocity(place).map((u, i) => u - valueOf(boundary.data, place)[i]))
    } else if (boundary.kind === "pressure") {
      demand(what, speed, at, (place) => tangents.map((i) => solution.velocity(place)[i]))
      demand(what, stress, at, (place) => [(solution.pressure(place) - valueOf(boundary.data, place)) / density])
    } else {
      demand(what, rate, at, (place) => tangents.map((i) => slope(place, i)))
      if (boundary.kind === "slip") demand(what, speed, at, (place) => [solution.velocity(place)[side.axis]])
      else
        demand(what, stress, at, (place) => [viscosity * slope(place, side.axis) - solution.pressure(place) / density])
    }
  }

  function checkPeriod(axis: number): void {
    const what = `the formulas do not repeat along the periodic axis ${axisNames[axis]}.`
    const jump = (values: (place: Place) => number[]) => (place: Place) => {
      const low = values(onSide(domain, { axis, high: false }, place))
      return values(onSide(domain, { axis, high: true }, place)).map((value, i) => value - low[i])
    }
    const pressure = (place: Place): number[] => [solution.pressure(place) / density]
    demand(what, speed, places, jump(solution.velocity))
    demand(what, rate, places, jump(solution.gradient))
    demand(what, stress, places, jump(pressure))
  }

  const finite = "the formulas are not finite all over the domain."
  demand(finite, 0, places, (place) =>
    [...solution.velocity(place), solution.pressure(place)].map((value) => (Number.isFinite(value) ? 0 : NaN)),
  )
  demand(
    "the velocity is not solenoidal: ∇·u must be 0. Correct it, or give a streamFunction.",
    rate,
    places,
    (place) => [axes.reduce((divergence, i) => divergence + solution.gradient(place)[i * dimension + i], 0)],
  )
  for (const side of domain.sides) checkSide(side, flow.boundaries[side.name])
  for (const axis of axes) if (domain.periodic[axis]) checkPeriod(axis)
}
