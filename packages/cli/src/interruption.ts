import { exitCodes } from "./command.ts"

/** Turns Ctrl-C and SIGTERM into a request to stop. */
export interface Interruption {
  readonly signal: AbortSignal
  /** Until this is called there is nothing to save, and a signal ends the process at once. */
  listen(): void
  release(): void
}

const signals = ["SIGINT", "SIGTERM"] as const

/** npm passes on a Ctrl-C that the process has had already. Only a later one means "do not wait". */
const echoMilliseconds = 1000

/** Makes an `Interruption`. */
export function makeInterruption(): Interruption {
  const controller = new AbortController()
  let firstAt: number | undefined
  function stop(): void {
    firstAt ??= performance.now()
    if (performance.now() - firstAt > echoMilliseconds) process.exit(exitCodes.interrupted)
    controller.abort()
  }
  return {
    signal: controller.signal,
    listen: () => signals.forEach((signal) => process.on(signal, stop)),
    release: () => signals.forEach((signal) => process.off(signal, stop)),
  }
}
