// The checks of a scheme for two fluids that compare its runs: with each other, and with exact solutions.

import type { Flow } from "@leray/core"
import { errorsOf } from "@leray/pipeline"
import type { Check } from "../check.ts"
import { likeFluids, shearedLayers, stirredDrop } from "../flows/fluids.ts"
import type { Scales } from "../flows/rescale.ts"
import { atMost, skipped, type Finding } from "../result.ts"
import { judgeProperty, measureOrder, notQuick, showSharp, type Ladder } from "./judge.ts"
import { distance, snapshot, type Snapshot } from "./outcome.ts"
import { resume } from "./resume.ts"
import { march, roundOff, stableSteps, withPlan } from "./runs.ts"
import { unevenEnd } from "./time.ts"
import type { Trial } from "./trial.ts"

const duration = 1 / 16
const stepsAt = (level: number): number => 32 * 2 ** level

/** Whether a scheme takes the suite's flows of two fluids. */
export const solvesTwoFluids = (trial: Trial): boolean => trial.accepts(stirredDrop())

function velocityAfter({ scheme }: Trial, flow: Flow, steps: number, endOf: (step: number) => number) {
  return withPlan(scheme, flow, { expectedStep: endOf(1) }, (plan): Snapshot => {
    for (let step = 1; step <= steps; step++) plan.step(endOf(step) - plan.clock.end, endOf(step))
    return snapshot(plan.space.velocity, plan.velocity.past(1))
  })
}

/** The distances of runs with even steps from the next finer ones, or from those with as many uneven steps. */
function ladderOf(trial: Trial, uneven: boolean): Ladder {
  const run = (level: number, isUneven: boolean): Promise<Snapshot> =>
    trial.once(`two fluids ${level} ${isUneven}`, () => {
      const steps = stepsAt(level)
      const shareAt = (step: number): number =>
        isUneven ? unevenEnd(step, steps) / unevenEnd(steps, steps) : step / steps
      return velocityAfter(trial, stirredDrop(), steps, (step) => duration * shareAt(step))
    })
  const levelAt: Ladder["levelAt"] = async (level) => ({
    size: duration / stepsAt(level),
    error: distance(await run(level, uneven), await run(level + 1, uneven)),
  })
  return { what: "a stirred drop: differences", levels: 5, levelAt }
}

function timeOrder(trial: Trial, uneven: boolean): Promise<Finding> {
  const claimed = trial.claims.timeOrder
  if (claimed === undefined) return Promise.resolve(skipped("no timeOrder is claimed"))
  return measureOrder(ladderOf(trial, uneven), claimed)
}

function higherOrder(trial: Trial): Finding | Promise<Finding> {
  const { timeOrder: claimed, lacks } = trial.claims
  if (claimed === undefined || !lacks?.higherTimeOrder) return skipped("higherTimeOrder is not declared to be lacking")
  return showSharp(ladderOf(trial, false), claimed, lacks.higherTimeOrder)
}

/** Needs no claim: a scheme that solves the wrong equations has order 0. The grid and the step are refined together. */
function convergence({ scheme, cells }: Trial, what: string, flowOn: (cells: number) => Flow, span: number) {
  const levelAt: Ladder["levelAt"] = (level) =>
    withPlan(scheme, flowOn(cells * 2 ** level), { expectedStep: span / 8 }, (plan) => {
      march(plan, span, stableSteps(plan, span, 8 * 4 ** level))
      return { size: 2 ** -level, error: errorsOf(plan)!.velocity }
    })
  return measureOrder({ what, levels: 4, levelAt }, 0.9)
}

function shortRun(trial: Trial, units?: Scales): Promise<Snapshot> {
  const size = (units ? units.length / units.speed : 1) / 512
  return velocityAfter(trial, stirredDrop({ units }), 6, (step) => step * size)
}

async function scaling(trial: Trial): Promise<Finding> {
  const own = await shortRun(trial)
  const gaps = []
  for (const units of [
    { length: 4 ** -10, speed: 4 ** -15, density: 4 ** 5 },
    { length: 4 ** 9, speed: 4 ** 5, density: 4 ** -4 },
  ]) {
    gaps.push(distance(own, await shortRun(trial, units), 1 / units.speed))
  }
  return atMost(Math.max(...gaps), roundOff, "the change with lengths from 1e-6 to 3e5, and speeds from 1e-9 to 1e3")
}

/** These checks. */
export const fluidOrderChecks: readonly Check<Trial>[] = [
  { name: "time-order", run: (trial) => timeOrder(trial, false) },
  { name: "higher-time-order", run: (trial) => (trial.quick ? notQuick() : higherOrder(trial)) },
  {
    name: "variable-step",
    run: (trial) => (trial.quick ? notQuick() : judgeProperty(trial, "variableStep", () => timeOrder(trial, true))),
  },
  { name: "convergence", run: (trial) => convergence(trial, "two fluids alike: errors", likeFluids, 1 / 16) },
  { name: "layers", run: (trial) => convergence(trial, "two sheared layers: errors", shearedLayers, 4) },
  { name: "scaling", run: scaling },
  { name: "resume", run: (trial) => resume(trial, stirredDrop()) },
]
