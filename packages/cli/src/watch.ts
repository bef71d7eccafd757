// Long work that writes nothing until it is done: its progress, and Ctrl-C.

import type { Progress } from "@leray/pipeline"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import { exitCodes, type ExitCode, type Terminal } from "./command.ts"
import { makeInterruption } from "./interruption.ts"
import { showProgress, type ProgressDisplay } from "./progress.ts"

/** How work tells what it does. */
export interface Watch {
  /** Names the next task. */
  announce(title: string): void
  progress(progress: Progress): void
}

/** A task that is over within this time needs no bar. */
const quietMilliseconds = 2000

/** Does the work with its progress shown. It gives nothing if it is interrupted. */
export async function watched<A>(
  { messages }: Terminal,
  mayEndEarly: boolean,
  work: (watch: Watch) => Effect.Effect<A, unknown>,
): Promise<A | undefined> {
  const interruption = makeInterruption()
  let display: ProgressDisplay | undefined
  let announcedAt = performance.now()
  const effect = work({
    announce(title) {
      display?.clear()
      messages.write(`${title}\n`)
      display = undefined
      announcedAt = performance.now()
    },
    progress(progress) {
      if (performance.now() - announcedAt < quietMilliseconds) return
      if (display) display.update(progress)
      else display = showProgress(messages, mayEndEarly, undefined, progress.time)
    },
  })
  interruption.listen()
  const exit = await Effect.runPromiseExit(effect, { signal: interruption.signal })
  interruption.release()
  display?.clear()
  if (exit._tag === "Success") return exit.value
  if (interruption.signal.aborted) return undefined
  throw Cause.squash(exit.cause)
}

/** Ends a command whose work was interrupted. */
export function endInterrupted(terminal: Terminal): ExitCode {
  const message = "Interrupted; nothing was written."
  terminal.result({ error: { kind: "Interrupted", message } }, message)
  return exitCodes.interrupted
}
