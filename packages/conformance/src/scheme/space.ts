// Errors against an exact solution, on ever finer grids.

import type { Flow, Summary } from "@leray/core"
import { errorsOf, Scheme } from "@leray/pipeline"
import type { Check } from "../check.ts"
import { swingingFlow } from "../flows/solutions.ts"
import { fitOrder, judgeOrder } from "../order.ts"
import { atLeast, skipped, type Finding } from "../result.ts"
import { balancesPressure } from "./exact.ts"
import { showLack } from "./judge.ts"
import { solve, unlessBroken, withPlan } from "./runs.ts"
import { describeSetting, hardestFlow, hardestSetting } from "./setting.ts"
import type { Trial } from "./trial.ts"

type Errors = NonNullable<Summary["errors"]>

/** Whether the steady flow has no pressure, and whether its cells are stretched. */
type Variant = { readonly level: boolean; readonly stretched: boolean }

const duration = 0.125
/** In the steady flow. Within the duration, it spreads an error made at a wall over the coarsest cell. */
const viscosity = 0.2
/** A steady iteration stops well below the smallest error that is measured here. */
const tolerance = 1e-7
const broken: Errors = { velocity: NaN, pressure: NaN }

function errorsAfter(scheme: Scheme, flow: Flow, steps: number): Promise<Errors> {
  return withPlan(scheme, flow, { expectedStep: duration / steps }, (plan) => {
    solve(plan, duration, steps, tolerance)
    return errorsOf(plan)!
  })
}

/** The errors in a steady flow on the grid of a level. The step is in proportion to the spacing, over `division`. */
async function steadyErrors(trial: Trial, level: number, division: number, variant: Variant): Promise<Errors> {
  return trial.once(`steady errors ${level} ${division} ${variant.level} ${variant.stretched}`, () => {
    const flow = hardestFlow(trial, { cells: trial.cells * 2 ** level, frequency: 0, viscosity, ...variant })
    const run = errorsAfter(trial.scheme, flow, (trial.quick ? 2 : 4) * 2 ** level * division)
    return trial.steady ? run : unlessBroken(run, broken)
  })
}

/**
 * The flow is steady, so that most schemes make no error in time; for one that cannot balance a pressure it has none.
 * If the order does not show, the step is divided for as long as that changes the error, and then the grid refined.
 */
async function measureSpaceOrder(
  trial: Trial,
  field: keyof Errors,
  claimed: number,
  stretched = false,
): Promise<Finding> {
  const isLevel = field === "velocity" && !trial.steady && !(await balancesPressure(trial))
  const errorAt = async (level: number, division: number): Promise<number> =>
    (await steadyErrors(trial, level, division, { level: isLevel, stretched }))[field]

  async function judge(first: number, division: number): Promise<Finding> {
    const levels = []
    for (let level = first; level < first + 3; level++) {
      levels.push({ size: 2 ** -level, error: await errorAt(level, division) })
    }
    const cells = [0, 1, 2].map((k) => trial.cells * 2 ** (first + k)).join(", ")
    return judgeOrder(levels, claimed, `${describeSetting(hardestSetting(trial)!)}, ${cells} cells: errors`)
  }

  let division = 1
  let finding = await judge(0, division)
  while (finding.status !== "passed" && !trial.steady && division < 64) {
    const moves = async (level: number): Promise<boolean> =>
      !(Math.abs((await errorAt(level, 4 * division)) / (await errorAt(level, division)) - 1) < 0.05)
    // The coarsest grid has the largest step, so it may feel the step when the finest no longer does.
    if (!(await moves(0)) && !(await moves(2))) break
    division *= 4
    finding = await judge(0, division)
  }
  return finding.status === "passed" || finding.measured === null || division > 16 ? finding : judge(1, division)
}

function spaceOrder(name: string, claim: "spaceOrder" | "pressureSpaceOrder", field: keyof Errors): Check<Trial> {
  return {
    name,
    run(trial) {
      const claimed = trial.claims[claim]
      return claimed === undefined ? skipped(`no ${claim} is claimed`) : measureSpaceOrder(trial, field, claimed)
    },
  }
}

const stretchedOrder: Check<Trial> = {
  name: "stretched-space-order",
  run(trial) {
    const claimed = trial.claims.stretchedSpaceOrder
    if (claimed === undefined) return skipped("no stretchedSpaceOrder is claimed")
    return measureSpaceOrder(trial, "velocity", claimed, true)
  },
}

/** Every scheme must converge at least this fast. One that solves the wrong equations has order 0. */
const leastOrder = 0.5

/** Refines the grid and the step together. The pressure counts if an order is claimed for it. */
async function measureConvergence(trial: Trial, errorsAt: (level: number) => Promise<Errors>): Promise<Finding> {
  const { pressureTimeOrder, pressureSpaceOrder } = trial.claims
  const fields: (keyof Errors)[] = (pressureTimeOrder ?? pressureSpaceOrder) ? ["velocity", "pressure"] : ["velocity"]

  function judge(all: readonly Errors[]): Finding {
    const fits = fields.map((field) => fitOrder(all.map((errors, k) => ({ size: 2 ** -k, error: errors[field] }))))
    const lists = fields.map((field) => `${field} ${all.map((errors) => errors[field].toExponential(1)).join(", ")}`)
    const least = Math.min(...fits.flatMap(({ order, slopes }) => [order, slopes.at(-1)!]))
    return atLeast(least, leastOrder, `errors of the ${lists.join("; ")}`)
  }

  const all = [await errorsAt(0), await errorsAt(1), await errorsAt(2)]
  return judge(all).status === "passed" ? judge(all) : judge([...all.slice(1), await errorsAt(3)])
}

function unsteadyErrors(scheme: Scheme, flowAt: (level: number) => Flow): (level: number) => Promise<Errors> {
  return (level) => errorsAfter(scheme, flowAt(level), 2 * 2 ** level)
}

/** Orders in time compare a scheme with itself. This check, which needs no claim, shows that its limit is right. */
const convergence: Check<Trial> = {
  name: "convergence",
  run(trial) {
    if (trial.steady)
      return measureConvergence(trial, (level) => steadyErrors(trial, level, 1, { level: false, stretched: false }))
    const flowAt = (level: number): Flow => hardestFlow(trial, { cells: trial.cells * 2 ** level })
    return measureConvergence(trial, unsteadyErrors(trial.scheme, flowAt))
  },
}

const walls: Check<Trial> = {
  name: "convergence-with-walls",
  async run(trial) {
    const reason = trial.claims.lacks?.convergesWithWalls
    if (reason === undefined) return skipped("convergesWithWalls is not declared to be lacking")
    const scheme = Scheme.unchecked("To show that it does not converge.")(trial.scheme)
    const flowAt = (level: number): Flow =>
      swingingFlow({ ...hardestSetting(trial)!, sides: "moving", cells: trial.cells * 2 ** level })
    const [refusal] = Scheme.objections(scheme, flowAt(0))
    if (refusal) return skipped(`the scheme cannot be built with walls: ${refusal}`)
    return showLack(await measureConvergence(trial, unsteadyErrors(scheme, flowAt)), reason)
  },
}

/** The checks against an exact solution. */
export const spaceChecks: readonly Check<Trial>[] = [
  spaceOrder("space-order", "spaceOrder", "velocity"),
  spaceOrder("pressure-space-order", "pressureSpaceOrder", "pressure"),
  stretchedOrder,
  convergence,
  walls,
]
