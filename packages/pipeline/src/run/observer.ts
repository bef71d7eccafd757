import type { Fields, PluginError, Ranks, Reading, SampledFields, Summary } from "@leray/core"
import * as Data from "effect/Data"
import type * as Effect from "effect/Effect"
import type { CheckpointStore } from "../checkpoint/store.ts"

/** What a run gives. */
export interface RunResult {
  readonly summary: Summary
  /** Copies of the last fields. */
  readonly fields: Fields
}

/** A run that had begun could not finish. `summary` tells how far it came. */
export class RunError extends Data.TaggedError("RunError")<{
  readonly message: string
  readonly summary: Summary
  readonly cause: PluginError
}> {}

/** Where a run stands. */
export interface Progress {
  readonly steps: number
  readonly time: number
  /** The time at which the run ends at the latest. */
  readonly endTime: number
  /** The size of the last step. */
  readonly dt: number
  readonly maxDivergence: number
  /** The relative residual of a steady scheme, whose steps are iterations. */
  readonly residual?: number | undefined
}

/** The readings of all monitors at one time. */
export interface Sample {
  readonly time: number
  readonly readings: Readonly<Record<string, Reading>>
}

/** Where a run goes on from. What an earlier run has reported of later times is void. */
export interface Resumed {
  readonly steps: number
  readonly time: number
  /** Whether a frame of this very time still counts. It does not if it was written only because the run stopped. */
  readonly hasFrame: boolean
}

/** Watches a run. Nothing is called before the input has been checked and the scheme built. */
export interface Observer<E = never> {
  /** The run is about to take its first step. */
  start?(run: {
    readonly scheme: string
    readonly space: string
    readonly unknowns: number
    readonly warnings: readonly string[]
    /** Absent if the run starts at t = 0. Samples and frames then begin after this time. */
    readonly resumed?: Resumed | undefined
  }): Effect.Effect<void, E>
  /** Called some ten times a second. */
  progress?(progress: Progress): Effect.Effect<void, E>
  /** The monitors at t = 0 and after every step, in batches. */
  samples?(samples: readonly Sample[]): Effect.Effect<void, E>
  /** The fields at t = 0 and then as `output.every` says, if it is set; and always the last ones. No time repeats. */
  frame?(fields: Fields): Effect.Effect<void, E>
  /**
   * Called at t = 0 and after every step, for a display. `look` copies the fields, and changes no later result, so it
   * leaves out a pressure that output stages compute with an iterative solver. It is good only during the call.
   */
  preview?(time: number, look: () => SampledFields): void
  /** Called each time that an activity within the steps has ended, such as a stage. A clock can then tell its time. */
  lap?(activity: string): void
  /** The last good fields of a run with checkpoints that has blown up. Later frames may have come before them. */
  lastGood?(fields: Fields): Effect.Effect<void, E>
  /** Called last, also if the run fails or is interrupted. There are no fields if no good ones are left. */
  end?(summary: Summary, fields: Fields | undefined): Effect.Effect<void, E>
}

/** What `Simulation.run` takes: an observer, and where to keep checkpoints. */
export interface RunOptions<E = never> extends Observer<E> {
  /** It gets one at the start, every `output.checkpointSeconds`, and at the end, however the run ends. */
  readonly checkpoints?: CheckpointStore<E> | undefined
  /** Whether to go on from the newest whole checkpoint. Without it, a store that holds any is refused. */
  readonly resume?: boolean | undefined
  /** The most threads to use, on each rank. It never changes a result. The default is one for each core. */
  readonly threads?: number | undefined
  /** The processes that share the grid, from `Mpi.join()`. Each must make the same call, with the same callbacks. */
  readonly ranks?: Ranks | undefined
}

/** What `Simulation.runPromise` takes. */
export interface PromiseOptions extends Pick<RunOptions<unknown>, "checkpoints" | "resume" | "threads" | "ranks"> {
  /** Interrupts the run. */
  readonly signal?: AbortSignal | undefined
}
