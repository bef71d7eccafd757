// Flows that must come out to round-off: a fluid at rest, and those that the space contains.

import { errorsOf, type Plan } from "@leray/pipeline"
import type { Check } from "../check.ts"
import { containedFlows, containedIn3D, hydrostatic, type Contained } from "../flows/contained.ts"
import { judgeOrder } from "../order.ts"
import { atMost, skipped, type Finding } from "../result.ts"
import { judgeProperty, showLack } from "./judge.ts"
import { fewSteps, roundOff, shortRun, solve, unlessRefused, withPlan } from "./runs.ts"
import { hardestSetting, settingFor } from "./setting.ts"
import type { Trial } from "./trial.ts"

/** Whether the pressure's space contains the flow's exact pressure. */
function holdsPressure({ arena, problem, space }: Plan): boolean {
  const { pressure } = problem.exact!
  const field = arena.vector(space.pressure.size)
  space.pressure.interpolate(pressure, 0, field)
  let gap = 0
  space.pressure.reader.visit(field, (x, y, z, _component, value) => {
    gap = Math.max(gap, Math.abs(value - pressure.at(x, y, z, 0)[0]))
  })
  return gap <= roundOff
}

/** The largest speed under a gradient force of size 1, over the speed that it would cause if nothing opposed it. */
function drift(trial: Trial, level: number, thickness = 1): Promise<{ speed: number; isContained: boolean }> {
  const setting = settingFor(trial, ["fixed", "periodic"]) ?? hardestSetting(trial)!
  const flow = hydrostatic(setting, trial.cells * 2 ** level, thickness)
  return trial.once(`drift ${level} ${thickness}`, () =>
    withPlan(trial.scheme, flow, shortRun, (plan) => {
      let speed = 0
      fewSteps(plan, 1, () => {
        const current = plan.space.speeds(plan.velocity.past(1)).speed
        speed = trial.steady ? current : Math.max(speed, current / plan.clock.end)
      })
      if (trial.steady) {
        solve(plan, 1, 1, roundOff / 100)
        speed = plan.space.speeds(plan.velocity.past(1)).speed * flow.viscosity
      }
      return { speed, isContained: holdsPressure(plan) }
    }),
  )
}

/** A space that does not contain the pressure cannot balance it exactly. The drift must then vanish with the spacing. */
async function measureRest(trial: Trial): Promise<Finding> {
  const { speed, isContained } = await drift(trial, 0)
  if (isContained || speed <= roundOff) return atMost(speed, roundOff, "the speed, over that of a free fall")
  // That shows only once viscosity, and not inertia, holds the drift of a cell in check: hence a thicker fluid.
  const levels = []
  for (const level of [0, 1, 2]) levels.push({ size: 2 ** -level, error: (await drift(trial, level, 20)).speed })
  return judgeOrder(levels, 1, "the space does not contain the pressure, so the order in space of the speeds")
}

/** Whether the scheme is seen to keep a fluid at rest, as well as its space allows. */
export async function balancesPressure(trial: Trial): Promise<boolean> {
  return (await measureRest(trial)).status === "passed"
}

/** Those of the contained flows that the scheme accepts, and that are of a degree that its space holds. */
async function flowsFor(trial: Trial): Promise<Contained[]> {
  const { scheme, cells, steady, quick } = trial
  const { equations } = hardestSetting(trial)!
  const rate = steady ? 0 : 1
  const { speed, isContained } = await drift(trial, 0)
  const takesSlope = isContained && speed <= roundOff
  // A declared lack may show only there.
  const inCube = quick && !trial.claims.lacks?.exact ? [] : [containedIn3D(equations, cells / 4 + 2, rate)]
  return [...containedFlows(equations, cells, rate), ...inCube]
    .filter(({ degree, pressureDrop }) => degree < scheme.space.traits.order && (takesSlope || !pressureDrop))
    .filter(({ flow }) => trial.accepts(flow))
}

async function measureExactness(trial: Trial): Promise<Finding> {
  function errorOf(plan: Plan): number {
    if (trial.steady) solve(plan, 1, 1, roundOff / 100)
    else fewSteps(plan)
    const { velocity, pressure } = errorsOf(plan)!
    // An error in the pressure counts by the velocity that it would cause in a step.
    return trial.provides("pressure") ? Math.max(velocity, pressure * shortRun.expectedStep) : velocity
  }

  const errors: { name: string; error: number }[] = []
  for (const { name, flow } of await flowsFor(trial)) {
    const error = await unlessRefused(withPlan(trial.scheme, flow, shortRun, errorOf))
    if (error !== undefined) errors.push({ name, error })
  }
  if (errors.length === 0) return skipped("the scheme accepts none of the flows that its space contains")
  const wrong = errors.filter(({ error }) => !(error <= roundOff)).map(({ name }) => name)
  const note = wrong.length > 0 ? `not exact: ${wrong.join(", ")}` : `the largest error of ${errors.length} flows`
  return atMost(Math.max(...errors.map(({ error }) => error)), roundOff, note)
}

/** A scheme that takes outflow sides has them checked for exactness. One that lacks them must refuse them. */
function refusesOutflow(trial: Trial): Finding {
  const reason = trial.claims.lacks?.outflow
  if (reason === undefined) return skipped("outflow is not declared to be lacking")
  const flows = containedFlows(hardestSetting(trial)!.equations, trial.cells, 0).map(({ flow }) => flow)
  const open = flows.filter(({ boundaries }) => Object.values(boundaries).some(({ kind }) => kind === "outflow"))
  return showLack(atMost(open.filter((flow) => !trial.accepts(flow)).length, 0, "flows that it refuses"), reason)
}

/** The checks of flows without any error. */
export const exactChecks: readonly Check<Trial>[] = [
  { name: "at-rest", run: (trial) => judgeProperty(trial, "atRest", () => measureRest(trial)) },
  { name: "exactness", run: (trial) => judgeProperty(trial, "exact", () => measureExactness(trial)) },
  { name: "outflow", run: refusesOutflow },
]
