// The progress and the results of `leray conform`, as text.

import { isFailure, type Report, type Result } from "@leray/conformance"
import type { Terminal } from "../../command.ts"
import { brief, duration, table, wrap } from "../../text.ts"

const title = ({ scheme, space }: Result): string => (space ? `${scheme} on ${space}` : scheme)

function row(result: Result): string[] {
  const { check, status, measured, required, bound, note = "" } = result
  const sign = bound === undefined ? "" : bound === "at least" ? "≥ " : "≤ "
  const numbers = [measured === null ? "" : brief(measured, 3), required === null ? "" : sign + brief(required, 3)]
  return [check, isFailure(result) ? status.toUpperCase() : status, ...numbers, note]
}

/** Why a check is skipped. Where its note only repeats its name as a claim or a lack, the name is left out. */
function reasonOf({ note = "it does not apply" }: Result): string {
  if (/^(no \w+( law)? is|\w+ is not) claimed$/.test(note)) return "not claimed"
  return /^\w+ is not declared to be lacking$/.test(note) ? "no such lack is declared" : note
}

/** The checks that do not apply, gathered by their reason. */
function skippedLines(skipped: readonly Result[]): string[] {
  return [...new Set(skipped.map(reasonOf))].flatMap((reason) => {
    const checks = skipped.filter((result) => reasonOf(result) === reason).map(({ check }) => check)
    const [first, ...rest] = wrap(`Skipped (${reason}): ${checks.join(", ")}`, "  ")
    return [first, ...rest.map((line) => `  ${line}`)]
  })
}

/** A table for each scheme and space: first what was measured, and then why the other checks do not apply. */
export function resultLines(results: readonly Result[]): string[] {
  return [...new Set(results.map(title))].flatMap((name, index) => {
    const own = results.filter((result) => title(result) === name)
    const measured = own.filter(({ status }) => status !== "skipped")
    const skipped = own.filter(({ status }) => status === "skipped")
    const rows = [["CHECK", "STATUS", "MEASURED", "REQUIRED", "NOTE"], ...measured.map(row)]
    return [...(index > 0 ? [""] : []), name, ...table(rows), ...skippedLines(skipped)]
  })
}

/** The last line. */
export function verdict({ passed, failed, results }: Report): string {
  return `${passed} passed, ${failed} failed, ${results.length - passed - failed} skipped.`
}

/** Shows how many subjects are done. */
export interface Tally {
  add(results: readonly Result[]): void
  /** Makes room for what is printed next. */
  clear(): void
}

/** One line that is redrawn on a terminal, and elsewhere a line for each subject. */
export function showTally(stream: Terminal["messages"], total: number): Tally {
  const redraws = stream.isTTY === true && process.env.TERM !== "dumb"
  const start = performance.now()
  let done = 0
  let failures = 0

  function redraw(line: string): void {
    if (redraws) stream.write(`\r\u001B[K${line.slice(0, (stream.columns || 80) - 1)}`)
  }

  redraw(`0 of ${total}`)
  return {
    add(results) {
      done++
      failures += results.filter(isFailure).length
      const elapsed = duration((performance.now() - start) / 1000)
      const line = `${done} of ${total}  ${failures} failed  ${elapsed}  ${title(results[0])}`
      if (redraws) redraw(line)
      else stream.write(`${line}\n`)
    },
    clear: () => redraw(""),
  }
}
