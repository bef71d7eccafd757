// Properties that nearly every scheme has. They are measured for a scheme that claims them, or says that it lacks them.

import { Domain } from "@leray/core"
import { errorsOf } from "@leray/pipeline"
import type { Check } from "../check.ts"
import { swingingFlow } from "../flows/solutions.ts"
import { atMost, skipped, type Finding } from "../result.ts"
import { judgeProperty, noSteps } from "./judge.ts"
import { fewSteps, march, shortRun, stableSteps, withPlan } from "./runs.ts"
import { hardestFlow, settingFor } from "./setting.ts"
import type { Trial } from "./trial.ts"

/** A scheme that locks loses a steady flow between walls bit by bit, in every step. Others soon reach their error. */
async function measureLocking(trial: Trial): Promise<Finding> {
  const { cells, scheme } = trial
  const setting = settingFor(trial, ["fixed"], ["stokes", "navier-stokes"])
  if (!setting) return skipped("the scheme accepts no walls")
  const domain = Domain.box({ size: [1, 1], cells: [cells, cells], cut: "diagonal" })
  const flow = { ...swingingFlow({ ...setting, cells, frequency: 0, viscosity: 1 }), domain }
  const [duration, wanted] = [4, 512]
  return withPlan(scheme, flow, { expectedStep: duration / wanted }, (plan) => {
    const steps = stableSteps(plan, duration, wanted)
    const errors: number[] = []
    march(plan, duration, steps, (step) => [steps / 16, steps].includes(step) && errors.push(errorsOf(plan)!.velocity))
    return atMost(errors[1] / errors[0], 1.5, "one diagonal: the growth of a steady flow's error, in 16 times as long")
  })
}

function measurePressureAge(trial: Trial): Promise<Finding> {
  return withPlan(trial.scheme, hardestFlow(trial), shortRun, (plan) => {
    fewSteps(plan)
    const age = (plan.clock.end - plan.state.histories.get("pressure")!.timeOf(1)) / plan.clock.size
    return atMost(age, 1, "the age of the pressure that the step itself has, in steps")
  })
}

/** The checks of these properties. */
export const caveatChecks: readonly Check<Trial>[] = [
  {
    name: "any-cut",
    run: (trial) => (trial.steady ? noSteps() : judgeProperty(trial, "anyCut", () => measureLocking(trial))),
  },
  {
    name: "pressure-in-step",
    run: (trial) =>
      trial.steady ? noSteps() : judgeProperty(trial, "pressureInStep", () => measurePressureAge(trial)),
  },
]
