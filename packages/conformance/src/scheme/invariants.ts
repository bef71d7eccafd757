// What holds in any run, however coarse: continuity, independence of the units, and repeatability.

import type { Action, Flow, Identity } from "@leray/core"
import type { Plan } from "@leray/pipeline"
import type { Check } from "../check.ts"
import { rescale, type Scales } from "../flows/rescale.ts"
import { atMost, skipped, type Finding } from "../result.ts"
import { judgeProperty } from "./judge.ts"
import { distance, outcomeOf, type Outcome } from "./outcome.ts"
import { fewSteps, roundOff, shortRun, withPlan } from "./runs.ts"
import { hardestFlow } from "./setting.ts"
import type { Trial } from "./trial.ts"

/** Each identity that a stage states, in every substep. */
async function continuity(trial: Trial): Promise<Finding> {
  const worst = new Map<string, number>()
  const measuredAt = new Map<Identity, number>()
  let running: Plan | undefined

  function afterStage(_stage: unknown, { identities = [] }: Action): void {
    const tick = running?.clock.tick ?? 0
    // In the later passes of a loop the terms of an identity vanish, and only their round-off is left.
    for (const identity of identities.filter((it) => measuredAt.get(it) !== tick)) {
      measuredAt.set(identity, tick)
      worst.set(identity.equation, Math.max(worst.get(identity.equation) ?? 0, identity.residual()))
    }
  }

  // A steady iteration that starts from the solution would have nothing to correct.
  const flow = { ...hardestFlow(trial), ...(trial.steady ? { initial: [0, 0] } : {}) }
  await withPlan(trial.scheme, flow, { ...shortRun, afterStage }, (plan) => {
    running = plan
    fewSteps(plan)
    plan.pressure()
  })
  if (worst.size === 0) return skipped("no stage states an identity")
  const broken = [...worst.keys()].filter((equation) => !(worst.get(equation)! <= roundOff))
  return atMost(Math.max(...worst.values()), roundOff, (broken.length > 0 ? broken : [...worst.keys()]).join("; "))
}

function solenoidal(trial: Trial): Promise<Finding> {
  return withPlan(trial.scheme, hardestFlow(trial), shortRun, (plan) => {
    const { space, velocity } = plan
    let largest = 0
    fewSteps(plan, 1, () => {
      const relative = space.scales.spacing / space.speeds(velocity.past(1)).speed
      largest = Math.max(largest, relative * space.maxDivergence(velocity.past(1)))
    })
    return atMost(largest, roundOff, "the largest divergence, times the spacing over the speed")
  })
}

function noSlip(trial: Trial): Promise<Finding> {
  return withPlan(trial.scheme, hardestFlow(trial), shortRun, (plan) => {
    const { arena, clock, space, vectors, velocity } = plan
    fewSteps(plan)
    const slip = arena.vector(space.velocity.size)
    slip.set(velocity.past(1))
    space.velocity.constrain(slip, clock.end)
    vectors.add(slip, -1, velocity.past(1))
    const relative = vectors.maxAbs(slip) / space.speeds(velocity.past(1)).speed
    return atMost(relative, roundOff, "the largest departure from the boundary data, over the speed")
  })
}

function outcomeIn({ scheme }: Trial, flow: Flow, unit = 1, readsEachStep = false): Promise<Outcome> {
  return withPlan(scheme, flow, { expectedStep: unit * shortRun.expectedStep }, (plan) => {
    fewSteps(plan, unit, readsEachStep ? plan.pressure : undefined)
    return outcomeOf(plan)
  })
}

const firstOutcome = (trial: Trial): Promise<Outcome> =>
  trial.once("first outcome", () => outcomeIn(trial, hardestFlow(trial)))

/** Powers of four change no rounding, not even of a square root, so an iteration ends where it did before. */
const units: readonly Scales[] = [
  { length: 4 ** -7, speed: 4 ** -15, density: 4 ** 5 },
  { length: 4 ** 9, speed: 4 ** 5, density: 4 ** -4 },
]

async function scaling(trial: Trial): Promise<Finding> {
  const own = await firstOutcome(trial)
  const gaps = []
  for (const scales of units) {
    const { length, speed } = scales
    const other = await outcomeIn(trial, rescale(hardestFlow(trial), scales), length / speed)
    gaps.push(distance(own.velocity, other.velocity, 1 / speed))
    gaps.push(distance(own.pressure, other.pressure, speed ** -2) * shortRun.expectedStep)
  }
  return atMost(Math.max(...gaps), roundOff, "the change with lengths from 6e-5 to 3e5, and speeds from 1e-9 to 1e3")
}

/** A second run gives the same bits, and so does the velocity of a third whose pressure is read after each step. */
async function repeatability(trial: Trial): Promise<Finding> {
  const first = await firstOutcome(trial)
  const second = await outcomeIn(trial, hardestFlow(trial))
  const watched = await outcomeIn(trial, hardestFlow(trial), 1, true)
  const differing = (other: Outcome, field: keyof Outcome): number =>
    first[field].filter((value, i) => value !== other[field][i]).length
  const again = differing(second, "velocity") + differing(second, "pressure")
  if (again > 0) return atMost(again, 0, "values that differ between two equal runs")
  return atMost(differing(watched, "velocity"), 0, "values that differ in a run again, or with the pressure read")
}

/** The checks of what holds in any run. */
export const invariantChecks: readonly Check<Trial>[] = [
  { name: "continuity", run: continuity },
  { name: "solenoidal", run: (trial) => judgeProperty(trial, "solenoidal", () => solenoidal(trial)) },
  { name: "no-slip", run: (trial) => judgeProperty(trial, "noSlip", () => noSlip(trial)) },
  { name: "scaling", run: scaling },
  { name: "repeatability", run: repeatability },
]
