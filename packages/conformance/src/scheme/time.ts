// Orders in time. Runs on one grid are compared with each other, which cancels the error in space.

import type { Flow } from "@leray/core"
import { Scheme } from "@leray/pipeline"
import { Stage } from "@leray/stages"
import type { Check } from "../check.ts"
import { swingingFlow } from "../flows/solutions.ts"
import type { Setting } from "../flows/waves.ts"
import { atMost, skipped, type Finding } from "../result.ts"
import { judgeProperty, measureOrder, noSteps, notQuick, showSharp, type Ladder } from "./judge.ts"
import { distance, outcomeAt, type Outcome } from "./outcome.ts"
import { jointLadder } from "./refinement.ts"
import { roundOff, stableSteps, unlessBroken, withPlan } from "./runs.ts"
import { describeSetting, hardestSetting, settingFor } from "./setting.ts"
import type { Trial } from "./trial.ts"

const duration = 0.5
const levels = 6

/** The outcome of the run at a level, or nothing if its solver broke down. */
type Runs = (level: number) => Promise<Outcome | undefined>

/** Runs of one flow with ever more steps. */
interface Study {
  readonly flow: Flow
  readonly title: string
  /** The steps of the coarsest run. */
  readonly steps: number
  /** The scheme's own runs with a constant step. Each is made once. */
  readonly runs: Runs
}

/** Steps that shrink to under half their first size, and alternate by a fifth on the way. */
export function unevenEnd(step: number, steps: number): number {
  const share = (step + 0.1 * (step % 2)) / steps
  return duration * (share + 0.4 * share * (1 - share))
}

function runsOf(scheme: Scheme, flow: Flow, fewest: number, uneven = false): Runs {
  return (level) => {
    const steps = fewest * 2 ** level
    const size = duration / steps
    const endOf = (step: number): number => (uneven ? unevenEnd(step, steps) : step * size)
    const options = { expectedStep: size }
    const run = withPlan(scheme, flow, options, (plan) => outcomeAt(plan, steps, endOf, uneven ? undefined : size))
    return unlessBroken(run, undefined)
  }
}

function studyOf(trial: Trial, setting: Setting = hardestSetting(trial)!): Promise<Study> {
  const { scheme, quick } = trial
  const title = describeSetting(setting)
  return trial.once(`study of ${title}`, async () => {
    const flow = swingingFlow({ ...setting, cells: quick ? trial.cells : 2 * trial.cells })
    const wanted = quick ? 8 : 32
    const options = { expectedStep: duration / wanted }
    const steps = await withPlan(scheme, flow, options, (plan) => stableSteps(plan, duration, wanted))
    const run = runsOf(scheme, flow, steps)
    return { flow, title, steps, runs: (level: number) => trial.once(`${title} ${level}`, () => run(level)) }
  })
}

/** The distances of a study's runs from other runs, level by level. */
function ladderOf({ title, steps, runs }: Study, field: keyof Outcome, others: Runs): Ladder {
  return {
    what: `${title}: differences`,
    levels,
    async levelAt(level) {
      const [own, other] = [await runs(level), await others(level)]
      return { size: duration / (steps * 2 ** level), error: own && other ? distance(own[field], other[field]) : NaN }
    },
  }
}

const needsFinerGrids = ({ claims }: Trial): boolean => claims.lacks?.convergesOnOneGrid !== undefined

/** The distance of each run from the one with half its step; or the errors on finer grids, if a scheme needs those. */
async function halvings(trial: Trial, field: keyof Outcome, setting?: Setting): Promise<Ladder> {
  if (!setting && needsFinerGrids(trial)) return jointLadder(trial, field)
  const study = await studyOf(trial, setting)
  return ladderOf(study, field, (level) => study.runs(level + 1))
}

type OrderClaim = "timeOrder" | "pressureTimeOrder" | "steadyBoundaryTimeOrder" | "splittingOrder"

function orderCheck(
  name: string,
  claim: OrderClaim,
  measure: (trial: Trial, claimed: number) => Finding | Promise<Finding>,
): Check<Trial> {
  return {
    name,
    run(trial) {
      const claimed = trial.claims[claim]
      if (trial.steady) return noSteps()
      return claimed === undefined ? skipped(`no ${claim} is claimed`) : measure(trial, claimed)
    },
  }
}

function fieldChecks(name: string, field: keyof Outcome): Check<Trial>[] {
  const isVelocity = field === "velocity"
  const claim = isVelocity ? "timeOrder" : "pressureTimeOrder"
  const lack = isVelocity ? "higherTimeOrder" : "higherPressureTimeOrder"
  return [
    orderCheck(name, claim, async (trial, claimed) => measureOrder(await halvings(trial, field), claimed)),
    orderCheck(`higher-${name}`, claim, async (trial, claimed) => {
      const reason = trial.claims.lacks?.[lack]
      if (reason === undefined) return skipped(`${lack} is not declared to be lacking`)
      return trial.quick ? notQuick() : showSharp(await halvings(trial, field), claimed, reason)
    }),
  ]
}

const steadyBoundary = orderCheck("steady-boundary-time-order", "steadyBoundaryTimeOrder", async (trial, claimed) => {
  const setting = settingFor(trial, ["fixed", "periodic"])
  if (!setting) return skipped("the scheme accepts neither walls at rest nor a periodic box")
  return measureOrder(await halvings(trial, "velocity", setting), claimed)
})

/** Uneven steps must lead to the same solution as even ones, at the same order. */
const variableStep = orderCheck("variable-step", "timeOrder", (trial, claimed) => {
  const { scheme, claims, quick } = trial
  const isConstant = scheme.parts.some((part) => "time" in part && part.time.formula.constantStep)
  const isDeclared = claims.variableStep || claims.lacks?.variableStep !== undefined
  if (isConstant && !isDeclared) return skipped("the time formula needs a constant step")
  if (quick) return notQuick()
  return judgeProperty(trial, "variableStep", async () => {
    if (needsFinerGrids(trial)) return measureOrder(jointLadder(trial, "velocity", unevenEnd), claimed)
    const study = await studyOf(trial)
    return measureOrder(ladderOf(study, "velocity", runsOf(scheme, study.flow, study.steps, true)), claimed)
  })
})

/** The same space, time formula and terms, with velocity and pressure solved together. */
export function coupledTwin(scheme: Scheme): Scheme {
  const parts = scheme.parts.filter((part) => !("phase" in part) || part.phase === "initial")
  return Scheme.step(Stage.solveCoupled())({ ...scheme, parts })
}

const splitting = orderCheck("splitting-error", "splittingOrder", async (trial, claimed) => {
  const study = await studyOf(trial)
  const twin = coupledTwin(trial.scheme)
  const [refusal] = Scheme.objections(twin, study.flow)
  if (refusal) return skipped(`there is no coupled scheme to compare with: ${refusal}`)
  const run = runsOf(twin, study.flow, study.steps)
  const ladder = ladderOf(study, "velocity", (level) => trial.once(`coupled ${level}`, () => run(level)))
  const { error } = await ladder.levelAt(0)
  if (error <= roundOff) return atMost(error, roundOff, `${study.title}: it equals the coupled scheme`)
  return measureOrder(ladder, claimed)
})

/** The checks of accuracy in time. */
export const timeChecks: readonly Check<Trial>[] = [
  ...fieldChecks("time-order", "velocity"),
  ...fieldChecks("pressure-time-order", "pressure"),
  steadyBoundary,
  variableStep,
  splitting,
]
