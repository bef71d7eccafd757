// The built command under mpirun.

import { readdirSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { expect, it } from "vitest"
import { readVtk } from "../../packages/io/src/read-vtk.ts"
import { scratch, timesIn } from "../checkpoints/support.ts"
import { distance, onRanks } from "./launch.ts"

const bin = fileURLToPath(new URL("../../packages/leray/bin/leray.js", import.meta.url))
const cells = [7, 14, 13]

function configure(folder, { until = 0.2, force = "[0, 0, 0]" } = {}) {
  const text = `import { Boundary, Domain, Flow, Monitor, Simulation } from "leray"
export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [1, 1, 1], cells: [${cells}] }),
    viscosity: 0.01,
    force: ${force},
    boundaries: { top: Boundary.velocity([1, 0, 0.3]) },
    otherwise: Boundary.wall(),
  }),
  dt: 0.02,
  until: ${until},
  output: { every: 0.1 },
  monitors: { probe: Monitor.velocity([0.4, 0.8, 0.9]), energy: Monitor.energy(), lid: Monitor.force("top") },
})`
  writeFileSync(join(folder, "flow.ts"), text)
}

const leray = (folder, count, line, env?) => onRanks(count, [bin, ...line.split(" ")], { cwd: folder, env })

const rowsOf = (folder) =>
  readFileSync(join(folder, "monitors.csv"), "utf8").trim().split("\n").slice(1).join().split(",").map(Number)

/** All values of the last frame. */
function frameOf(folder) {
  const [, name] = [...readFileSync(join(folder, "fields.pvd"), "utf8").matchAll(/file="(.*?)"/g)].at(-1)
  const frame = readVtk(join(folder, name))
  return Object.entries({ velocity: 3, pressure: 1 }).flatMap(([field, width]) => {
    const entry = frame.array(field, width)
    const length = width * cells[0] * cells[1] * cells[2]
    return Array.from({ length }, (_, k) => entry(Math.floor(k / width), k % width))
  })
}

it("a run goes from 4 ranks to 3 and to one process, and its monitors and frames are those of a whole run", async () => {
  const folder = scratch()
  const [whole, parts] = ["whole", "parts"].map((name) => join(folder, name))
  configure(folder, { until: 0.1 })
  const first = await leray(folder, 4, "run flow.ts --out parts --json")
  expect(first.code, first.stderr).toBe(0)
  expect(JSON.parse(first.stdout)).toMatchObject({ status: "finished", steps: 5 })
  expect(first.stderr.match(/Running .* on 4 ranks/g)).toHaveLength(1)
  expect(readdirSync(parts).filter((name) => name.startsWith("fields-000001"))).toHaveLength(5)
  expect(readdirSync(parts)).toContain("flow.png")

  configure(folder, { until: 0.2 })
  expect((await leray(folder, 3, "run flow.ts --out parts --resume")).stderr).toContain("after 5 steps")
  expect((await leray(folder, 0, "run flow.ts --out whole")).code).toBe(0)
  expect(distance(frameOf(whole), frameOf(parts))).toBeLessThan(1e-12)

  configure(folder, { until: 0.3 })
  for (const out of ["parts", "whole"]) {
    expect((await leray(folder, 0, `run flow.ts --out ${out} --resume`)).stderr).toContain("after 10 steps")
  }
  expect(timesIn(parts)).toEqual(timesIn(whole))
  expect(distance(rowsOf(whole), rowsOf(parts))).toBeLessThan(1e-12)
  expect(distance(frameOf(whole), frameOf(parts))).toBeLessThan(1e-12)
})

it("an error on one rank ends them all, with one message", async () => {
  const folder = scratch()
  configure(folder, {
    force: `({ z, t }) => { if (z > 0.9 && t > 0.05) throw new Error("no data"); return [0, 0, 0] }`,
  })
  const { code, stderr } = await leray(folder, 3, "run flow.ts --out out")
  expect(code).toBe(1)
  expect(stderr.match(/^Error: .*no data/gm)).toHaveLength(1)
  expect(JSON.parse(readFileSync(join(folder, "out", "summary.json"), "utf8")).status).toBe("failed")
})

it("a signal to one rank stops them all at a checkpoint", async () => {
  const folder = scratch()
  const signal = `if (t > 0.05 && process.env.OMPI_COMM_WORLD_RANK === "1" && !globalThis.sent) globalThis.sent = process.kill(process.pid, "SIGINT")`
  configure(folder, { until: 1e4, force: `({ t }) => { ${signal}; return [0, 0, 0] }` })
  const { code, stdout, stderr } = await leray(folder, 2, "run flow.ts --out out --json")
  expect(code, stderr).toBe(130)
  const { status, steps } = JSON.parse(stdout)
  expect(status).toBe("interrupted")
  configure(folder, { until: 0.02 * (steps + 1) })
  expect((await leray(folder, 0, "run flow.ts --out out --resume")).stderr).toContain(`after ${steps} steps`)
})

it.each([
  ["run flow.ts --scheme van-kan --space p2p1", {}, /^Error: .*p2p1.*one process/gm],
  ["list", {}, /^Error: "leray list" works in one process/gm],
  ["run flow.ts", { LERAY_MPI_LIBRARY: "libabsent.so" }, /^Error: Open MPI's library was not found/gm],
])("leray %s is refused at once, and nothing is written", async (line, env, message) => {
  const folder = scratch()
  configure(folder)
  const { code, stderr } = await leray(folder, 2, line, env)
  expect(code).toBe(2)
  expect(stderr.match(message), stderr).toHaveLength(1)
  expect(readdirSync(folder)).toEqual(["flow.ts"])
})
