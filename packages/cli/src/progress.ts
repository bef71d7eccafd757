import type { Progress } from "@leray/pipeline"
import type { Terminal } from "./command.ts"
import { brief, duration } from "./text.ts"

/** Shows how far a run has come. */
export interface ProgressDisplay {
  update(progress: Progress): void
  /** Makes room for what is printed next. */
  clear(): void
}

/** The time left follows the pace of this many seconds, since the step size changes as a flow develops. */
const paceSeconds = 10

const eraseLine = "\r\u001B[K"

function bar(share: number, width: number): string {
  const filled = Math.round(share * width)
  return "█".repeat(filled) + "░".repeat(width - filled)
}

/**
 * A bar that is redrawn on a terminal; elsewhere plain lines, which grow rarer until there is one a minute.
 * `mayEndEarly` is for a run that stops when it is steady. `now` gives seconds, and `from` is the time reached so far.
 */
export function showProgress(
  stream: Terminal["messages"],
  mayEndEarly: boolean,
  now = (): number => performance.now() / 1000,
  from = 0,
): ProgressDisplay {
  const redraws = stream.isTTY === true && process.env.TERM !== "dumb"
  const start = now()
  const recent = [{ at: start, time: from }]
  let nextAt = start

  function timeLeft(at: number, { time, endTime }: Progress): string {
    while (recent.length > 1 && at - recent[1].at > paceSeconds) recent.shift()
    const seconds = (Math.max(0, endTime - time) * (at - recent[0].at)) / (time - recent[0].time)
    recent.push({ at, time })
    return Number.isFinite(seconds) ? `${mayEndEarly ? "≤ " : ""}${duration(Math.max(1, Math.ceil(seconds)))} left` : ""
  }

  return {
    update(progress) {
      const at = now()
      if (at < nextAt) return
      nextAt = at + (redraws ? 0.08 : Math.min(60, Math.max(2, (at - start) / 4)))
      const { steps, time, endTime, dt, maxDivergence, residual } = progress
      if (residual !== undefined) {
        const line = `iteration ${steps}  residual ${brief(residual, 2)}`
        return void stream.write(redraws ? eraseLine + line : `${line}\n`)
      }
      const share = Math.min(1, time / endTime)
      const percent = `${Math.floor(100 * share)}%`.padStart(4)
      const clock = `t = ${brief(time)} of ${brief(endTime)}`
      const health = [`dt ${brief(dt, 3)}`.padEnd(10), `div ${brief(maxDivergence, 2)}`.padEnd(11)]
      const facts = [percent, clock.padEnd(17), ...health, timeLeft(at, progress)].join("  ")
      if (!redraws) return void stream.write(`${facts}  (step ${steps})\n`)
      // A line that wraps could not be erased.
      const room = (stream.columns || 80) - 1
      const width = Math.max(0, Math.min(30, room - 68))
      stream.write(eraseLine + `${bar(share, width)} ${facts}`.slice(0, room))
    },
    clear() {
      if (redraws) stream.write(eraseLine)
    },
  }
}
