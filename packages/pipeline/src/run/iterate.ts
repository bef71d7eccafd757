// A steady scheme's run: one iteration after another, until the velocity and the scalars no longer change.

import { SolverError } from "@leray/core"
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
  const { space, vectors, velocity } = plan
  const change = plan.state.scratch("before the step", space.velocity)
  const seconds = makeMedian()
  const scalars = watchScalars(plan)
  const residuals: number[] = []
  let firstSize = 0

  function stop(what: string): never {
    const remedy = "The flow may have no stable steady state: use a scheme that steps in time, or a finer mesh."
    throw new SolverError({ message: `The steady iteration ${what}. ${remedy}`, residuals })
  }

  function step(): boolean {
    const started = performance.now()
    change().set(velocity.past(1))
    scalars.remember()
    plan.step(0)
    seconds.add((performance.now() - started) / 1000)
    vectors.add(change(), -1, velocity.past(1))
    const squared = space.velocity.inner(change(), change())
    const size = space.velocity.inner(velocity.past(1), velocity.past(1))
    iteration.finite = Number.isFinite(squared + size) && scalars.broken() === undefined
    firstSize ||= size
    if (!iteration.finite || size > 1e24 * firstSize) stop("has diverged")
    // A fluid at rest is round-off beside its pressure, whose own speed is p L / ν or √p, whichever is less.
    const pressure = vectors.maxAbs(plan.pressure().past(1))
    const speed = Math.min((pressure * plan.problem.length) / plan.problem.viscosity, Math.sqrt(pressure))
    const atRest = Math.max(size, squared) <= (1e-11 * speed) ** 2 * space.volume
    iteration.residual = Math.max(atRest || squared === 0 ? 0 : Math.sqrt(squared / size), ...scalars.changes())
    residuals.push(iteration.residual)
    if (iteration.residual < tolerance) iteration.outcome = "steady"
    else if (
      residuals.length >= mostIterations ||
      residuals.indexOf(Math.min(...residuals)) + patience < residuals.length
    ) {
      stop(`has stalled at a residual of ${Math.min(...residuals).toPrecision(3)}, against a tolerance of ${tolerance}`)
    }
    return false
  }

  const iteration = {
    step,
    outcome: undefined as March["outcome"],
    size: 0,
    residual: 1,
    finite: true,
    secondsPerStep: seconds.value,
  }
  return iteration
}
