// Configs as people write and save them, through the built command.

import { spawnSync } from "node:child_process"
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { expect, it } from "vitest"
import { scratch } from "../checkpoints/support.ts"

const bin = fileURLToPath(new URL("../../packages/leray/bin/leray.js", import.meta.url))

const config = `import { Boundary, Domain, Flow, Monitor, Simulation } from "leray"
interface Unused {
  readonly types: "take no lines away"
}
const flow = Flow.make({
  domain: Domain.box({ size: [1, 1], cells: [4, 4] }),
  viscosity: 0.1,
  force: ({ x, y, t }) => [y * y, x * t],
  otherwise: Boundary.wall(),
})
export default Simulation.make({ flow, dt: 0.01, until: 0.05, monitors: { côté: Monitor.energy() } })
`

/** Runs a config that lies in a folder with spaces and accents, from the folder above. */
function leray(contents, { name = "a.ts", beside } = {}) {
  const cwd = scratch()
  const folder = "mes écoulements (2) #1 100%"
  mkdirSync(join(cwd, folder))
  writeFileSync(join(cwd, folder, name), contents)
  if (beside) copyFileSync(beside, join(cwd, folder, "pièce 1.msh"))
  const args = [bin, "run", join(folder, name), "--json"]
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8", timeout: 300_000 })
  const results = existsSync(join(cwd, "results"))
    ? join(cwd, "results", readdirSync(join(cwd, "results"))[0])
    : undefined
  return { status, stderr, value: JSON.parse(stdout), results }
}

it("a byte-order mark, CRLF and UTF-16 change nothing", () => {
  const windows = `\uFEFF${config.replaceAll("\n", "\r\n")}`
  const [plain, ...others] = [config, windows, Buffer.from(windows, "utf16le")].map((it) => leray(it).value.monitors)
  expect(plain.côté).toBeGreaterThan(0)
  expect(others).toEqual([plain, plain])
})

it("a mesh is found beside its config", () => {
  const beside = new URL("../../packages/io/test/meshes/plate-linear.msh", import.meta.url)
  const { status, value } = leray(config.replace(/Domain.box.*/, 'Domain.gmsh("pièce 1.msh"),'), { beside })
  expect([status, value.space]).toEqual([0, "p2p1"])
})

it.each([
  ["a syntax error", "[4, 4]", "[4 4]", /a\.ts:6: Syntax error/],
  ["no default export", "export default", "export const it =", /a\.ts has no default export/],
  ["an unknown key", "viscosity", "viscocity", /a\.ts:5: .*"viscocity". Did you mean "viscosity"/],
  ["an unknown function", "Boundary.wall", "Boundary.wal", /a\.ts:9: Boundary\.wal is not a function/],
  ["a wall with a velocity", "wall()", "wall([1, 0])", /a\.ts:9: Boundary\.wall takes no argument/],
  [
    "a function that gives NaN at once",
    "force: (",
    "initial: () => [NaN, 0], force: (",
    /initial gave \[NaN, 0\] at x/,
  ],
  [
    "384³ cells",
    /\[1, 1\], cells[^]*t\],/,
    "[1, 1, 1], cells: [384, 384, 384] }), viscosity: 1,",
    /needs about [\d.]+ GiB.*mpirun/,
  ],
])("%s exits 2, with no stack trace and no folder", (_, old, replacement, message) => {
  const { status, stderr, value, results } = leray(config.replace(old, replacement))
  expect(stderr).toMatch(message)
  expect(stderr).not.toMatch(/\n\s+at |node_modules/)
  expect([status, value.error.message, results]).toEqual([2, expect.stringMatching(message), undefined])
})

it("a function that fails once the run has begun exits 1, with the point and the time", () => {
  const { status, value } = leray(config.replace("x * t", "Math.sqrt(0.025 - t)"))
  expect([status, value.status, value.steps]).toEqual([1, "failed", 2])
  expect(value.failure).toMatch(/force gave \[.*, NaN\] at x = [\d.]+, y = [\d.]+, z = 0, t = 0\.02/)
})

it("names stay text in the table, the frames and the names of files", () => {
  const { status, stderr, value, results } = leray(
    `import { Domain, Flow, Monitor, Simulation, Schemes, Wavelet } from "leray"
    const scalar = { diffusivity: 0.1, initial: ({ x }) => Math.sin(2 * Math.PI * x) }
    const domain = Domain.box({ size: [1, 1], cells: [16, 16], periodic: ["x", "y"] })
    const names = ["=1+1", 'a,"b"\\n<c>&', "__proto__", "Time"]
    export default Simulation.make({
      flow: Flow.make({ domain, equations: "transport", scalars: { α: scalar, β: scalar, constructor: scalar } }),
      scheme: Schemes.adaptiveVagueletteBdf2(Wavelet.periodic()),
      monitors: Object.fromEntries(names.map((name) => [name, Monitor.scalar("α", [0.25, 0])])),
      dt: 0.01,
      until: 0.02,
    })`,
    { name: "é & $& 'x'.ts" },
  )
  expect(status, stderr).toBe(0)
  expect(results).toMatch(/é & \$& 'x'-001$/)
  expect(Object.keys(value.monitors)).toHaveLength(4)
  const read = (name) => readFileSync(join(results, name), "utf8")
  expect(read("monitors.csv")).toMatch(/^time,'=1\+1,"a,""b""\n<c>&",__proto__,Time\n0(,[\d.]+){4}\n/)
  expect(read("fields-000000.vtr")).toMatch(/Name="α"[^]*Name="β"[^]*Name="constructor"/)
})
