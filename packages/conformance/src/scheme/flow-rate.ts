// A channel that a constant flow rate drives.

import { Boundary, Domain, drivePort, Flow } from "@leray/core"
import type { Check } from "../check.ts"
import { judgeOrder, type Level } from "../order.ts"
import { atMost, skipped, type Finding } from "../result.ts"
import { notQuick } from "./judge.ts"
import { resume } from "./resume.ts"
import { march, stableSteps, unlessRefused, withPlan } from "./runs.ts"
import { hardestSetting } from "./setting.ts"
import type { Trial } from "./trial.ts"

const viscosity = 0.25
/** At a constant flow rate the slowest mode decays as exp(−80.8 ν t). */
const duration = 0.5

/** It starts as a plug, and ends as u = 6 y (1 − y), under the force 12 ν. */
function channel(trial: Trial, cells: number): Flow {
  const domain = Domain.box({ size: [1, 1], cells: [cells, cells], periodic: ["x"] })
  const { equations } = hardestSetting(trial)!
  return Flow.make({ domain, viscosity, equations, bulkVelocity: { x: 1 }, otherwise: Boundary.wall() })
}

/** The relative error of the force at the end. */
function forceError(trial: Trial, level: number): Promise<number | undefined> {
  const run = withPlan(trial.scheme, channel(trial, trial.cells * 2 ** level), { expectedStep: 0.01 }, (plan) => {
    march(plan, duration, stableSteps(plan, duration, 64))
    return Math.abs(plan.state.shared(drivePort)!.force[0] / (12 * viscosity) - 1)
  })
  return unlessRefused(run)
}

/** What the transient leaves of its start. */
const settled = 1e-3

async function measureForce(trial: Trial): Promise<Finding> {
  const levels: Level[] = []
  for (const level of [0, 1, 2]) {
    const error = await forceError(trial, level)
    if (error === undefined) return skipped("the scheme refuses a bulkVelocity on this space")
    if (error <= settled) return atMost(error, settled, "the error of Poiseuille's force")
    levels.push({ size: 2 ** -level, error })
  }
  return judgeOrder(levels, 1, "errors of Poiseuille's force")
}

const ifHeld = (measure: (trial: Trial) => Promise<Finding>) => (trial: Trial) => {
  if (!trial.accepts(channel(trial, trial.cells))) return skipped("the scheme holds no bulkVelocity")
  return trial.quick ? notQuick() : measure(trial)
}

async function measureResume(trial: Trial): Promise<Finding> {
  const finding = await unlessRefused(resume(trial, channel(trial, trial.cells)))
  return finding ?? skipped("the scheme refuses a bulkVelocity on this space")
}

/** The checks of a constant flow rate. */
export const flowRateChecks: readonly Check<Trial>[] = [
  { name: "flow-rate", run: ifHeld(measureForce) },
  { name: "flow-rate-resume", run: ifHeld(measureResume) },
]
