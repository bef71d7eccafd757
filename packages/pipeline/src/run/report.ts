// What a run tells its observer.

import { agree, asPluginError, lazy } from "@leray/core"
import type { Fields, PluginError, SampledFields, Summary } from "@leray/core"
import * as Effect from "effect/Effect"
import { makeAverages } from "../averages/running.ts"
import type { Plan } from "../plan/plan.ts"
import { attempt } from "../plan/services.ts"
import { compose } from "../scheme/parts.ts"
import type { Scheme } from "../scheme/scheme.ts"
import type { Simulation } from "../simulation.ts"
import type { March } from "./march.ts"
import { copyFields, errorsOf, makeView, readMonitors } from "./observe.ts"
import type { Observer, Sample } from "./observer.ts"

/** What is reported on. */
export interface Reported {
  readonly simulation: Simulation
  readonly scheme: Scheme
  readonly plan: Plan
  readonly march: March
  readonly warnings: readonly string[]
}

/** The summary and the fields of a state. It has no fields if it cannot be read. */
export interface LastState {
  readonly summary: Summary
  readonly fields?: Fields | undefined
}

/** Reads a plan for an observer. */
export interface Reporter<E> {
  /** Adds the step that has just been taken to the averages. */
  average(): void
  /** Reads the monitors, for the next `flush`. */
  sample(): void
  /** Copies the fields in a way that changes no later result. */
  look(): SampledFields
  readonly flush: Effect.Effect<void, E>
  /** Gives the observer the present fields, or these, unless it has had them. */
  frame(fields?: Fields): Effect.Effect<void, E | PluginError>
  /** Whether the observer has had the present fields. */
  hasFrame(): boolean
  /** Notes that it has, in an earlier run. */
  skipFrame(): void
  /** `isWhole` is false if a step has failed halfway on any rank. */
  lastState(status: Summary["status"], isWhole?: boolean): LastState
}

/** Prepares the reports of a run. */
export function makeReporter<E>(reported: Reported, observer: Observer<E>): Reporter<E> {
  const { simulation, scheme, plan, march, warnings } = reported
  const { clock, space, velocity } = plan
  const view = makeView(plan)
  const pending: Sample[] = []
  const averages = simulation.averages && makeAverages(plan, view, simulation.monitors, simulation.averages)
  let frameAt = -1

  function copyAll(): Fields {
    const fields = copyFields(plan, view)
    return averages ? { ...fields, averages: averages.fields() } : fields
  }

  function summarize(status: Summary["status"], readable: boolean): Summary {
    const errors = readable ? errorsOf(plan) : undefined
    const all = [...warnings, ...(status === "failed" ? [] : march.warnings())]
    return {
      format: 1,
      status,
      scheme: scheme.id,
      space: scheme.space.name,
      steps: clock.steps,
      time: clock.end,
      secondsPerStep: march.seconds.value(),
      maxDivergence: space.maxDivergence(velocity.past(1)),
      ...(errors && { errors }),
      monitors: readable ? readMonitors(view, simulation.monitors) : {},
      ...(readable && averages && { averages: averages.summary() }),
      ...(all.length > 0 && { warnings: all }),
    }
  }

  const passive: Plan = { ...plan, pressure: () => plan.state.history("pressure", space.pressure, 1) }
  const keepsPressure = compose(scheme.space, scheme.parts).stages.output.length === 0
  const passiveView = lazy(() => makeView(passive))

  function look(): SampledFields {
    // The output stages share their solvers with the step, and would change the first guesses of iterative ones.
    const hasPressure = clock.steps > 0 && (keepsPressure || plan.solvesDirectly())
    const fields = hasPressure && !keepsPressure ? copyFields(plan, view) : copyFields(passive, passiveView())
    return hasPressure ? fields : { ...fields, pressure: undefined }
  }

  return {
    average: () => averages?.afterStep(march.size, march.outcome !== undefined),
    look,
    sample() {
      // The iterates of a steady scheme belong to no time, so only the last is recorded.
      if (clock.formula.steady && !march.outcome) return
      if (observer.samples) pending.push({ time: clock.end, readings: readMonitors(view, simulation.monitors) })
      observer.lap?.("Monitors")
      observer.preview?.(clock.end, look)
    },
    flush: Effect.suspend(() =>
      pending.length > 0 ? Effect.uninterruptible(observer.samples!(pending.splice(0))) : Effect.void,
    ),
    frame(fields) {
      if (!observer.frame || frameAt === clock.steps) return Effect.void
      frameAt = clock.steps
      const copies = attempt(() => fields ?? copyAll())
      return Effect.uninterruptible(Effect.flatMap(copies, (it) => observer.frame!(it)))
    },
    hasFrame: () => frameAt === clock.steps,
    skipFrame: () => void (frameAt = clock.steps),
    lastState(status, isWhole = march.isWhole) {
      let state: LastState | undefined
      let thrown: unknown
      try {
        if (isWhole) state = { summary: summarize(status, true), fields: copyAll() }
      } catch (error) {
        thrown = error
      }
      thrown = agree(plan.arena.ranks, thrown)
      if (thrown !== undefined && (status !== "failed" || !asPluginError(thrown))) throw thrown
      if (state && thrown === undefined) return state
      return { summary: summarize(status, false) }
    },
  }
}
