// The checks of a scheme for two fluids that concern its interface and its forces.

import { innerFluidPort, type Flow, type Part } from "@leray/core"
import { makeStepLimit, type Plan, type Scheme } from "@leray/pipeline"
import { TwoFluid } from "@leray/two-fluid"
import type { Check } from "../check.ts"
import { pool, restingCurvature, restingDrop, stirredDrop } from "../flows/fluids.ts"
import { atMost, skipped, type Finding } from "../result.ts"
import { judgeProperty, showLack } from "./judge.ts"
import { march, roundOff, stableSteps, unlessBroken, withPlan } from "./runs.ts"
import type { Trial } from "./trial.ts"

/** Runs a flow in stable steps, and gives what `read` makes of the start and of the end of each step. */
export function follow<Value>(scheme: Scheme, flow: Flow, duration: number, read: (plan: Plan) => Value) {
  return withPlan(scheme, flow, { expectedStep: duration / 16 }, (plan) => {
    const values = [read(plan)]
    march(plan, duration, stableSteps(plan, duration, 16), () => values.push(read(plan)))
    return values
  })
}

const speedOf = ({ space, velocity }: Plan): number => space.speeds(velocity.past(1)).speed

function readStirred({ space, state, velocity }: Plan) {
  const inner = state.shared(innerFluidPort)!
  const u = velocity.past(1)
  const shares = space.pressure.reader.sample(inner.fraction())
  return {
    volume: inner.measure(u).volume,
    excess: shares.reduce((most, share) => Math.max(most, -share, share - 1), 0),
    divergence: (space.maxDivergence(u) * space.scales.spacing) / space.speeds(u).speed,
  }
}

/** The largest of a measure of the stirred drop, in 2D and then in 3D. */
async function worstOf(trial: Trial, measure: (now: Stirred, start: Stirred) => number): Promise<number> {
  const runs = await trial.once("stirred", async () => [
    await follow(trial.scheme, stirredDrop(), 0.5, readStirred),
    await follow(trial.scheme, stirredDrop({ dimension: 3, cells: 16 }), trial.quick ? 0.03 : 0.12, readStirred),
  ])
  return Math.max(...runs.flatMap((run) => run.map((now) => measure(now, run[0]))))
}

type Stirred = ReturnType<typeof readStirred>

function rest(scheme: Scheme): Promise<{ speed: number; jump: number }> {
  const read = (plan: Plan) => {
    const at = (point: number[]): number => plan.space.pressure.reader.at(plan.pressure().past(1), point)[0]
    return { speed: speedOf(plan), jump: at([0.5, 0.5]) - at([0, 0]) }
  }
  return follow(scheme, restingDrop(), 0.1, read).then((values) => values.at(-1)!)
}

/** The curvature on this grid is good to 1.5%. A force that is not balanced drives currents of some 1e-2 σ/μ. */
async function staticDrop(trial: Trial): Promise<Finding> {
  const { speed, jump } = await rest(trial.scheme)
  if (!(speed < 1e-3)) return atMost(speed, 1e-3, "the currents round a drop at rest, with σ/μ = 100")
  return atMost(Math.abs(jump / restingCurvature - 1), 0.015, "the error of Laplace's pressure, at 8 cells in radius")
}

async function balance({ scheme }: Trial): Promise<Finding> {
  const imposed = TwoFluid.findCurvature({ imposed: restingCurvature })
  const withImposed = (part: Part): Part =>
    "stages" in part
      ? { ...part, stages: part.stages.map((it) => (it.provides?.includes("curvature") ? imposed : it)) }
      : part
  const { speed } = await rest({ ...scheme, parts: scheme.parts.map(withImposed) })
  return atMost(speed, roundOff / 100, "the currents round a drop whose curvature is imposed")
}

async function poolAtRest({ scheme }: Trial): Promise<Finding> {
  return atMost(Math.max(...(await follow(scheme, pool(), 0.1, speedOf))), roundOff, "the speed in a level pool")
}

/** The mean of ρ u along x. */
function momentumOf({ problem, space, state, velocity }: Plan): number {
  const { inner, outer } = problem.flow.fluids!
  const shares = space.pressure.reader.sample(state.shared(innerFluidPort)!.fraction())
  const u = space.velocity.reader.sample(velocity.past(1))
  return (
    shares.reduce((sum, it, i) => sum + (outer.density + it * (inner.density - outer.density)) * u[2 * i], 0) /
    shares.length
  )
}

async function momentum({ scheme, claims }: Trial): Promise<Finding> {
  const reason = claims.lacks?.conservesMomentum
  if (reason === undefined) return skipped("conservesMomentum is not declared to be lacking")
  const values = await follow(scheme, stirredDrop({ forces: false }), 0.25, momentumOf)
  return showLack(atMost(Math.abs(values.at(-1)! / values[0] - 1), roundOff, "the drift of the momentum"), reason)
}

async function largeSteps({ scheme, claims }: Trial): Promise<Finding> {
  const reason = claims.lacks?.stable
  if (reason === undefined && claims.stable === undefined) return skipped("stable is not claimed")
  const growth = withPlan(scheme, stirredDrop(), { expectedStep: 1 }, (plan) => {
    const before = { ...plan.space.speeds(plan.velocity.past(1)) }
    march(plan, 40 * 20 * makeStepLimit(plan, 1)(before), 40)
    return speedOf(plan) / before.speed
  })
  const finding = atMost(await unlessBroken(growth, Infinity), 10, "the growth of the speed at 20 times the limit")
  return reason === undefined ? finding : showLack(finding, reason)
}

/** These checks. */
export const interfaceChecks: readonly Check<Trial>[] = [
  {
    name: "volume",
    run: async (trial) =>
      atMost(await worstOf(trial, (now, start) => Math.abs(now.volume / start.volume - 1)), roundOff, "its drift"),
  },
  {
    name: "bounds",
    run: async (trial) => atMost(await worstOf(trial, (now) => now.excess), 0, "how far a fraction leaves [0, 1]"),
  },
  { name: "static-drop", run: staticDrop },
  { name: "balance", run: (trial) => judgeProperty(trial, "balanced", () => balance(trial)) },
  { name: "at-rest", run: (trial) => judgeProperty(trial, "atRest", () => poolAtRest(trial)) },
  {
    name: "solenoidal",
    run: (trial) =>
      judgeProperty(trial, "solenoidal", async () => {
        const note = "the largest divergence, times the spacing over the speed"
        return atMost(await worstOf(trial, (now) => now.divergence), roundOff, note)
      }),
  },
  { name: "momentum", run: momentum },
  { name: "large-steps", run: largeSteps },
]
