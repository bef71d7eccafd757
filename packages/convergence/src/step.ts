// Chooses the step of a series' first level. Every level takes equal steps, and all end at the same time.

import type { Flow, PluginError, Speeds } from "@leray/core"
import { endTime, makeStepLimit, plan as makePlan, type Scheme, type Simulation } from "@leray/pipeline"
import * as Effect from "effect/Effect"
import { runPlainly, watcher, type Report, type Task } from "./solve.ts"
import type { Refinement } from "./study.ts"

/** The finest level of a series. */
export interface Finest {
  readonly flow: Flow
  /** How many times its cells have been halved. */
  readonly halvings: number
}

/** A finer grid resolves higher peaks of speed than the trial run has. */
const headroom = 1.25
/** Without `dt`, the first level takes at least this many steps. */
const leastSteps: Readonly<Record<Refinement, number>> = { time: 20, both: 20, space: 100 }

/** The highest speeds of the simulation as it is given, and its mean step. */
const topSpeeds = Effect.fnUntraced(function* (simulation: Simulation, report: Report) {
  const top: Speeds = { speed: 0, courant: 0 }
  const watch = watcher(({ space, velocity }) => {
    const { speed, courant } = space.speeds(velocity())
    top.speed = Math.max(top.speed, speed)
    top.courant = Math.max(top.courant, courant)
  })
  const { summary } = yield* runPlainly({ ...simulation, monitors: { watch }, output: {} }, report, true)
  return { top, meanStep: summary.time / summary.steps }
})

/** The step limit on the finest grid, as a function of the speeds on the coarsest. */
const limitOn = Effect.fnUntraced(function* ({ flow, halvings }: Finest, scheme: Scheme, duration: number) {
  const plan = yield* makePlan(flow, scheme, { expectedStep: duration / leastSteps.space })
  const limit = makeStepLimit(plan, duration)
  return {
    steady: plan.clock.formula.steady === true,
    conditional: flow.equations === "transport" || plan.momentum.terms.some((term) => term.treatment !== "implicit"),
    at: ({ speed, courant }: Speeds) => limit({ speed: headroom * speed, courant: headroom * courant * 2 ** halvings }),
  }
}, Effect.scoped)

/**
 * The first level's step and end. A given `dt` is kept, unless it must serve finer grids on which it is unstable.
 * Otherwise a trial run finds the speeds that limit it. `trial` announces that run.
 */
export function chooseStep(
  simulation: Simulation & { readonly scheme: Scheme },
  refinement: Refinement,
  finest: Finest,
  trial: () => Report,
): Effect.Effect<Pick<Task, "dt" | "until">, PluginError> {
  const { dt, until, scheme } = simulation
  const latest = endTime(simulation)
  // As in a run, a fixed step ends on the first level at or past the end time.
  const duration = dt && latest ? dt * Math.max(1, Math.ceil(latest / dt - 1e-6)) : latest || 1
  const taking = (size: number | undefined): Pick<Task, "dt" | "until"> => {
    return { dt: size, until: typeof until === "number" ? duration : until }
  }
  return Effect.gen(function* () {
    if (dt !== undefined && refinement !== "space") return taking(dt)
    const limit = yield* limitOn(finest, scheme, duration)
    if (limit.steady) return taking(undefined)
    if (dt !== undefined && !limit.conditional) return taking(dt)

    // What limits the step of scalars shows in no velocity, so it is taken from the automatic step, on the finest grid.
    const isTransport = simulation.flow.equations === "transport"
    const tried = isTransport ? { ...simulation, flow: finest.flow, dt: undefined } : simulation
    const { top, meanStep } = yield* topSpeeds(tried, trial())
    const allowed = isTransport ? meanStep : limit.at(top)
    const largest = refinement === "both" ? allowed * 2 ** finest.halvings : allowed
    if (dt !== undefined) return taking(largest > 0 ? dt / Math.max(1, Math.ceil(dt / largest)) : dt)
    return taking(duration / Math.max(leastSteps[refinement], Math.ceil(duration / largest)))
  })
}
