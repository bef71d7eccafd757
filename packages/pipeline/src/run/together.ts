// The ranks of a run take the same way through it. Whatever only one of them can know (a failure, a signal, the clock on
// the wall) is agreed on before it is acted on.

import { agree, onAnyRank, tagOf, type Ranks } from "@leray/core"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"

/** Lets work that fails on one rank fail on all, with the same error. */
export function together<A, E, R>(ranks: Ranks, work: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> {
  if (ranks.count === 1) return work
  return Effect.flatMap(Effect.exit(work), (exit) => {
    const hasFailed = Exit.isFailure(exit) && !Cause.hasInterruptsOnly(exit.cause)
    const error = agree(ranks, hasFailed ? Cause.squash(exit.cause) : undefined)
    if (error === undefined) return exit
    return tagOf(error) ? Effect.fail(error as E) : Effect.die(error)
  })
}

/** The one place at which several ranks can be interrupted. If one of them is, all are. */
export function pause<E>(ranks: Ranks, report: Effect.Effect<void, E>): Effect.Effect<void, E> {
  const paused = Effect.andThen(report, Effect.yieldNow)
  if (ranks.count === 1) return paused
  return Effect.flatMap(Effect.exit(Effect.interruptible(paused)), (exit) => {
    const isInterrupted = Exit.isFailure(exit) && Cause.hasInterrupts(exit.cause)
    if (Exit.isFailure(exit) && !isInterrupted) return exit
    return onAnyRank(ranks, isInterrupted) ? Effect.interrupt : Effect.void
  })
}
