// Runs one level, and keeps its last fields.

import { lagrangeWeights, SolverError, type Flow, type PluginError } from "@leray/core"
import { attempt, plan as makePlan, Simulation } from "@leray/pipeline"
import type { Monitor, MonitorView, Plan, Progress, RunResult, Scheme, UntilSteady } from "@leray/pipeline"
import * as Effect from "effect/Effect"
import { combine, copyOf, type Copy } from "./fields.ts"

/** What one run is given. */
export interface Task {
  readonly flow: Flow
  readonly scheme: Scheme
  /** Only a steady scheme has none. */
  readonly dt: number | undefined
  /** A whole number of steps, or a condition. */
  readonly until: number | UntilSteady
}

/** What is kept of a run. Both fields belong to `time`; the pressure is divided by the density. */
export interface Solution {
  readonly task: Task
  readonly steps: number
  readonly time: number
  readonly volume: number
  readonly velocity: Copy
  readonly pressure: Copy
  readonly scalars: Readonly<Record<string, Copy>>
}

/** Is told how far a run has come. */
export type Report = (progress: Progress) => void

const sliceMilliseconds = 100

/** A monitor that only looks. It is read at the end of a run, and after every step if the samples are observed. */
export function watcher(look: (view: MonitorView) => void): Monitor {
  function read(view: MonitorView): number {
    look(view)
    return 0
  }
  return { _tag: "leray/Monitor", check() {}, read }
}

function takeStep(plan: Plan, dt: number): void {
  plan.step(dt, (plan.clock.steps + 1) * dt)
  const broken = plan.scalars.find(({ field }) => !Number.isFinite(plan.vectors.maxAbs(field.past(1))))
  if (!broken && Number.isFinite(plan.space.speeds(plan.velocity.past(1)).speed)) return
  const message =
    `The ${broken ? `scalar ${broken.problem.name}` : "velocity"} has become NaN or infinite after ${plan.clock.steps} steps: ` +
    "the run is unstable. Take a smaller dt, or leave it out."
  throw new SolverError({ message, residuals: [] })
}

/**
 * Takes the last step, and gives both fields at its end. A pressure between the velocity's levels would differ from
 * run to run by a share of the step, so it is followed further and interpolated by the cubic through its own times.
 */
function finish(plan: Plan, dt: number): Pick<Solution, "velocity" | "pressure" | "scalars"> {
  const { space } = plan
  const pressures = new Map<number, Copy>()
  const keepPressure = () => pressures.set(plan.pressure().timeOf(1), copyOf(space.pressure, plan.pressure().past(1)))
  keepPressure()
  takeStep(plan, dt)
  keepPressure()
  const time = plan.clock.end
  const velocity = copyOf(space.velocity, plan.velocity.past(1))
  const scalars = Object.fromEntries(
    plan.scalars.map(({ problem, field }) => [problem.name, copyOf(field.layout, field.past(1))]),
  )
  for (let extra = 0; extra < 2 && space.pressure.size > 0 && !pressures.has(time); extra++) {
    takeStep(plan, dt)
    keepPressure()
  }
  const weights = lagrangeWeights([...pressures.keys()], time)
  return { velocity, scalars, pressure: combine(weights, [...pressures.values()]) }
}

const solveToTime = Effect.fnUntraced(function* (task: Task, dt: number, endTime: number, report: Report) {
  const plan = yield* makePlan(task.flow, task.scheme, { expectedStep: dt })
  const { clock, space, velocity } = plan
  const steps = Math.round(endTime / dt)

  function slice(): void {
    const deadline = performance.now() + sliceMilliseconds
    do takeStep(plan, dt)
    while (clock.steps < steps - 1 && performance.now() < deadline)
    report({ steps: clock.steps, time: clock.end, endTime, dt, maxDivergence: space.maxDivergence(velocity.past(1)) })
  }

  while (clock.steps < steps - 1) {
    yield* attempt(slice)
    yield* Effect.yieldNow
  }
  const fields = yield* attempt(() => finish(plan, dt))
  return { task, steps, time: steps * dt, volume: space.volume, ...fields }
}, Effect.scoped)

/** Runs a simulation whose failure is to be told with its level, so as a plain `SolverError`. */
export function runPlainly(
  simulation: Simulation,
  report: Report,
  everyStep = false,
): Effect.Effect<RunResult, PluginError> {
  const progress = (state: Progress) => Effect.sync(() => report(state))
  return Simulation.run(simulation, everyStep ? { progress, samples: () => Effect.void } : { progress }).pipe(
    Effect.catchTag("RunError", ({ cause }) => Effect.fail(cause)),
  )
}

const solveToSteady = Effect.fnUntraced(function* (task: Task, report: Report) {
  let kept: Pick<Solution, "velocity" | "pressure" | "scalars" | "volume"> | undefined
  const keep = watcher(({ space, velocity, pressure, scalar }) => {
    const { volume } = space
    const layouts = Object.entries(space.scalars ?? {})
    const scalars = Object.fromEntries(layouts.map(([name, layout]) => [name, copyOf(layout, scalar(name))]))
    kept = {
      volume,
      scalars,
      velocity: copyOf(space.velocity, velocity()),
      pressure: copyOf(space.pressure, pressure()),
    }
  })
  const { summary } = yield* runPlainly({ _tag: "leray/Simulation", ...task, monitors: { keep }, output: {} }, report)
  return { task, steps: summary.steps, time: summary.time, ...kept! }
})

/** Runs a task to its end. */
export function solve(task: Task, report: Report): Effect.Effect<Solution, PluginError> {
  return typeof task.until === "number" ? solveToTime(task, task.dt!, task.until, report) : solveToSteady(task, report)
}
