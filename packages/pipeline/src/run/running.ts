// A plan with its steps, its reports and its checkpoints.

import { lazy, onAnyRank, type PluginError, type SampledFields, type StagePlugin } from "@leray/core"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { isOfOtherAverages } from "../averages/running.ts"
import { checksumOfData } from "../checkpoint/data.ts"
import type { CheckpointFile } from "../checkpoint/format.ts"
import { identityOf } from "../checkpoint/identity.ts"
import type { OpenCheckpoints } from "../checkpoint/store.ts"
import { restoreCheckpoint, writeCheckpoint } from "../checkpoint/transfer.ts"
import { plan as makePlan } from "../plan/checked.ts"
import type { Plan } from "../plan/plan.ts"
import { attempt } from "../plan/services.ts"
import { warningsOf } from "../scheme/check.ts"
import type { Scheme } from "../scheme/scheme.ts"
import { checkEnd, endTime, type Simulation } from "../simulation.ts"
import { makeIteration } from "./iterate.ts"
import { makeMarch } from "./march.ts"
import type { Observer, Progress } from "./observer.ts"
import { makeReporter, type Reported, type Reporter } from "./report.ts"
import { leastSteps } from "./step-size.ts"
import { pause } from "./together.ts"
import { checkData } from "./usable-data.ts"

/** Steps run for this long before the run reports, and can be interrupted. */
const sliceMilliseconds = 100
const defaultCheckpointSeconds = 300
const stepControl = "Step size and checks"

/** A run that is ready for its next step. */
export interface Running<E> extends Reported {
  readonly reporter: Reporter<E>
  readonly warnings: string[]
  /** Goes on from a checkpoint. Throws an `InputError` if it cannot. */
  restore(file: CheckpointFile): void
  /** The last step whose state was good, and whose monitors were read. */
  goodStep(): number
  /** Adds a checkpoint of the present state to a store, unless it is there or is not good. */
  save(store: OpenCheckpoints<E> | undefined): Effect.Effect<void, E>
  /** Steps until the run has ended, or has taken `lastStep` steps in all. */
  loop(store: OpenCheckpoints<E> | undefined, lastStep?: number): Effect.Effect<void, E | PluginError>
}

function assemble<E>(reported: Reported & Pick<Running<E>, "warnings">, observer: Observer<E>): Running<E> {
  const { simulation, scheme, plan, march, warnings } = reported
  const { clock, space, velocity } = plan
  const { ranks } = plan.arena
  const hasCome = (moment: number): boolean => onAnyRank(ranks, performance.now() >= moment)
  const { every, checkpointSeconds = defaultCheckpointSeconds } = simulation.output
  const reporter = makeReporter(reported, observer)
  const identity = lazy(() => identityOf(plan, scheme))
  const dataNow = () => (typeof simulation.until === "object" ? checksumOfData(simulation.flow, clock.end) : undefined)
  let saved = { steps: -1, at: performance.now() }

  let unsampled = Infinity
  const goodStep = (): number => Math.min(march.goodStep(), unsampled - 1)

  function restore(file: CheckpointFile): void {
    const { data, hasFrame, secondsPerStep } = file.header
    const arrays = file.header.arrays.filter(({ name }) => !isOfOtherAverages(name, simulation.averages))
    warnings.push(...restoreCheckpoint({ ...file, header: { ...file.header, arrays } }, plan, identity()))
    if (clock.steps === 0) return
    march.resume(data !== undefined && data !== dataNow())
    march.seconds.add(secondsPerStep)
    saved = { steps: clock.steps, at: performance.now() }
    // The end's frame comes after its checkpoint, so it may be missing.
    if (hasFrame && !march.outcome) reporter.skipFrame()
  }

  const save = Effect.fnUntraced(function* (store: OpenCheckpoints<E> | undefined) {
    if (!store || saved.steps === clock.steps || goodStep() < clock.steps || !march.isWhole) return
    yield* reporter.flush
    const hasFrame = reporter.hasFrame() || march.outcome !== undefined
    const about = { identity: identity(), data: dataNow(), hasFrame, secondsPerStep: march.seconds.value() }
    yield* store.add((bytes) => writeCheckpoint(bytes, plan, about))
    saved = { steps: clock.steps, at: performance.now() }
  }, Effect.uninterruptible)

  function progress(): Progress {
    const maxDivergence = space.maxDivergence(velocity.past(1))
    const { size: dt, residual } = march
    return { steps: clock.steps, time: clock.end, endTime: endTime(simulation), dt, maxDivergence, residual }
  }

  const loop = Effect.fnUntraced(function* (store: OpenCheckpoints<E> | undefined, lastStep = Infinity) {
    const isOver = (): boolean => march.outcome !== undefined || clock.steps >= lastStep
    const savingAt = (): number => (store ? saved.at + 1000 * checkpointSeconds : Infinity)

    /** Steps until the slice is over, and tells whether a frame is due. */
    function slice(): boolean {
      const deadline = Math.min(performance.now() + sliceMilliseconds, savingAt())
      let frameIsDue: boolean
      do {
        frameIsDue = march.step()
        observer.lap?.(stepControl)
        unsampled = clock.steps
        reporter.average()
        reporter.sample()
        unsampled = Infinity
      } while (!frameIsDue && !isOver() && !hasCome(deadline))
      return frameIsDue
    }

    // An interruption must not come between a step and its frame, or the checkpoint would pass the frame over.
    const advance = Effect.gen(function* () {
      const frameIsDue = yield* attempt(slice)
      yield* reporter.flush
      if (frameIsDue) yield* reporter.frame()
      if (hasCome(savingAt())) yield* save(store)
    }).pipe(Effect.uninterruptible)

    const begin = Effect.gen(function* () {
      if (clock.steps === 0 || clock.formula.steady) yield* attempt(reporter.sample)
      if (clock.steps === 0 && every !== undefined && !clock.formula.steady) yield* reporter.frame()
    })

    yield* Effect.uninterruptible(begin)
    while (!isOver()) {
      yield* advance
      yield* pause(ranks, observer.progress?.(progress()) ?? Effect.void)
    }
  })

  return { ...reported, reporter, restore, goodStep, save, loop }
}

/** Builds a run at t = 0. The scope holds its memory. */
export function prepare<E>(
  simulation: Simulation,
  scheme: Scheme,
  observer: Observer<E>,
): Effect.Effect<Running<E>, PluginError, Scope.Scope> {
  const expectedStep = simulation.dt ?? endTime(simulation) / leastSteps
  const afterStage = observer.lap && ((stage: StagePlugin) => observer.lap!(stage.label))
  return Effect.flatMap(makePlan(simulation.flow, scheme, { expectedStep, afterStage }), (plan) =>
    attempt(() => {
      function step(size: number, end?: number): void {
        observer.lap!(stepControl)
        plan.step(size, end)
      }
      checkData(simulation.flow, endTime(simulation))
      const march = plan.clock.formula.steady
        ? makeIteration(plan, simulation)
        : makeMarch(observer.lap ? { ...plan, step } : plan, simulation)
      const warnings = [...warningsOf(scheme, simulation.flow), ...plan.warnings]
      return assemble({ simulation, scheme, plan, march, warnings }, observer)
    }),
  )
}

/** A run that has ended, and whose plan can take further steps. */
export interface EndedRun {
  readonly plan: Plan
  /** Copies the plan's present fields, as `Observer.preview` does. */
  look(): SampledFields
}

/** Runs a simulation to its end, and keeps its plan for as long as the scope lasts. */
export function runAndKeep<E = never>(
  simulation: Simulation,
  scheme: Scheme,
  observer: Observer<E> = {},
): Effect.Effect<EndedRun, PluginError | E, Scope.Scope> {
  return Effect.gen(function* () {
    yield* attempt(() => checkEnd(simulation.until, scheme))
    const { plan, reporter, loop } = yield* prepare({ ...simulation, scheme }, scheme, observer)
    yield* loop(undefined)
    return { plan, look: reporter.look }
  })
}
