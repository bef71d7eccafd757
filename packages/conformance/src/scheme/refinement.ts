// For schemes whose order in time holds only in some limits. Each limit is a lack that the scheme declares.

import type { Summary } from "@leray/core"
import { errorsOf, type Plan } from "@leray/pipeline"
import type { Check } from "../check.ts"
import { swingingFlow } from "../flows/solutions.ts"
import { judgeOrder, type Level } from "../order.ts"
import { atMost, skipped, type Finding } from "../result.ts"
import { noSteps, showLack, type Ladder } from "./judge.ts"
import { distance, outcomeOf } from "./outcome.ts"
import { march, unlessBroken, withPlan } from "./runs.ts"
import { describeSetting, hardestFlow, hardestSetting, settingFor } from "./setting.ts"
import type { Trial } from "./trial.ts"

type Errors = NonNullable<Summary["errors"]>

const duration = 0.5
/** So few that the error in time is the larger one, even on the coarsest grid. */
const fewestSteps = 8

/** The errors of the hardest flow. `endOf` gives the ends of uneven steps. */
function errorsAt(trial: Trial, cells: number, steps: number, endOf?: (step: number, steps: number) => number) {
  function run(plan: Plan): Errors {
    if (!endOf) march(plan, duration, steps)
    else for (let step = 1; step <= steps; step++) plan.step(endOf(step, steps) - plan.clock.end, endOf(step, steps))
    return errorsOf(plan)!
  }
  return trial.once(`errors on ${cells} cells after ${steps} ${endOf ? "uneven" : "even"} steps`, () => {
    const errors = withPlan(trial.scheme, hardestFlow(trial, { cells }), { expectedStep: duration / steps }, run)
    return unlessBroken(errors, { velocity: NaN, pressure: NaN })
  })
}

/** The errors against the exact solution, as the grid and the step are refined together. */
export function jointLadder(
  trial: Trial,
  field: keyof Errors,
  endOf?: (step: number, steps: number) => number,
): Ladder {
  return {
    what: `${describeSetting(hardestSetting(trial)!)}, grid and step together: errors`,
    levels: 4,
    async levelAt(level) {
      const errors = await errorsAt(trial, trial.cells * 2 ** level, fewestSteps * 2 ** level, endOf)
      return { size: 2 ** -level, error: errors[field] }
    },
  }
}

/** As the error in time vanishes, the whole may rise a little, where the two parts had cancelled. */
const mostRise = 2

async function measureRise(trial: Trial): Promise<Finding> {
  const all: Errors[] = []
  for (const division of [1, 4, 16]) all.push(await errorsAt(trial, trial.cells, fewestSteps * division))
  const fields = ["velocity", "pressure"] as const
  const rises = fields.map((field) => all.at(-1)![field] / Math.min(...all.map((errors) => errors[field])))
  const lists = fields.map((field) => `${field} ${all.map((errors) => errors[field].toExponential(1)).join(", ")}`)
  return atMost(Math.max(...rises), mostRise, `the rise as the step is quartered twice: ${lists.join("; ")}`)
}

/** The steps stay large, so that a layer at the walls, √(ν δt) wide, spans several cells. */
async function measureViscousOrder(trial: Trial, claimed: number): Promise<Finding> {
  const setting = settingFor(trial, ["moving", "fixed"], ["stokes"])
  if (!setting) return skipped("the scheme does not accept Stokes flow between walls")
  const flow = swingingFlow({ ...setting, cells: 2 * trial.cells, viscosity: 1, frequency: 1 })
  const velocityAfter = (steps: number) =>
    withPlan(trial.scheme, flow, { expectedStep: duration / steps }, (plan) => {
      march(plan, duration, steps)
      return outcomeOf(plan).velocity
    })
  const runs = []
  for (const level of [0, 1, 2, 3]) runs.push(await velocityAfter(fewestSteps * 2 ** level))
  const levels: Level[] = []
  for (const level of [0, 1, 2]) levels.push({ size: 2 ** -level, error: distance(runs[level], runs[level + 1]) })
  return judgeOrder(levels, claimed, "Stokes, ν = 1: differences")
}

/** The checks that show these lacks. */
export const refinementChecks: readonly Check<Trial>[] = [
  {
    name: "step-alone",
    async run(trial) {
      const reason = trial.claims.lacks?.convergesOnOneGrid
      if (reason === undefined) return skipped("convergesOnOneGrid is not declared to be lacking")
      return trial.steady ? noSteps() : showLack(await measureRise(trial), reason)
    },
  },
  {
    name: "viscous-time-order",
    async run(trial) {
      const { timeOrder, lacks } = trial.claims
      if (lacks?.viscousTimeOrder === undefined) return skipped("viscousTimeOrder is not declared to be lacking")
      if (timeOrder === undefined) return skipped("no timeOrder is claimed")
      return trial.steady ? noSteps() : showLack(await measureViscousOrder(trial, timeOrder), lacks.viscousTimeOrder)
    },
  },
]
