// The checks of a scheme whose fluid carries a scalar, and is pushed by it.

import type { Flow } from "@leray/core"
import { errorsOf, type Plan } from "@leray/pipeline"
import type { Check } from "../check.ts"
import { buoyantFlow, uniformlyBuoyantFlow } from "../flows/buoyant.ts"
import { swingingFlow, type Swing } from "../flows/solutions.ts"
import { atLeast, atMost, skipped, type Finding } from "../result.ts"
import { measureOrder, noSteps, notQuick, type Ladder } from "./judge.ts"
import { distance, outcomeOf, snapshot, type Snapshot } from "./outcome.ts"
import { resume } from "./resume.ts"
import { march, roundOff, solve, stableSteps, withPlan } from "./runs.ts"
import { hardestSetting } from "./setting.ts"
import type { Trial } from "./trial.ts"

const duration = 0.25

function swingOf(trial: Trial, cells = trial.cells): Swing {
  return { ...hardestSetting(trial)!, cells, frequency: trial.steady ? 0 : 4 }
}

/** Whether a scheme takes a fluid with a buoyant scalar. */
export function takesBuoyancy(trial: Trial): boolean {
  return hardestSetting(trial) !== undefined && trial.accepts(buoyantFlow(swingOf(trial)))
}

/** A number of steps over a span that is stable for the buoyant flow. */
function stepsFor(trial: Trial, span: number, wanted: number): Promise<number> {
  const options = { expectedStep: span / wanted }
  return withPlan(trial.scheme, buoyantFlow(swingOf(trial)), options, (plan) => stableSteps(plan, span, wanted))
}

/** Buoyancy must enter every equation that a force enters, and in the same way. */
async function asForce(trial: Trial): Promise<Finding> {
  const span = duration / 4
  const steps = trial.steady ? 1 : await stepsFor(trial, span, 4)
  const outcomeFor = (flow: Flow) =>
    withPlan(trial.scheme, flow, { expectedStep: span / steps }, (plan) => {
      if (trial.steady) solve(plan, span, steps, 1e-10)
      else march(plan, span, steps)
      return outcomeOf(plan)
    })
  const forced = await outcomeFor(swingingFlow(swingOf(trial)))
  const buoyant = await outcomeFor(uniformlyBuoyantFlow(swingOf(trial)))
  const gap = Math.max(distance(forced.velocity, buoyant.velocity), distance(forced.pressure, buoyant.pressure))
  return atMost(gap, 100 * roundOff, "the change when the buoyancy of a uniform scalar replaces an equal force")
}

const fieldsOf = ({ scalars: [{ field }], space, velocity }: Plan): Snapshot[] => [
  snapshot(field.layout, field.past(1)),
  snapshot(space.velocity, velocity.past(1)),
]

/** The distance of each run from the one with half its step, in the scalar and the velocity together. */
async function timeOrder(trial: Trial): Promise<Finding> {
  const { timeOrder: claimed, lacks } = trial.claims
  if (trial.steady) return noSteps()
  if (claimed === undefined) return skipped("no timeOrder is claimed")
  if (lacks?.convergesOnOneGrid !== undefined) return skipped("the scheme does not converge on one grid")
  const fewest = await stepsFor(trial, duration, 8)
  const runAt = (level: number): Promise<Snapshot[]> =>
    trial.once(`buoyant ${level}`, () => {
      const steps = fewest * 2 ** level
      return withPlan(trial.scheme, buoyantFlow(swingOf(trial)), { expectedStep: duration / steps }, (plan) => {
        march(plan, duration, steps)
        return fieldsOf(plan)
      })
    })
  const levelAt: Ladder["levelAt"] = async (level) => {
    const [own, finer] = [await runAt(level), await runAt(level + 1)]
    return { size: 2 ** -level, error: Math.hypot(...own.map((field, k) => distance(field, finer[k]))) }
  }
  return measureOrder({ what: "differences", levels: 7, levelAt }, claimed)
}

/** Needs no claim: a scalar that the fluid does not carry has order 0. */
async function convergence(trial: Trial): Promise<Finding> {
  const span = duration / 4
  const errors = []
  for (const factor of [1, 2]) {
    const flow = buoyantFlow(swingOf(trial, factor * trial.cells))
    const error = await withPlan(trial.scheme, flow, { expectedStep: span / (2 * factor) }, (plan) => {
      solve(plan, span, 2 * factor, 1e-6)
      return errorsOf(plan)!.T
    })
    errors.push(error)
  }
  const note = `the slope of the scalar's errors ${errors.map((error) => error.toExponential(1)).join(", ")}`
  return atLeast(Math.log2(errors[0] / errors[1]), 0.7, note)
}

const slow = (run: Check<Trial>["run"]) => (trial: Trial) => (trial.quick ? notQuick() : run(trial))

/** The checks of buoyant flow. */
export const buoyancyChecks: readonly Check<Trial>[] = [
  { name: "buoyancy-as-force", run: asForce },
  { name: "buoyancy-time-order", run: slow(timeOrder) },
  { name: "buoyancy-convergence", run: slow(convergence) },
  { name: "buoyancy-resume", run: slow((trial) => resume(trial, buoyantFlow(swingOf(trial)))) },
]
