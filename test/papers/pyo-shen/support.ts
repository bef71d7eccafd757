// The experiments on Pyo and Shen's schemes (Discrete Contin. Dyn. Syst. B 5, 2005): Stokes flow with ν = 1.

import { Boundary, Domain, Flow } from "leray"
import { maxDistance, startFrom, stateOf, takeSteps } from "../../support/fields.ts"
import { each, schemeOf, withPlan } from "../../support/runs.ts"

const { cos, sin, cosh, sinh, tanh, sqrt, atan, PI } = Math

export const coupled = "bdf2-coupled"
export const standard = "pressure-correction-standard"
export const rotational = "pressure-correction-rotational"
export const consistent = "consistent-splitting"

/** Stokes flow between walls. */
const stokes = (box, more = {}) =>
  Flow.make({ domain: Domain.box(box), viscosity: 1, equations: "stokes", otherwise: Boundary.wall(), ...more })

/** The paper's channel: walls at x = ±1, and period 2π in y. */
export const channel = (cells, more = {}) =>
  stokes({ size: [2, 2 * PI], origin: [-1, 0], cells, periodic: ["y"] }, more)

/** The unit square. */
export const square = (cells, more = {}) => stokes({ size: [1, 1], cells: [cells, cells] }, more)

/** Gives what `use` makes of a catalogue scheme's plan on the staggered grid. */
export const onGrid = (id, flow, step, use, options = {}) =>
  withPlan(flow, schemeOf(id, "mac"), { expectedStep: step, ...options }, use)

/** The right sides R of μ tan μ + tanh 1 = R, for the wave number 1: (2.15), (3.6) and (4.5). */
const rightSides = {
  [coupled]: () => 0,
  [rotational](_mu, rho, step) {
    const lambda = sqrt(1 + 3 / (2 * step))
    return (((3 * rho - 1) * (rho - 1) ** 2) / (3 * rho ** 3)) * (tanh(1) - tanh(lambda) / lambda)
  },
  [consistent]: (mu, rho) => ((rho - 1) ** 2 * (mu ** 2 + 1) * tanh(1)) / (rho ** 2 * mu ** 2 + (rho - 1) ** 2),
}

/** The first symmetric mode of a scheme, (2.14), (3.5) or (4.4). Each step multiplies it by `rho`. */
export function modeOf(id, step) {
  const factorOf = (mu) => 1 / (2 - sqrt(1 - 2 * step * (mu ** 2 + 1)))
  let mu = PI
  for (let pass = 0; pass < 100; pass++) mu = PI + atan((rightSides[id](mu, factorOf(mu), step) - tanh(1)) / mu)
  const rho = factorOf(mu)
  const e = id === consistent ? (1 - 1 / rho) ** 2 : 0
  const c = cos(mu) / cosh(1)
  const scaled = (amplitude) => ({
    velocity: ({ x, y }) => [
      amplitude * (1 - e) * (cos(mu * x) - c * cosh(x)) * cos(y),
      amplitude * ((mu + e / mu) * sin(mu * x) + (1 - e) * c * sinh(x)) * sin(y),
    ],
    pressure: ({ x, y }) => -amplitude * (mu ** 2 + 1) * c * sinh(x) * cos(y),
  })
  return { mu, rho, scaled }
}

/**
 * The splitting errors of schemes, by id and then by step: their largest differences from the coupled scheme on the
 * same grid, which cancels the error in space. Every run starts from the solution at 0 and one step later.
 * `flowFor(delay)` gives the flow with its clock set back by a delay.
 */
export async function splittingErrors(ids, { flowFor, solutionAt, until, steps }) {
  const finalState = (id, step) =>
    onGrid(id, flowFor(step), step, (plan) => {
      startFrom(plan, step, [solutionAt(0), solutionAt(step)])
      takeSteps(plan, Math.round(until / step) - 1, step)
      return stateOf(plan)
    })
  const references = await each(steps, (step) => finalState(coupled, step))
  const entries = await each(ids, async (id) => {
    const states = await each(steps, (step) => finalState(id, step))
    const errors = (field) => states.map((state, k) => maxDistance(state[field], references[k][field]))
    return [id, { velocity: errors("velocity"), pressure: errors("pressure"), states }]
  })
  return Object.fromEntries(entries)
}
