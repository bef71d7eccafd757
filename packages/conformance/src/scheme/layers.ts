// The pressure's order in time where a splitting leaves layers at the walls.
//
// A layer is √(ν δt) wide. Once it is thinner than a cell, every incremental scheme is of second order on that grid,
// whatever it is in the limit. So these runs take a viscous flow on a fine grid, and keep their steps large.

import type { Plan } from "@leray/pipeline"
import type { Check } from "../check.ts"
import { swingingFlow } from "../flows/solutions.ts"
import type { Setting } from "../flows/waves.ts"
import { fitOrder, judgeOrder, orderSlack, type Level } from "../order.ts"
import { skipped, type Finding } from "../result.ts"
import { noSteps, notQuick, showLack } from "./judge.ts"
import { distance, outcomeAt, snapshot, type Snapshot } from "./outcome.ts"
import { unlessBroken, withPlan } from "./runs.ts"
import { settingFor } from "./setting.ts"
import type { Trial } from "./trial.ts"

const duration = 0.5
const fewestSteps = 16

type Norm = "L²" | "maximum"

interface Run {
  readonly pressure: Snapshot
  /** The snapshot of the constant 1, which holds the weights of the others. */
  readonly weights: Snapshot
}

function runFor(plan: Plan, steps: number): Run | undefined {
  if (plan.momentum.terms.some((term) => term.diffusivity && term.treatment !== "implicit")) return undefined
  const layout = plan.space.pressure
  const weights = snapshot({ ...layout, floating: false }, plan.arena.vector(layout.size).fill(1))
  return { weights, pressure: outcomeAt(plan, steps, (step) => (duration * step) / steps, duration / steps).pressure }
}

/** The run of a level, or nothing if the scheme cannot take its steps. */
function runAt(trial: Trial, setting: Setting, level: number): Promise<Run | undefined> {
  return trial.once(`layers ${level}`, () => {
    const steps = fewestSteps * 2 ** level
    const flow = swingingFlow({ ...setting, cells: 8 * trial.cells, viscosity: 1, frequency: 1 })
    const run = withPlan(trial.scheme, flow, { expectedStep: duration / steps }, (plan) => runFor(plan, steps))
    return unlessBroken(run, undefined)
  })
}

function gap(a: Run, b: Run, norm: Norm): number {
  if (norm === "L²") return distance(a.pressure, b.pressure)
  return a.pressure.reduce((most, value, i) => Math.max(most, Math.abs((value - b.pressure[i]) / a.weights[i])), 0)
}

async function measure(trial: Trial, norm: Norm, required: number): Promise<Finding> {
  if (trial.steady) return noSteps()
  if (trial.quick) return notQuick()
  const setting = settingFor(trial, ["fixed"], ["stokes"])
  if (!setting) return skipped("the scheme does not accept Stokes flow between walls")
  const levels: Level[] = []
  const judge = (): Finding => judgeOrder(levels.slice(-3), required, `Stokes, ν = 1, ${norm} norm: differences`)
  // Finer levels get past the start's transient. They would flatter a scheme too, so only a near miss is given them.
  const isNearMiss = (): boolean =>
    judge().status !== "passed" && fitOrder(levels.slice(-3)).slopes[1] >= required - orderSlack
  while (levels.length < 3 || (levels.length < 5 && isNearMiss())) {
    const [coarse, fine] = [await runAt(trial, setting, levels.length), await runAt(trial, setting, levels.length + 1)]
    if (!coarse || !fine) return skipped("the scheme cannot take steps so large that a layer spans several cells")
    levels.push({ size: 2 ** -levels.length, error: gap(coarse, fine, norm) })
  }
  return judge()
}

/** Up to this order in L², the layers of the known incremental schemes do not show. */
const harmless = 1.5

/** The checks of the pressure at large steps. */
export const layerChecks: readonly Check<Trial>[] = [
  {
    name: "viscous-pressure-order",
    run(trial) {
      const claimed = trial.claims.pressureTimeOrder ?? 0
      if (claimed <= harmless) return skipped(`no pressureTimeOrder above ${harmless} is claimed`)
      if (trial.provides("coupled")) return skipped("a coupled scheme has no splitting")
      return measure(trial, "L²", claimed)
    },
  },
  {
    name: "wall-pressure-order",
    run(trial) {
      const claimed = trial.claims.wallPressureOrder
      return claimed === undefined ? skipped("no wallPressureOrder is claimed") : measure(trial, "maximum", claimed)
    },
  },
  {
    name: "higher-wall-pressure-order",
    async run(trial) {
      const { wallPressureOrder, lacks } = trial.claims
      const reason = lacks?.higherWallPressureOrder
      if (reason === undefined) return skipped("higherWallPressureOrder is not declared to be lacking")
      if (wallPressureOrder === undefined) return skipped("no wallPressureOrder is claimed")
      return showLack(await measure(trial, "maximum", wallPressureOrder + 0.5), reason)
    },
  },
]
