// Results of format 1, as the first release wrote them, must serve every later one.

import { cpSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { readMonitorTable } from "@leray/io"
import { pageIn } from "@leray/report"
import { chooseScheme } from "@leray/schemes"
import { describe, expect, it } from "vitest"
import { Flow } from "leray"
import { unpackFrame } from "../../packages/report/src/page/packing.ts"
import { distance } from "../support/runs.ts"
import { samples } from "./samples.ts"
import { runInto, scratch, timesIn } from "./support.ts"

const kept = (...names) => join(fileURLToPath(new URL("format-1", import.meta.url)), ...names)
const summaryIn = (folder) => JSON.parse(readFileSync(join(folder, "summary.json"), "utf8"))
const withScheme = (simulation) => ({ ...simulation, scheme: chooseScheme(simulation, {}) })
const numbersIn = (folder) =>
  [...readMonitorTable(join(folder, "monitors.csv"))].flatMap(([time, row]) => [time, ...row.map(([, it]) => it)])
const valuesOf = ({ velocity, pressure, fraction, scalars, averages }) =>
  [velocity, pressure, fraction, scalars.T, averages?.velocity, averages?.scalars.T].flatMap((it) => [
    ...(it?.values ?? []),
  ])

/** The path and the type of each value. */
const keysOf = (value, path = "") =>
  typeof value === "object"
    ? Object.entries(value).flatMap(([key, inner]) => keysOf(inner, `${path}.${key}`))
    : [`${path}: ${typeof value}`]

describe.each(Object.keys(samples))("the kept results of %s", (name) => {
  it("resume to those of a whole run, and their summary has lost no key", async () => {
    const [resumed, whole] = [scratch(), scratch()]
    cpSync(kept(name), resumed, { recursive: true })
    const own = await runInto(resumed, withScheme(samples[name](1)), { resume: true })
    const expected = await runInto(whole, withScheme(samples[name](0)))
    expect(own.summary.warnings).toEqual(expected.summary.warnings)
    expect(distance(valuesOf(own.fields), valuesOf(expected.fields))).toBeLessThan(1e-7)
    expect(distance(numbersIn(resumed), numbersIn(whole))).toBeLessThan(1e-7)
    expect(timesIn(resumed).frames).toEqual(timesIn(whole).frames)
    expect(keysOf(summaryIn(resumed))).toEqual(expect.arrayContaining(keysOf(summaryIn(kept(name)))))
  })

  it("start a new run", () => {
    const { initial } = Flow.startFrom(samples[name](1).flow, kept(name))
    const { centre } = summaryIn(kept(name)).monitors
    // A frame of a grid holds the means of its cells.
    expect(distance(initial({ x: 0.5, y: 0.8, z: 0, t: 0 }), centre)).toBeLessThan(0.2 * Math.hypot(...centre))
  })
})

it("the frames of a kept report are read, and those of another format are passed over", () => {
  const html = readFileSync(kept("report-data.txt"), "utf8")
  const [{ frames }] = pageIn(html).sections.flatMap(({ blocks }) => blocks.filter(({ kind }) => kind === "film"))
  const [{ velocity }] = unpackFrame(frames.at(-1)).planes
  expect(frames.at(-1).time).toBe(0.1)
  // It is of a uniform stream [1, 0.5].
  expect(velocity.slice(0, 2).map((values) => [...new Set(values)])).toEqual([[1], [0.5]])
  expect(pageIn(html.replace('"format":1', '"format":2'))).toBeUndefined()
})
