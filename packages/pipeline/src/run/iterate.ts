// A steady scheme's run: one iteration after another, until the velocity and the scalars no longer change.

import { restSpeed, SolverError } from "@leray/core"
import type { Plan } from "../plan/plan.ts"
import type { March } from "./march.ts"
import { makeMedian } from "./median.ts"
import { watchScalars } from "./scalar-steps.ts"

const mostIterations = 500
/** An iteration that has not come closer in this many passes will not converge. */
const patience = 40

/**
 * Iterates until ‖uᵏ⁺¹ − uᵏ‖ / ‖uᵏ⁺¹‖ < tolerance. The change is the residual of uᵏ, divided by the iteration's
 * own matrix, so it does not depend on the units.
 */
export function makeIteration(plan: Plan, tolerance: number): March {
  const { clock, space, state, vectors, velocity } = plan
  const change = state.scratch("before the step", space.velocity)
  const scalars = watchScalars(plan)
  const allResiduals = state.values("run/residuals", mostIterations)
  const firstSize = state.values("run/size of the first iterate", 1)
  const residuals = (): number[] => [...allResiduals.subarray(0, clock.steps)]
  let stepsBefore = 0

  function stop(what: string): never {
    const remedy = "The flow may have no stable steady state: use a scheme that steps in time, or a finer mesh."
    throw new SolverError({ message: `The steady iteration ${what}. ${remedy}`, residuals: residuals() })
  }

  function checkProgress(): void {
    const least = Math.min(...residuals())
    if (clock.steps < mostIterations && residuals().indexOf(least) + patience >= clock.steps) return
    stop(`has stalled at a residual of ${least.toPrecision(3)}, against a tolerance of ${tolerance}`)
  }

  function checkEnd(): void {
    iteration.residual = allResiduals[clock.steps - 1]
    if (iteration.residual < tolerance) iteration.outcome = "steady"
  }

  function step(): boolean {
    const started = performance.now()
    checkProgress()
    change().set(velocity.past(1))
    scalars.remember()
    stepsBefore = clock.steps
    iteration.isWhole = false
    plan.step(0)
    iteration.seconds.add((performance.now() - started) / 1000)
    vectors.add(change(), -1, velocity.past(1))
    const squared = space.velocity.inner(change(), change())
    const size = space.velocity.inner(velocity.past(1), velocity.past(1))
    firstSize[0] ||= size
    allResiduals[stepsBefore] = Infinity
    const isFinite = Number.isFinite(squared + size) && scalars.broken() === undefined
    if (!isFinite || size > 1e24 * firstSize[0]) stop("has diverged")
    const rest = restSpeed(plan, { pressure: vectors.maxAbs(plan.pressure().past(1)), over: "run" })
    const atRest = squared === 0 || Math.max(vectors.maxAbs(change()), space.speeds(velocity.past(1)).speed) <= rest
    allResiduals[stepsBefore] = Math.max(atRest ? 0 : Math.sqrt(squared / size), ...scalars.changes())
    iteration.isWhole = true
    checkEnd()
    return false
  }

  const iteration = {
    step,
    resume: checkEnd,
    outcome: undefined as March["outcome"],
    size: 0,
    residual: 1,
    isWhole: true,
    seconds: makeMedian(),
    goodStep: (): number => (iteration.isWhole ? clock.steps : stepsBefore),
  }
  return iteration
}
