import { asPluginError, Input, InputError, tagOf } from "@leray/core"
import type { Fields, PluginError, Summary } from "@leray/core"
import * as Effect from "effect/Effect"
import { plan as makePlan, type Plan } from "../plan/plan.ts"
import { attempt } from "../plan/services.ts"
import { warningsOf } from "../scheme/check.ts"
import type { Scheme } from "../scheme/scheme.ts"
import { checkEnd, endTime, type Simulation, type UntilSteady } from "../simulation.ts"
import { makeIteration } from "./iterate.ts"
import { makeMarch, type March } from "./march.ts"
import { copyFields, errorsOf, makeView, readMonitors } from "./observe.ts"
import { RunError, type Observer, type RunResult, type Sample } from "./observer.ts"
import { leastSteps } from "./step-size.ts"

/** Steps run for this long before the run reports, and can be interrupted. */
const sliceMilliseconds = 100

/** What the loop and its ending share. */
interface Running<E> {
  readonly simulation: Simulation
  readonly scheme: Scheme
  readonly plan: Plan
  readonly march: March
  readonly warnings: readonly string[]
  readonly observer: Observer<E>
}

function makeReporter<E>({ simulation, scheme, plan, march, warnings, observer }: Running<E>) {
  const { clock, space, velocity } = plan
  const view = makeView(plan)
  const pending: Sample[] = []
  let frameAt = -1

  const flush = Effect.suspend(() => (pending.length > 0 ? observer.samples!(pending.splice(0)) : Effect.void))

  function sample(): void {
    // The iterates of a steady scheme belong to no time, so only the last is recorded.
    if (clock.formula.steady && !march.outcome) return
    if (observer.samples) pending.push({ time: clock.end, readings: readMonitors(view, simulation.monitors) })
  }

  function frame(fields: () => Fields): Effect.Effect<void, E | PluginError> {
    if (!observer.frame || frameAt === clock.steps) return Effect.void
    frameAt = clock.steps
    return Effect.flatMap(attempt(fields), (copies) => Effect.uninterruptible(observer.frame!(copies)))
  }

  function summarize(status: Summary["status"], readable: boolean): Summary {
    const errors = readable ? errorsOf(plan) : undefined
    const all = [...warnings, ...(march.warnings?.() ?? [])]
    return {
      status,
      scheme: scheme.id,
      space: scheme.space.name,
      steps: clock.steps,
      time: clock.end,
      secondsPerStep: march.secondsPerStep(),
      maxDivergence: space.maxDivergence(velocity.past(1)),
      ...(errors && { errors }),
      monitors: readable ? readMonitors(view, simulation.monitors) : {},
      ...(all.length > 0 && { warnings: all }),
    }
  }

  /** The last state. After a failure it may no longer be readable; the summary then stands alone. */
  function lastState(status: Summary["status"]): { summary: Summary; fields?: Fields } {
    try {
      if (march.finite) return { summary: summarize(status, true), fields: copyFields(plan, view) }
    } catch (thrown) {
      if (status !== "failed" || !asPluginError(thrown)) throw thrown
    }
    return { summary: summarize(status, false) }
  }

  const end = Effect.fnUntraced(function* (status: Summary["status"], failure?: string) {
    const { summary, fields } = yield* attempt(() => lastState(status))
    const result = { summary: failure ? { ...summary, failure } : summary, fields }
    yield* flush
    if (fields) yield* frame(() => fields)
    if (observer.end) yield* observer.end(result.summary, fields)
    return result
  }, Effect.uninterruptible)

  return { sample, flush, end, frame: Effect.suspend(() => frame(() => copyFields(plan, view))) }
}

const loop = Effect.fnUntraced(function* <E>(running: Running<E>, reporter: ReturnType<typeof makeReporter<E>>) {
  const { simulation, plan, march, observer } = running
  const { clock, space, velocity } = plan

  /** Steps until the slice is over, and tells whether a frame is due. */
  function slice(): boolean {
    const deadline = performance.now() + sliceMilliseconds
    let frameIsDue: boolean
    do {
      frameIsDue = march.step()
      reporter.sample()
    } while (!frameIsDue && !march.outcome && performance.now() < deadline)
    return frameIsDue
  }

  yield* attempt(reporter.sample)
  if (simulation.output.every !== undefined && !clock.formula.steady) yield* reporter.frame
  while (!march.outcome) {
    const frameIsDue = yield* attempt(slice)
    yield* reporter.flush
    if (frameIsDue) yield* reporter.frame
    if (observer.progress) {
      const maxDivergence = space.maxDivergence(velocity.past(1))
      const { steps, end: time } = clock
      const { size: dt, residual } = march
      yield* observer.progress({ steps, time, endTime: endTime(simulation), dt, maxDivergence, residual })
    }
    yield* Effect.yieldNow
  }
  return march.outcome
})

function schemeOf(simulation: Simulation): Scheme {
  const rule = Input.tagged("a simulation from Simulation.make({ … })", "leray/Simulation")
  Input.check("The argument of Simulation.run", rule, simulation)
  if (simulation.scheme) return simulation.scheme
  const message = 'The simulation has no scheme. Give it one, or import Simulation from "leray", which has defaults.'
  throw new InputError({ message })
}

const isPluginError = (error: unknown): error is PluginError =>
  tagOf(error) !== undefined && asPluginError(error) === error

/**
 * Runs a simulation. It fails with a `PluginError` if it cannot start, and with a `RunError` once it has begun.
 * Its memory is released when it ends, however it ends.
 */
export function run<E = never>(
  simulation: Simulation,
  observer: Observer<E> = {},
): Effect.Effect<RunResult, PluginError | RunError | E> {
  return Effect.gen(function* () {
    const scheme = yield* attempt(() => schemeOf(simulation))
    yield* attempt(() => checkEnd(simulation.until, scheme))
    const expectedStep = simulation.dt ?? endTime(simulation) / leastSteps
    const plan = yield* makePlan(simulation.flow, scheme, { expectedStep })
    const march = yield* attempt(() =>
      plan.clock.formula.steady
        ? makeIteration(plan, (simulation.until as UntilSteady).steady)
        : makeMarch(plan, simulation),
    )
    const warnings = warningsOf(scheme, simulation.flow)
    const running = { simulation, scheme, plan, march, warnings, observer }
    const reporter = makeReporter(running)
    const layouts = [plan.space.velocity, plan.space.pressure, ...plan.scalars.map(({ field }) => field.layout)]
    const unknowns = layouts.reduce((sum, layout) => sum + layout.unknowns.count, 0)
    if (observer.start) yield* observer.start({ scheme: scheme.id, space: scheme.space.name, unknowns, warnings })

    const fail = Effect.fnUntraced(function* (cause: PluginError) {
      const message = `The run failed at t = ${Number(plan.clock.end.toPrecision(6))}, after ${plan.clock.steps} steps. ${cause.message}`
      const { summary } = yield* reporter.end("failed", message)
      return yield* new RunError({ message, summary, cause })
    })
    const outcome = yield* loop(running, reporter).pipe(
      Effect.onInterrupt(() => Effect.orDie(reporter.end("interrupted"))),
      Effect.catchIf(isPluginError, fail),
    )
    const { summary, fields } = yield* reporter.end(outcome).pipe(Effect.catchIf(isPluginError, fail))
    return { summary, fields: fields! }
  }).pipe(Effect.scoped)
}

/** Runs a simulation, for those who do not use Effect. The promise is rejected with the typed error. */
export function runPromise(simulation: Simulation, options: { signal?: AbortSignal } = {}): Promise<RunResult> {
  return Effect.runPromise(run(simulation), options)
}
