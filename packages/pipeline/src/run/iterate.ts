// A steady scheme's run: one iteration after another, until the velocity and the scalars no longer change.

import { lazy, restSpeed, SolverError } from "@leray/core"
import type { Plan } from "../plan/plan.ts"
import type { Simulation, UntilSteady } from "../simulation.ts"
import { watchDivergence } from "./divergence.ts"
import { leniently, makeDrive } from "./drive.ts"
import type { March } from "./march.ts"
import { makeMedian } from "./median.ts"
import { watchScalars } from "./scalar-steps.ts"
import { watchSpeed } from "./speed-warnings.ts"

const mostIterations = 500
/** An iteration that has not come closer in this many passes will not converge. */
const patience = 40
/** A field has blown up at this multiple of its trusted size: at once, or when the iteration is given up. */
const excess = { atOnce: 1e12, atLast: 100 }

const cause = "The flow may have no stable steady state, or the iteration may start too far from it."
const remedy = "Use a scheme that steps in time or a finer mesh, or start with --from a more viscous solution."

/**
 * Iterates until ‖uᵏ⁺¹ − uᵏ‖ / ‖uᵏ⁺¹‖ < tolerance. The change is the residual of uᵏ, divided by the iteration's
 * own matrix, so it does not depend on the units.
 */
export function makeIteration(plan: Plan, simulation: Simulation): March {
  const { clock, space, state, vectors, velocity } = plan
  const tolerance = (simulation.until as UntilSteady).steady
  const change = state.scratch("before the step", space.velocity)
  const scalars = watchScalars(plan)
  const divergence = watchDivergence(plan)
  const ofSpeed = watchSpeed(simulation)
  // The residuals are those of the present data, which a resumed run may have changed.
  const start = state.values("run/iterations with other data", 1)
  const allResiduals = state.values("run/residuals", mostIterations)
  const count = (): number => clock.steps - start[0]
  const residuals = (): number[] => [...allResiduals.subarray(0, count())]
  const speed = (): number => space.speeds(velocity.past(1)).speed

  function stop(what: string): never {
    throw new SolverError({ message: `The steady iteration ${what} ${cause} ${remedy}`, residuals: residuals() })
  }

  function checkFields(mostExcess: number): void {
    const trouble = divergence.check(mostExcess)
    if (!trouble) return
    iteration.isWhole = false
    stop(`has diverged. ${trouble}`)
  }

  function checkProgress(): void {
    const least = Math.min(...residuals())
    if (count() < mostIterations && residuals().indexOf(least) + patience >= count()) return
    checkFields(excess.atLast)
    stop(`has stalled at a residual of ${least.toPrecision(3)}, against a tolerance of ${tolerance}.`)
  }

  function checkEnd(): void {
    iteration.residual = residuals().at(-1) ?? 1
    if (count() > 0 && iteration.residual < tolerance) iteration.outcome = "steady"
  }

  function measure(rest: number): number {
    vectors.add(change(), -1, velocity.past(1))
    const squared = space.velocity.inner(change(), change())
    const size = space.velocity.inner(velocity.past(1), velocity.past(1))
    const atRest = squared === 0 || Math.max(vectors.maxAbs(change()), speed()) <= rest
    const residual = Math.max(atRest ? 0 : Math.sqrt(squared / size), ...scalars.changes())
    return Number.isFinite(size + residual) ? residual : Infinity
  }

  function step(): boolean {
    const started = performance.now()
    checkProgress()
    change().set(velocity.past(1))
    scalars.remember()
    iteration.isWhole = false
    plan.step(0)
    iteration.seconds.add((performance.now() - started) / 1000)
    const rest = restSpeed(plan, { pressure: vectors.maxAbs(plan.pressure().past(1)), over: "run" })
    const residual = measure(rest)
    allResiduals[count() - 1] = residual
    divergence.note(residual, rest)
    checkFields(excess.atOnce)
    iteration.isWhole = true
    checkEnd()
    return false
  }

  function resume(hasNewData: boolean): void {
    if (hasNewData) {
      start[0] = clock.steps
      divergence.restart()
    }
    checkEnd()
  }

  const iteration = {
    step,
    resume,
    outcome: undefined as March["outcome"],
    size: 0,
    residual: 1,
    isWhole: true,
    seconds: makeMedian(),
    goodStep: (): number => (iteration.isWhole ? clock.steps : divergence.goodStep()),
    advice: () => ofSpeed.before(lazy(() => leniently(() => makeDrive(plan)(0)).speed)),
    warnings: () => ofSpeed.after(speed()),
  }
  return iteration
}
