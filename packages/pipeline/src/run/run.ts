import {
  asPluginError,
  Input,
  InputError,
  oneRank,
  tagOf,
  type PluginError,
  type Ranks,
  type Summary,
} from "@leray/core"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Scope from "effect/Scope"
import type { OpenCheckpoints } from "../checkpoint/store.ts"
import { chooseCheckpoint } from "../checkpoint/transfer.ts"
import { Resources, withResources } from "../plan/resources.ts"
import { attempt } from "../plan/services.ts"
import type { Scheme } from "../scheme/scheme.ts"
import { checkEnd, type Simulation } from "../simulation.ts"
import { RunError, type Observer, type PromiseOptions, type RunOptions, type RunResult } from "./observer.ts"
import type { LastState } from "./report.ts"
import { prepare, type Running } from "./running.ts"
import { together } from "./together.ts"

function schemeOf(simulation: Simulation): Scheme {
  const rule = Input.tagged("a simulation from Simulation.make({ … })", "leray/Simulation")
  Input.check("The argument of Simulation.run", rule, simulation)
  if (simulation.scheme) return simulation.scheme
  const message = 'The simulation has no scheme. Give it one, or import Simulation from "leray", which has defaults.'
  throw new InputError({ message })
}

const checkedLater = Input.optional(Input.rule("anything", () => true))
const callback = Input.optional(Input.rule("a function", (value) => typeof value === "function"))
const optionRules: Record<keyof RunOptions, typeof callback> = {
  ...{ checkpoints: checkedLater, resume: checkedLater, threads: checkedLater, ranks: checkedLater },
  ...{ start: callback, progress: callback, samples: callback, preview: callback, lap: callback },
  ...{ frame: callback, lastGood: callback, end: callback },
}

function checkOptions<E>(options: RunOptions<E>): void {
  const { checkpoints, resume } = options
  // An observer that is made by a class may have fields of its own.
  if (Object.getPrototypeOf(options) === Object.prototype) Input.checkOptions("Simulation.run", optionRules, options)
  if (resume !== undefined) Input.check("Simulation.run: resume", Input.flag, resume)
  const isStore = (value: unknown): boolean => typeof (value as typeof checkpoints)?.open === "function"
  const store = Input.rule('a store such as Checkpoints.folder("saved")', isStore)
  if (resume || checkpoints !== undefined) Input.check("Simulation.run: checkpoints", store, checkpoints)
}

const isPluginError = (error: unknown): error is PluginError =>
  tagOf(error) !== undefined && asPluginError(error) === error

const atTime = (time: number): string => `t = ${Number(time.toPrecision(6))}`

/** Takes the store, and goes on from its newest whole checkpoint if that is asked for. */
const openStore = Effect.fnUntraced(function* <E>(running: Running<E>, { checkpoints, resume }: RunOptions<E>) {
  if (!checkpoints) return {}
  const { ranks } = running.plan.arena
  const store = yield* checkpoints.open(ranks)
  if (!resume && (yield* store.list).length > 0) {
    const remedy = "Go on from them with resume: true, or choose another place."
    return yield* new InputError({ message: `${checkpoints.name} already holds checkpoints. ${remedy}` })
  }
  const resumed = yield* Effect.gen(function* () {
    const choice = yield* chooseCheckpoint(store, ranks)
    if (!choice && resume) running.warnings.push(`${checkpoints.name} holds no checkpoint, so the run starts at t = 0.`)
    if (!choice) return undefined
    running.warnings.push(...choice.warnings)
    yield* attempt(() => running.restore(choice.file))
    yield* Effect.forEach(choice.passedOver, ({ discard }) => discard)
    const { clock, hasFrame } = choice.file.header
    return clock.steps > 0 ? { steps: clock.steps, time: clock.time, hasFrame } : undefined
  }).pipe(Effect.scoped)
  // Whatever a run writes has a checkpoint before it, however soon the run is killed.
  yield* running.save(store)
  return { store, resumed }
})

/**
 * Comes back to the state after an earlier step, and saves it. No copy of the state is kept from step to step, so the
 * steps since the last checkpoint are taken again; they give the same bits.
 */
const rewind = Effect.fnUntraced(function* <E>(
  { simulation, scheme }: Running<E>,
  store: OpenCheckpoints<E>,
  step: number,
  observer: Observer<E>,
) {
  // Reading the fields may run output stages, so what was read is read again.
  const ignore = (): Effect.Effect<void> => Effect.void
  const silent = { samples: observer.samples && ignore, frame: observer.frame && ignore }
  const running = yield* prepare<E>(simulation, scheme, { ...silent, progress: observer.progress?.bind(observer) })
  yield* Effect.gen(function* () {
    const choice = yield* chooseCheckpoint(store, running.plan.arena.ranks, step)
    if (!choice) return
    yield* attempt(() => running.restore(choice.file))
    yield* Effect.forEach(choice.passedOver, ({ discard }) => discard)
  }).pipe(Effect.scoped)
  yield* running.loop(undefined, step)
  yield* running.save(store)
  return running
})

/** Checks the input, builds the run in the scope `memory`, and takes it to where its steps begin. */
const begin = Effect.fnUntraced(function* <E>(simulation: Simulation, options: RunOptions<E>, memory: Scope.Scope) {
  const scheme = yield* attempt(() => schemeOf(simulation))
  yield* attempt(() => checkOptions(options))
  yield* attempt(() => checkEnd(simulation.until, scheme))
  const running = yield* Scope.provide(prepare(simulation, scheme, options), memory)
  const { plan, march, warnings } = running
  const { store, resumed } = yield* openStore(running, options)
  warnings.push(...march.advice())
  const fluid = simulation.flow.equations === "transport" ? [] : [plan.space.velocity, plan.space.pressure]
  const layouts = [...fluid, ...plan.scalars.map(({ field }) => field.layout)]
  const unknowns = plan.arena.ranks.sum(layouts.reduce((sum, layout) => sum + layout.unknowns.count, 0))
  if (options.start) yield* options.start({ scheme: scheme.id, space: scheme.space.name, unknowns, warnings, resumed })
  return { running, store }
})

/** How far a run has come that has failed. Some ranks may have got further than others. */
function standing({ plan, march, goodStep }: Running<unknown>) {
  const own = { steps: plan.clock.steps, time: plan.clock.end, isWhole: march.isWhole, goodStep: goodStep() }
  const all = plan.arena.ranks.gather(own)
  const { steps, time } = all.reduce((least, it) => (it.steps < least.steps ? it : least))
  const isWhole = all.every((it) => it.isWhole && it.steps === steps)
  return { steps, time, isWhole, goodStep: Math.min(...all.map((it) => it.goodStep)) }
}

function runOn<E>(
  ranks: Ranks,
  simulation: Simulation,
  options: RunOptions<E>,
): Effect.Effect<RunResult, PluginError | RunError | E> {
  return Effect.gen(function* () {
    const memory = yield* Scope.fork(yield* Effect.scope)
    const { running, store } = yield* together(ranks, begin(simulation, options, memory))
    const { march, reporter } = running
    const isSteady = running.plan.clock.formula.steady

    const report = Effect.fnUntraced(function* ({ summary, fields }: LastState, isNewest = true) {
      yield* reporter.flush
      if (fields && isNewest) yield* reporter.frame(fields)
      if (options.end) yield* options.end(summary, fields)
      return { summary, fields: fields! }
    }, Effect.uninterruptible)

    // The checkpoint comes first, because reading the fields may run output stages.
    const end = Effect.fnUntraced(function* (status: Summary["status"]) {
      yield* running.save(store)
      return yield* report(yield* attempt(() => reporter.lastState(status)))
    }, Effect.uninterruptible)

    const fail = Effect.fnUntraced(function* (cause: PluginError) {
      const { steps, time, isWhole, goodStep } = standing(running)
      const isGood = isWhole && goodStep === steps
      const when = isSteady ? `after ${steps} iterations` : `at ${atTime(time)}, after ${steps} steps`
      let message = `The run failed ${when}. ${cause.message}`
      yield* reporter.flush
      if (isGood) yield* running.save(store)
      const last = yield* attempt(() => reporter.lastState("failed", isWhole))
      const failed = (): LastState => ({ ...last, summary: { ...last.summary, failure: message } })
      if (store && !isGood) {
        yield* Scope.close(memory, Exit.void)
        const good = yield* together(ranks, rewind(running, store, goodStep, options)).pipe(
          Effect.onInterrupt(() => Effect.orDie(report({ summary: failed().summary }))),
          Effect.catchIf(isPluginError, () => Effect.undefined),
        )
        const kept = good && (yield* attempt(() => good.reporter.lastState("failed")))
        const moment = kept && (isSteady ? `iteration ${kept.summary.steps}` : atTime(kept.summary.time))
        if (moment)
          message += ` The last good state, of ${moment}, is kept as a checkpoint; resume from it with the remedy.`
        if (kept?.fields && options.lastGood) yield* options.lastGood(kept.fields)
        yield* report({ summary: failed().summary, fields: kept?.fields }, false)
      } else yield* report(failed())
      return new RunError({ message, summary: failed().summary, cause })
    })

    return yield* together(ranks, running.loop(store)).pipe(
      Effect.onInterrupt(() => Effect.orDie(together(ranks, end("interrupted")))),
      Effect.flatMap(() => together(ranks, end(march.outcome!))),
      Effect.catchIf(isPluginError, (cause) => Effect.flatMap(together(ranks, fail(cause)), Effect.fail)),
    )
  }).pipe(Effect.scoped)
}

const ranksRule = Input.rule("the ranks from Mpi.join()", (it) => typeof (it as Ranks | null)?.exchange === "function")

/**
 * Runs a simulation. It fails with a `PluginError` if it cannot start, and with a `RunError` once it has begun.
 * Its memory is released when it ends, however it ends.
 */
export function run<E = never>(
  simulation: Simulation,
  options: RunOptions<E> = {},
): Effect.Effect<RunResult, PluginError | RunError | E> {
  return Effect.gen(function* () {
    const { ranks = oneRank } = yield* Resources
    yield* attempt(() => Input.check("Simulation.run: ranks", ranksRule, ranks))
    const running = runOn(ranks, simulation, options)
    return yield* ranks.count > 1 ? Effect.uninterruptible(running) : running
  }).pipe(withResources({ threads: options.threads, ranks: options.ranks }))
}

/** Runs a simulation, for those who do not use Effect. The promise is rejected with the typed error. */
export function runPromise(simulation: Simulation, { signal, ...options }: PromiseOptions = {}): Promise<RunResult> {
  return Effect.runPromise(run(simulation, options), { signal })
}
