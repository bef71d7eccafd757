import { Effect } from "effect"
import { Simulation, Stage, Scheme, findScheme, findSpace, plan } from "leray"

/** Runs a simulation from its options. */
export const run = (options) => Simulation.runPromise(Simulation.make(options))

/** A catalogue scheme by its names. */
export const schemeOf = (id, space) => findScheme(id).make(findSpace(space))

/** Gives what `use` makes of a plan. */
export const withPlan = (flow, scheme, options, use) =>
  Effect.runPromise(Effect.scoped(Effect.map(plan(flow, scheme, options), use)))

/** The stages of an incremental pressure correction. */
export const pressureCorrection = (options = {}) =>
  Scheme.step(
    Stage.predictVelocity(),
    Stage.solvePressureIncrement(),
    Stage.correctVelocity(),
    Stage.updatePressure(options),
  )

/** The root mean square of a − b. */
export const distance = (a, b) => Math.sqrt(a.reduce((sum, value, i) => sum + (value - b[i]) ** 2, 0) / a.length)

/** The order of each halving. */
export const ordersOf = (errors) => errors.slice(1).map((error, i) => Math.log2(errors[i] / error))

/** Runs one case after another. */
export async function each(cases, action) {
  const results = []
  for (const item of cases) results.push(await action(item))
  return results
}
