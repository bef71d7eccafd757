import { afterEach, expect, test, vi } from "vitest"
import { showProgress } from "../src/progress.ts"

afterEach(() => void vi.unstubAllEnvs())

/** What is shown of a run that takes 100 seconds to reach t = 50, and stops after `seconds`. */
function shown(terminal: { isTTY?: boolean; columns?: number }, seconds: number): string[] {
  vi.stubEnv("TERM", "xterm")
  const written: string[] = []
  let now = 0
  const display = showProgress({ ...terminal, write: (text) => written.push(text) }, false, () => now)
  for (let steps = 1; steps <= 10 * seconds; steps++) {
    now = steps / 10
    display.update({ steps, time: now / 2, endTime: 50, dt: 0.05, maxDivergence: 1.23e-14 })
  }
  return written
}

test("a terminal gets one line, with the time, the step size, the divergence and the time left", () => {
  const last = shown({ isTTY: true, columns: 100 }, 50).at(-1)!
  expect(last.slice(0, 4)).toBe("\r\u001B[K")
  expect(last.slice(4)).toMatch(/^█{15}░{15} +50% +t = 25 of 50 +dt 0.05 +div 1.2e-14 +5[01] s left$/)
  expect(shown({ isTTY: true, columns: 40 }, 50).at(-1)).toHaveLength(4 + 39)
})

test("a log gets a few plain lines", () => {
  const lines = shown({}, 100)
  expect(lines.length).toBeGreaterThan(5)
  expect(lines.length).toBeLessThan(20)
  for (const line of lines) expect(line).toMatch(/^ *\d+% +t = [ -~]+ left {2}\(step \d+\)\n$/)
})
