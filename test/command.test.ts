// The built command, as a user meets it: a config in a bare folder, exit codes, stdout and signals.

import { spawn } from "node:child_process"
import { once } from "node:events"
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { afterEach, beforeEach, expect, test } from "vitest"

const bin = fileURLToPath(new URL("../packages/leray/bin/leray.js", import.meta.url))

let folder: string
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), "leray é "))))
afterEach(() => rmSync(folder, { recursive: true }))

const read = (...path: string[]): string => readFileSync(join(folder, ...path), "utf8")

function writeConfig(options: string, viscosity = 0.01): void {
  const config = `import { Boundary, Domain, Flow, Monitor, Simulation } from "leray"
console.log("a word from the config")
const flow = Flow.make({ viscosity: ${viscosity},
  domain: Domain.box({ size: [1, 1], cells: [8, 8] }),
  boundaries: { top: Boundary.velocity([1, 0]) },
  otherwise: Boundary.wall(),
})
export default Simulation.make({ flow, monitors: { centre: Monitor.velocity([0.5, 0.5]) }, ${options} })
`
  writeFileSync(join(folder, "lid.ts"), config)
}

/** Runs the command. With `interruptAt`, it gets Ctrl-C once its messages match. */
async function leray(line: string, interruptAt?: RegExp) {
  const child = spawn(process.execPath, [bin, ...line.split(" ")], { cwd: folder, timeout: 120_000 })
  let stdout = ""
  let stderr = ""
  child.stdout.on("data", (chunk) => (stdout += chunk))
  child.stderr.on("data", (chunk) => {
    stderr += chunk
    if (!child.killed && interruptAt?.test(stderr)) child.kill("SIGINT")
  })
  const [code] = await once(child, "close")
  return { code, stdout, stderr }
}

test("a run writes its results to a new folder, and ends by saying where the picture is", async () => {
  writeConfig("dt: 0.05, until: 0.5, output: { every: 0.25 }")
  const { code, stdout, stderr } = await leray("run lid.ts")
  expect(code, stderr).toBe(0)
  const results = join("results", "lid-001")
  expect(stdout.trimEnd().split("\n").at(-1)).toBe(`Picture: ${join(results, "flow.png")}`)
  expect(read(results, "flow.png").slice(1, 4)).toBe("PNG")
  expect(read(results, "fields.pvd").match(/<DataSet /g)).toHaveLength(3)
  const summary = JSON.parse(read(results, "summary.json"))
  expect(summary).toMatchObject({ status: "finished", scheme: "mac-rk3", space: "mac", steps: 10 })
  expect(summary.maxDivergence).toBeLessThan(1e-12)
  expect(summary.monitors.centre[0]).toBeLessThan(-0.01)
  const rows = read(results, "monitors.csv").trimEnd().split("\n")
  expect([rows.length, rows[0]]).toEqual([12, "time,centre.x,centre.y"])
  expect(rows[11]).toBe([summary.time, ...summary.monitors.centre].join())

  const again = await leray(`run lid.ts --out ${results}`)
  expect([again.code, again.stderr]).toEqual([2, expect.stringContaining("--overwrite")])
})

test("--json prints the summary alone, under the scheme and the space that were asked for", async () => {
  writeConfig("dt: 0.05, until: 0.1")
  const { code, stdout, stderr } = await leray("run lid.ts --json --scheme chorin --space p2p1 --out here")
  expect([code, stderr]).toEqual([0, expect.stringContaining("a word from the config")])
  expect(JSON.parse(stdout)).toEqual(JSON.parse(read("here", "summary.json")))
  expect(JSON.parse(stdout)).toMatchObject({ scheme: "chorin", space: "p2p1", steps: 2 })
})

test("bad input exits 2 with its line, and leaves no folder", async () => {
  writeConfig("until: 1", -1)
  const { code, stderr } = await leray("run lid.ts")
  expect([code, stderr]).toEqual([2, expect.stringContaining("lid.ts:3: Flow.make: viscosity is -1; it must be")])
  expect(stderr).not.toMatch(/\n\s+at /)
  expect(readdirSync(folder)).toEqual(["lid.ts"])
})

test("a run that blows up stops, and exits 1", async () => {
  writeConfig("dt: 10, until: 1e6")
  const { code, stdout } = await leray("run lid.ts --json --out here")
  expect([code, JSON.parse(stdout).status]).toEqual([1, "failed"])
  expect(JSON.parse(read("here", "summary.json")).steps).toBeLessThan(50)
})

test("Ctrl-C writes the last state, and exits 130", async () => {
  writeConfig("dt: 0.01, until: 1e9")
  const { code, stdout } = await leray("run lid.ts --json --out here", /\(step \d+\)/)
  const { status, steps, time } = JSON.parse(stdout)
  expect([code, status]).toEqual([130, "interrupted"])
  expect(read("here", "fields.pvd")).toContain(`timestep="${time}"`)
  expect(read("here", "monitors.csv").trimEnd().split("\n")).toHaveLength(steps + 2)
})

test("explain shows the rule for the solvers, and for a simulation those that it gets", async () => {
  writeConfig("until: 1")
  const { solvers } = JSON.parse((await leray("explain lid.ts --space p2p1 --json")).stdout)
  const poisson = { equation: "the Poisson equation of the pressure", unknowns: 81, solver: "Poisson.cholesky()" }
  expect(solvers).toContainEqual(poisson)
  expect((await leray("explain chorin --space p2p1")).stdout).toMatch(/poisson solver: .*ifSmall.*multigrid/)
})

test("a run on wavelets also draws the map of its coefficients, and --overwrite clears that", async () => {
  writeConfig("dt: 0.02, until: 0.1")
  const { code, stdout, stderr } = await leray("run lid.ts --space wavelet --out here")
  expect(code, stderr).toBe(0)
  expect(JSON.parse(read("here", "summary.json")).scheme).toBe("wavelet-projection-incremental")
  expect(stdout).toContain(`Picture: ${join("here", "diagram-velocity-coefficients.png")}`)
  expect(read("here", "diagram-velocity-coefficients.png").slice(1, 4)).toBe("PNG")
  await leray("run lid.ts --out here --overwrite")
  expect(readdirSync(join(folder, "here")).filter((name) => name.endsWith(".png"))).toEqual(["flow.png"])
})

test("a run warns of a space that its scheme is not verified on, and of a step that is far too large", async () => {
  writeConfig("until: 4, dt: 2")
  const [moved, unstable] = [await leray("run lid.ts --scheme chorin --space q2q1"), await leray("run lid.ts --json")]
  expect(moved.stderr).toMatch(/Warning: chorin is verified on .*, and not on q2q1/)
  expect(moved.stderr).not.toMatch(/has blown up/)
  expect(unstable.stderr).toMatch(/Warning: dt is 2, .* may blow up/)
  expect([unstable.code, JSON.parse(unstable.stdout).status]).toEqual([1, "failed"])
  expect(JSON.parse(unstable.stdout).warnings).toHaveLength(1)
})
