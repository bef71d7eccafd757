// The checks of a scheme that carries scalars.

import type { Flow } from "@leray/core"
import { errorsOf, Scheme, type Plan } from "@leray/pipeline"
import type { Check } from "../check.ts"
import { hardestTransport, transportFlow, type TransportSetting } from "../flows/transport.ts"
import { fitOrder, judgeOrder } from "../order.ts"
import { atLeast, atMost, failed, skipped, type Finding } from "../result.ts"
import { judgeProperty, measureOrder, noSteps, notQuick, showLack, type Ladder } from "./judge.ts"
import { distance, snapshot, type Snapshot } from "./outcome.ts"
import { march, roundOff, withPlan } from "./runs.ts"
import { unevenEnd } from "./time.ts"
import type { Trial } from "./trial.ts"

/** As long as `unevenEnd` takes it to be. */
const duration = 0.5

/** The hardest transport flow that a scheme accepts, if it accepts any. */
export const scalarSetting = (trial: Trial): TransportSetting | undefined =>
  hardestTransport(trial.accepts, trial.cells)

const flowOf = (trial: Trial, changes: Partial<TransportSetting> = {}): Flow =>
  transportFlow({ ...scalarSetting(trial)!, ...changes })

const scalarOf = ({ scalars: [{ field }] }: Plan): Snapshot => snapshot(field.layout, field.past(1))

function run<Value>({ scheme }: Trial, flow: Flow, span: number, steps: number, read: (plan: Plan) => Value) {
  return withPlan(scheme, flow, { expectedStep: span / steps }, (plan) => {
    march(plan, span, steps)
    return read(plan)
  })
}

const stepsAt = (level: number): number => 16 * 2 ** level

const evenRun = (trial: Trial, level: number): Promise<Snapshot> =>
  trial.once(`scalar ${level}`, () => run(trial, flowOf(trial), duration, stepsAt(level), scalarOf))

function unevenRun(trial: Trial, level: number): Promise<Snapshot> {
  const steps = stepsAt(level)
  return withPlan(trial.scheme, flowOf(trial), { expectedStep: duration / steps }, (plan) => {
    for (let step = 1; step <= steps; step++) plan.step(unevenEnd(step, steps) - plan.clock.end, unevenEnd(step, steps))
    return scalarOf(plan)
  })
}

/** The order at which other runs near those with even steps. All are on one grid, which cancels the error in space. */
function timeOrder(trial: Trial, other: (level: number) => Promise<Snapshot>): Finding | Promise<Finding> {
  const claimed = trial.claims.timeOrder
  if (trial.steady) return noSteps()
  if (claimed === undefined) return skipped("no timeOrder is claimed")
  const levelAt: Ladder["levelAt"] = async (level) => ({
    size: duration / stepsAt(level),
    error: distance(await evenRun(trial, level), await other(level)),
  })
  return measureOrder({ what: "differences", levels: 5, levelAt }, claimed)
}

/** Errors against the exact solution, as the grid and the step are refined together. */
function refinement(trial: Trial, changes: Partial<TransportSetting>, span: number, steps: number): Ladder {
  const fewest = changes.cells ?? trial.cells
  return {
    what: `from ${fewest} cells on: errors`,
    levels: 4,
    async levelAt(level) {
      const flow = flowOf(trial, { ...changes, cells: fewest * 2 ** level })
      const error = await run(trial, flow, span, steps * 2 ** level, (plan) => errorsOf(plan)!.T)
      return { size: 2 ** -level, error }
    },
  }
}

function spaceOrder(trial: Trial): Finding | Promise<Finding> {
  const claimed = trial.claims.spaceOrder
  if (claimed === undefined) return skipped("no spaceOrder is claimed")
  return measureOrder(refinement(trial, { frequency: 0 }, duration / 4, 4), claimed)
}

const leastOrder = 0.7

/**
 * Needs no claim: a scheme that solves the wrong equations has order 0. The slopes of a right one may drift from its
 * higher order down to its lower, so they need not have settled if none is below both of the claimed orders.
 */
async function convergence(trial: Trial): Promise<Finding> {
  const plain = refinement(trial, {}, duration / 4, 4)
  const levelAt: Ladder["levelAt"] = (level) => trial.once(`scalar refinement ${level}`, () => plain.levelAt(level))
  const levels = [await levelAt(0), await levelAt(1), await levelAt(2)]
  const lower = Math.max(leastOrder, Math.min(trial.claims.timeOrder ?? Infinity, trial.claims.spaceOrder ?? Infinity))
  if (Math.min(...fitOrder(levels).slopes) < lower) return measureOrder({ ...plain, levelAt }, leastOrder)
  return atLeast(fitOrder(levels).order, leastOrder, `${plain.what} that fall at the order ${lower} or faster`)
}

/** A scheme that does not converge with sides must refuse them, or be seen not to converge. */
async function withSides(trial: Trial): Promise<Finding> {
  const reason = trial.claims.lacks?.convergesWithWalls
  const [refusal] = Scheme.objections(trial.scheme, flowOf(trial, { sides: true }))
  if (reason !== undefined) return showLack(refusal ? failed(refusal) : await convergence(trial), reason)
  if (refusal && trial.strict)
    return failed(`${refusal} If that is its nature, claim lacks: { convergesWithWalls: "why" }`)
  return skipped(refusal ?? "the other checks have sides")
}

/** On an interval the grid can be so fine that any floor of the error shows. */
async function floor(trial: Trial): Promise<Finding> {
  const reason = trial.claims.lacks?.convergesWithoutFloor
  if (reason === undefined) return skipped("convergesWithoutFloor is not declared to be lacking")
  const setting = { dimension: 1, frequency: 0, cells: 1024 }
  if (!trial.accepts(flowOf(trial, setting))) return skipped("the scheme takes no interval")
  const { what, levelAt } = refinement(trial, setting, duration / 64, 8)
  const levels = [await levelAt(0), await levelAt(1), await levelAt(2)]
  return showLack(judgeOrder(levels, trial.claims.spaceOrder ?? 1, what), reason)
}

const shortRun = (trial: Trial, units?: TransportSetting["units"]): Promise<Snapshot> =>
  run(trial, flowOf(trial, { units, cells: 2 * trial.cells }), ((units?.time ?? 1) * duration) / 8, 4, scalarOf)

async function scaling(trial: Trial): Promise<Finding> {
  const own = await shortRun(trial)
  const gaps = []
  for (const units of [
    { length: 4 ** -7, time: 4 ** 8, value: 4 ** -20 },
    { length: 4 ** 9, time: 4 ** -4, value: 4 ** 10 },
  ]) {
    gaps.push(distance(own, await shortRun(trial, units), 1 / units.value))
  }
  return atMost(Math.max(...gaps), roundOff, "the change with lengths from 6e-5 to 3e5, and values from 1e-12 to 1e6")
}

async function repeatability(trial: Trial): Promise<Finding> {
  const [first, second] = [await shortRun(trial), await shortRun(trial)]
  return atMost(first.filter((value, i) => value !== second[i]).length, 0, "values that differ between two equal runs")
}

/** Neither advection nor diffusion may stir a scalar that is the same everywhere. */
async function uniform(trial: Trial): Promise<Finding> {
  const flow = flowOf(trial, { cells: 2 * trial.cells })
  const { diffusivity, boundaries, reference } = flow.scalars.T
  const level = Object.entries(boundaries).map(([side, it]) => [side, { ...it, data: it.kind === "value" ? 1 : 0 }])
  const T = { diffusivity, reference, initial: 1, exact: 1, boundaries: Object.fromEntries(level) }
  const error = await run(trial, { ...flow, scalars: { T } }, duration / 8, 4, (plan) => errorsOf(plan)!.T)
  return atMost(error, roundOff, "the change of a uniform scalar")
}

/** The checks of scalar transport. */
export const scalarChecks: readonly Check<Trial>[] = [
  { name: "scalar-time-order", run: (trial) => timeOrder(trial, (level) => evenRun(trial, level + 1)) },
  {
    name: "scalar-variable-step",
    run(trial) {
      if (trial.quick) return notQuick()
      return judgeProperty(trial, "variableStep", async () => timeOrder(trial, (level) => unevenRun(trial, level)))
    },
  },
  { name: "scalar-space-order", run: spaceOrder },
  { name: "scalar-convergence", run: convergence },
  { name: "scalar-convergence-with-walls", run: withSides },
  { name: "scalar-error-floor", run: floor },
  { name: "scalar-uniform", run: uniform },
  { name: "scalar-scaling", run: scaling },
  { name: "scalar-repeatability", run: repeatability },
]
