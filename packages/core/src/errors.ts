import * as Data from "effect/Data"

/** A flow, a simulation or an option is invalid. The message names the field, the value and what is allowed. */
export class InputError extends Data.TaggedError("InputError")<{ readonly message: string }> {}

/** The parts of a scheme do not fit each other or the flow. The message gives the reason and what would work. */
export class CompositionError extends Data.TaggedError("CompositionError")<{ readonly message: string }> {}

/** A linear solve or a loop did not converge. `residuals` holds its history, relative to the right side. */
export class SolverError extends Data.TaggedError("SolverError")<{
  readonly message: string
  readonly residuals: readonly number[]
}> {}

/** A run does not fit in memory. */
export class MemoryError extends Data.TaggedError("MemoryError")<{ readonly message: string }> {}

/** What a plugin may throw, or fail with. */
export type PluginError = InputError | CompositionError | SolverError | MemoryError

const pluginTags: readonly unknown[] = ["InputError", "CompositionError", "SolverError", "MemoryError"]

/** The `_tag` of any value. Two copies of a package can meet, so values are told by tags, never by `instanceof`. */
export function tagOf(value: unknown): unknown {
  return (value as { _tag?: unknown } | null | undefined)?._tag
}

/** The typed error that a thrown value stands for, or `undefined` if it is a bug. */
export function asPluginError(thrown: unknown): PluginError | undefined {
  if (tagOf(thrown) === "OutOfMemoryError") return new MemoryError({ message: (thrown as Error).message })
  if (thrown instanceof RangeError && /allocation failed|out of memory|could not allocate/i.test(thrown.message)) {
    return new MemoryError({
      message: "The system has no memory left for the run. Close other programs, or use fewer cells.",
    })
  }
  if (tagOf(thrown) === "ThreadError") return new SolverError({ message: (thrown as Error).message, residuals: [] })
  return pluginTags.includes(tagOf(thrown)) ? (thrown as PluginError) : undefined
}
