// What the commands put into their pages.

import { readdirSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, it } from "vitest"
import { unpackFrame } from "../../packages/report/src/page/packing.ts"
import { scratch } from "../checkpoints/support.ts"
import { blocksIn, cavity, configure, leray } from "./command.ts"

it("a report holds the fields, monitors, stages, times and config, across a resume; --no-report draws nothing", async () => {
  const folder = scratch()
  const report = join(folder, "out", "report.html")
  configure(folder, cavity("dt: 0.02, until: 0.2"))
  expect((await leray(folder, "run flow.ts --scheme van-kan --out out")).stdout).toContain(join("out", "report.html"))
  configure(folder)
  const summary = JSON.parse((await leray(folder, "run flow.ts --scheme van-kan --out out --resume --json")).stdout)

  const [{ frames }] = blocksIn(report, "film")
  const times = frames.map(({ time }) => time)
  expect([times[0], times.includes(0.2), times.at(-1)]).toEqual([0, true, 0.4])
  expect(times).toEqual([...new Set(times)].sort((a, b) => a - b))
  const [{ xs, ys, velocity, quantities }] = unpackFrame(frames.at(-1)).planes
  expect(quantities.map(({ name }) => name)).toEqual(["pressure", "vorticity"])
  const nearest = (lines, at) => lines.findIndex((line) => line > at - 0.0105)
  expect(velocity[0][nearest(ys, 0.8) * xs.length + nearest(xs, 0.5)]).toBeCloseTo(summary.monitors.centre[0], 2)

  const [{ series }] = blocksIn(report, "charts")[0].charts
  expect([series[0].x.length, series[1].name]).toEqual([21, "centre.y"])
  expect(series[0].y.at(-1)).toBeCloseTo(summary.monitors.centre[0], 8)
  const labels = blocksIn(report, "items")[0].items.map(({ label }) => label)
  expect(blocksIn(report, "times")[0].seconds.map(([activity]) => activity)).toEqual(expect.arrayContaining(labels))
  const [command, source] = blocksIn(report, "code").map(({ text }) => text)
  expect([command, source]).toEqual([expect.stringContaining("leray run flow.ts --scheme van-kan"), cavity().trimEnd()])

  const plain = await leray(folder, "run flow.ts --scheme van-kan --out plain --no-report --json")
  expect(JSON.parse(plain.stdout).monitors).toEqual(summary.monitors)
  expect(readdirSync(join(folder, "plain")).filter((name) => /\.(png|html)$/.test(name))).toEqual([])
})

it("compare runs each scheme, and gives a reason for those that fail or do not apply", async () => {
  const folder = scratch()
  configure(folder)
  const own = `import { Mac, Scheme, Schemes, Time } from "leray"
export default Schemes.pressureCorrectionRotational(Mac.grid()).pipe(Scheme.time(Time.bdf(1)))`
  writeFileSync(join(folder, "own.ts"), own)
  const line = "compare flow.ts --scheme gauge@p2p1 --scheme mac-rk3 --scheme own.ts --coarser 1 --out out --json"
  const { code, stdout, stderr } = await leray(folder, line)
  expect(code, stderr).toBe(0)
  const { runs, reference } = JSON.parse(stdout)
  expect(runs.map(({ scheme, space, status }) => `${scheme} ${space} ${status}`)).toEqual([
    "gauge p2p1 failed",
    "mac-rk3 mac finished",
    "own mac finished",
  ])
  expect(runs[0].failure).toContain("not variational")
  expect(reference).toMatchObject({ scheme: "mac-rk3", cells: [32, 32], steps: 40 })
  const [coarse, fine] = runs[1].levels.map(({ errors }) => errors.velocity)
  expect([fine, coarse / fine > 3]).toEqual([runs[1].errors.velocity, true])
  expect(Object.keys(runs[1].monitors)).toEqual(["centre"])
  expect(JSON.parse(readFileSync(join(folder, "out", "comparison.json"), "utf8")).runs).toEqual(runs)
  expect(blocksIn(join(folder, "out", "comparison.html"), "panels")[0].panels).toHaveLength(2)
})

it.each([
  ["compare flow.ts", "No scheme is named"],
  ["compare flow.ts --scheme chorin --scheme van-kam", 'Did you mean "van-kan"'],
  ["analyze chorin --dt fast", "must be a positive number"],
  ["playground --port 70000", "from 0 to 65535"],
])("leray %s is refused, and writes nothing", async (line, message) => {
  const folder = scratch()
  configure(folder)
  const { code, stderr } = await leray(folder, line)
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)])
  expect(readdirSync(folder)).toEqual(["flow.ts"])
})
