// How the ranks of a run come to one outcome. Work that they do together ends in `agree`, whether it has failed or not.

import type { RankFailure, Ranks } from "@leray/kernels"
import { asPluginError, CompositionError, InputError, MemoryError, SolverError, tagOf } from "./errors.ts"

/** Marks an error that every rank has. */
const agreed = Symbol.for("leray/agreed")

const typed: Readonly<Record<string, (message: string) => Error>> = {
  InputError: (message) => new InputError({ message }),
  CompositionError: (message) => new CompositionError({ message }),
  MemoryError: (message) => new MemoryError({ message }),
  SolverError: (message) => new SolverError({ message, residuals: [] }),
}

/** An error without a tag is a bug, and its stack is what finds it. */
function failureOf(thrown: unknown, { rank }: Ranks): RankFailure {
  const error = Object(asPluginError(thrown) ?? thrown) as Partial<Error>
  const tag = tagOf(error)
  if (typeof tag === "string") return { tag, message: String(error.message) }
  return { tag: "", message: `On rank ${rank}: ${error.stack ?? String(thrown)}` }
}

function errorOf({ tag, message }: RankFailure): Error {
  return typed[tag]?.(message) ?? Object.assign(new Error(message), tag ? { _tag: tag } : { stack: message })
}

/**
 * Meets the other ranks at the end of some work, with what it has thrown on this one. Gives the error that all must
 * now throw: that of the first rank which has failed, or nothing if none has. Ranks that wait for a failed one are woken.
 */
export function agree(ranks: Ranks, thrown?: unknown): unknown {
  if (ranks.count === 1 || (Object(thrown) as { [agreed]?: true })[agreed]) return thrown
  const own = thrown === undefined || tagOf(thrown) === "RankError" ? undefined : failureOf(thrown, ranks)
  const first = ranks.settle(own)
  if (!first) return undefined
  const isOwn = own?.tag === first.tag && own.message === first.message && tagOf(thrown) === own.tag
  return Object.assign(isOwn ? (thrown as object) : errorOf(first), { [agreed]: true })
}

/** Does something on the first rank alone, and gives every rank its result, which must be plain data. */
export function onFirstRank<Value>(ranks: Ranks, action: () => Value): Value {
  return ranks.gather(ranks.rank === 0 ? action() : undefined)[0] as Value
}

/** Whether something holds on any rank. No rank goes on before all have asked. */
export function onAnyRank(ranks: Ranks, holds: boolean): boolean {
  return ranks.max(Number(holds)) > 0
}

/** Waits until all ranks have come this far. */
export function meetRanks(ranks: Ranks): void {
  ranks.max(0)
}
