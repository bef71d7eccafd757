// The built command, killed or told to stop, and resumed.

import { spawn } from "node:child_process"
import { once } from "node:events"
import { readdirSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import fc from "fast-check"
import { expect, it } from "vitest"
import * as Leray from "leray"
import { headerOf, resultsOf, runInto, scratch } from "./support.ts"

const bin = fileURLToPath(new URL("../../packages/leray/bin/leray.js", import.meta.url))
const dying = new URL("die-in-write.mjs", import.meta.url).href

/** The text of a function from the package to a simulation, so that a config and this process run the same. */
const recipe = (id, space, cells, rest) => `({ Boundary, Domain, Flow, Monitor, Simulation, findScheme, findSpace }) =>
  Simulation.make({
    flow: Flow.make({
      domain: Domain.box({ size: [1, 1], cells: [${cells}, ${cells}] }),
      viscosity: 0.01,
      boundaries: { top: Boundary.velocity(({ x, t }) => [16 * (x * (1 - x)) ** 2 * Math.cos(3 * t), 0]) },
      otherwise: Boundary.wall(),
    }),
    scheme: findScheme("${id}").make(findSpace("${space}")),
    monitors: { centre: Monitor.velocity([0.5, 0.6]), lid: Monitor.force("top") },
    ${rest},
  })`

function configure(text) {
  const folder = scratch()
  writeFileSync(join(folder, "run.mjs"), `import * as Leray from "leray"\nexport default (${text})(Leray)\n`)
  return { folder, simulation: new Function(`return ${text}`)()(Leray) }
}

/** Runs the command. It gets `signal` so many milliseconds after it has begun, or dies at the call `dieAt`. */
async function leray(folder, line, { signal, after = 0, dieAt = 0, waitAt = 0 } = {}) {
  const args = ["--import", dying, bin, "run", "run.mjs", ...line.split(" ")]
  const env = { ...process.env, DIE_AT: String(dieAt), WAIT_AT: String(waitAt) }
  const child = spawn(process.execPath, args, {
    cwd: folder,
    env,
    timeout: 120_000,
    stdio: ["ignore", "ignore", "pipe"],
  })
  let messages = ""
  let timer
  child.stderr.on("data", (chunk) => {
    messages += chunk
    if (signal && /Running/.test(messages)) timer ??= setTimeout(() => child.kill(signal), after)
  })
  const [code, killedBy] = await once(child, "close")
  clearTimeout(timer)
  return { code, killedBy, messages }
}

const summaryIn = (folder) => ({ ...JSON.parse(readFileSync(join(folder, "summary.json"), "utf8")), secondsPerStep: 0 })
const output = "output: { every: 0.05, checkpointSeconds: 1e-9 }"

it.each([
  ["mac-rk3", "mac", 8, `until: 0.3, ${output}`, 18],
  ["pressure-correction-rotational", "p2p1", 4, `dt: 0.01, until: 0.3, ${output}`, 16],
  ["wavelet-projection-incremental", "wavelet", 8, `dt: 0.01, until: 0.3, ${output}`, 16],
])(
  "%s on %s ends the same after SIGKILL at seeded moments",
  { timeout: 900_000 },
  async (id, space, cells, rest, kills) => {
    const { folder, simulation } = configure(recipe(id, space, cells, rest))
    const { code, messages } = await leray(folder, "--out whole")
    expect(code, messages).toBe(0)
    const whole = join(folder, "whole")
    // The last calls are those of the pictures.
    const calls = Number(/(\d+) calls/.exec(messages)[1]) - 8
    const shares = fc.sample(fc.noBias(fc.integer({ min: 0, max: 1e6 })), { seed: cells + kills, numRuns: kills })
    const resumedAt = new Set()
    // Each moment lies in a part of the run of its own.
    for (const [k, share] of shares.map((it, part) => (part + it / 1e6) / kills).entries()) {
      const out = join(folder, `killed-${k}`)
      // Every fourth kill comes from outside, wherever the run then is. The first comes before any checkpoint.
      const moment =
        k % 4 === 3
          ? { signal: "SIGKILL", after: 50 * share, waitAt: calls }
          : { dieAt: k ? Math.ceil(share * calls) : 3 }
      expect((await leray(folder, `--out killed-${k}`, moment)).killedBy).toBe("SIGKILL")
      expect(readdirSync(out).some((name) => name.startsWith(".lock-"))).toBe(true)
      const resumed = await runInto(out, simulation, { resume: true })
      expect(resumed.messages).not.toMatch(/damaged/)
      resumedAt.add(/after (\d+) steps/.exec(resumed.messages)?.[1])
      expect(resultsOf(out)).toEqual(resultsOf(whole))
      expect({ ...summaryIn(out), warnings: undefined }).toEqual(summaryIn(whole))
      expect(readdirSync(out).filter((name) => /lock|partial/.test(name))).toEqual([])
    }
    expect(resumedAt.size).toBeGreaterThan(kills / 2)
  },
)

it("SIGINT and SIGTERM write a checkpoint, --resume finds the last folder, and --from starts anew", async () => {
  const rest = "dt: 0.002, until: 6, output: { every: 1 }"
  const { folder, simulation } = configure(recipe("mac-rk3", "mac", 16, rest))
  const out = join(folder, "results", "run-001")
  let steps = 0
  for (const signal of ["SIGINT", "SIGTERM"]) {
    const { code, messages } = await leray(folder, "--resume", { signal })
    expect(code, messages).toBe(130)
    expect(summaryIn(out).steps).toBeGreaterThanOrEqual(steps)
    steps = summaryIn(out).steps
    expect(headerOf(join(out, "checkpoint.leray")).clock.steps).toBe(steps)
  }
  expect((await leray(folder, "--resume")).messages).toContain(`after ${steps} steps`)
  await runInto(join(folder, "whole"), simulation)
  expect(resultsOf(out)).toEqual(resultsOf(join(folder, "whole")))

  const finer = configure(recipe("mac-rk3", "mac", 32, "dt: 0.002, until: 0.002")).folder
  const refused = await leray(finer, `--resume --out ${out}`)
  expect([refused.code, /cells: 16 × 16 in the checkpoint/.test(refused.messages)]).toEqual([2, true])
  expect((await leray(finer, `--from ${out} --out next`)).code).toBe(0)
  const [start] = resultsOf(join(finer, "next"))["monitors.csv"].split("\n")[1].split(",").slice(1)
  // The interpolation is of second order, and the lid's speed is 1.
  const [last] = summaryIn(out).monitors.centre
  expect(Math.abs(start - last)).toBeLessThan(1 / 16 ** 2)
  expect(Math.abs(last)).toBeGreaterThan(5 / 16 ** 2)
}, 300_000)
