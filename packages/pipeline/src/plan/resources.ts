import { Input } from "@leray/core"
import { availableThreads, type ArenaOptions } from "@leray/kernels"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"

/** The threads and the ranks that runs work with. */
export const Resources: Context.Reference<ArenaOptions> = Context.Reference<ArenaOptions>("leray/Resources", {
  defaultValue: () => ({}),
})

/** Beyond this, threads mostly wait for memory. */
const mostThreadsByDefault = 16

const threadCount = Input.rule(
  "a whole number from 1 to 256",
  (value) => Number.isInteger(value) && (value as number) >= 1 && (value as number) <= 256,
)

/** Fills in the number of threads: that of `LERAY_THREADS`, or one for each rank, or else one for each core. */
export function withThreadCount(options: ArenaOptions): ArenaOptions {
  if (options.threads !== undefined) {
    Input.check("The number of threads", threadCount, options.threads)
    return options
  }
  const text = globalThis.process?.env?.LERAY_THREADS
  if (text) Input.check("The environment variable LERAY_THREADS", threadCount, Number(text) || text)
  const cores = (options.ranks?.count ?? 1) > 1 ? 1 : Math.min(availableThreads(), mostThreadsByDefault)
  return { ...options, threads: text ? Number(text) : cores }
}

/** Lets the runs of an Effect work with these resources. What is left out stays as it was. */
export function withResources(
  options: ArenaOptions,
): <A, E, R>(self: Effect.Effect<A, E, R>) => Effect.Effect<A, E, R> {
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined))
  return Effect.updateService(Resources, (before) => ({ ...before, ...given }))
}

/** The bytes that a run does not need, and that its solvers may take to save work. */
export const SpareBytes: Context.Reference<number> = Context.Reference<number>("leray/SpareBytes", {
  defaultValue: () => 0,
})
