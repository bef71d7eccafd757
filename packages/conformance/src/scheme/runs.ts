// Runs a scheme on a flow.

import { SolverError, tagOf, type Flow } from "@leray/core"
import { makeStepLimit, plan as makePlan, type Plan, type PlanOptions, type Scheme } from "@leray/pipeline"
import * as Effect from "effect/Effect"

/** What "to round-off" means. It leaves room for iterative solvers, which stop at a relative residual of 1e-10. */
export const roundOff = 1e-8

/** Long enough to get past the start of any formula. */
export const shortRun = { duration: 3 / 32, steps: 6, expectedStep: 1 / 64 }

/** Builds a plan, lends it to `use`, and releases it. */
export function withPlan<Value>(
  scheme: Scheme,
  flow: Flow,
  options: PlanOptions,
  use: (plan: Plan) => Value,
): Promise<Value> {
  return Effect.runPromise(Effect.scoped(Effect.map(makePlan(flow, scheme, options), use)))
}

/** Gives `broken` in place of a run whose solver breaks down, as one may when a scheme is unstable. */
export function unlessBroken<Value>(run: Promise<Value>, broken: Value): Promise<Value> {
  return run.catch((error: unknown) => (tagOf(error) === "SolverError" ? broken : Promise.reject(error)))
}

/** Gives `undefined` in place of a run that the scheme refuses only when it is built. */
export function unlessRefused<Value>(run: Promise<Value>): Promise<Value | undefined> {
  return run.catch((error: unknown) => (tagOf(error) === "CompositionError" ? undefined : Promise.reject(error)))
}

/** The number of steps over a duration: `wanted`, doubled until it is stable at up to twice the present speeds. */
export function stableSteps(plan: Plan, duration: number, wanted: number): number {
  const { speed, courant } = plan.space.speeds(plan.velocity.past(1))
  const limit = makeStepLimit(plan, duration)({ speed: 2 * speed, courant: 2 * courant })
  if (!(limit > 0))
    throw new Error(
      "No step is stable: the time formula cannot take one of the explicit terms. Make that implicit, or use Time.rk3().",
    )
  return wanted * 2 ** Math.max(0, Math.ceil(Math.log2(duration / wanted / limit)))
}

/** Takes equal steps from t = 0 to `duration`, and calls `afterStep` after each with their number so far. */
export function march(plan: Plan, duration: number, steps: number, afterStep?: (step: number) => void): void {
  for (let step = 1; step <= steps; step++) {
    plan.step(duration / steps, (duration * step) / steps)
    afterStep?.(step)
  }
}

/** A steady iteration that needs more passes than this has failed. */
const mostIterations = 300

/** Iterates a steady scheme until the velocity changes by less than `tolerance`. The suite's speeds are near 1. */
function settle(plan: Plan, tolerance: number): void {
  const { space, velocity, vectors } = plan
  const change = plan.arena.vector(space.velocity.size)
  const residuals: number[] = []
  while (residuals.length < mostIterations) {
    change.set(velocity.past(1))
    plan.step(1, 0)
    vectors.add(change, -1, velocity.past(1))
    residuals.push(Math.sqrt(space.velocity.inner(change, change) / space.volume))
    // The first pass may only have found the pressure.
    if (residuals.length > 1 && !(residuals.at(-1)! > tolerance)) return
  }
  throw new SolverError({
    message: `The steady iteration has not converged in ${mostIterations} passes. Check its stages.`,
    residuals,
  })
}

/** Runs to `duration` in `steps` stable steps or more; a steady scheme iterates to `tolerance` in place of that. */
export function solve(plan: Plan, duration: number, steps: number, tolerance: number): void {
  if (plan.clock.formula.steady) settle(plan, tolerance)
  else march(plan, duration, stableSteps(plan, duration, steps))
}

/** Takes a few small steps, or passes of a steady scheme. `unit` is the flow's unit of time. */
export function fewSteps(plan: Plan, unit = 1, afterStep?: () => void): void {
  const { steady } = plan.clock.formula
  const size = (shortRun.duration * unit) / (steady ? 1 : stableSteps(plan, shortRun.duration * unit, shortRun.steps))
  for (let step = 1; step <= (steady ? 3 : shortRun.steps); step++) {
    plan.step(size, steady ? 0 : step * size)
    afterStep?.()
  }
}
