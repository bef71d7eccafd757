import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { basename, join } from "node:path"
import type { Summary } from "@leray/core"
import { planResults } from "@leray/io"
import { afterEach, beforeEach, expect, test } from "vitest"
import { numberedFields, planeMesh } from "./samples.ts"

let parent: string
beforeEach(() => void (parent = mkdtempSync(join(tmpdir(), "leray-results-"))))
afterEach(() => rmSync(parent, { recursive: true }))

const read = (...path: string[]): string => readFileSync(join(...path), "utf8")
const summary: Summary = {
  status: "finished",
  scheme: "chorin",
  space: "mac",
  steps: 3,
  time: 0.3,
  secondsPerStep: 1e-3,
  maxDivergence: 0,
  monitors: { centre: [1, 2] },
}

test("the default folder takes the number after the highest, and only when it is opened", () => {
  const plan = planResults({ name: "cavity", parent })
  expect(readdirSync(parent)).toEqual([])
  const next = (): string => {
    const folder = plan.open()
    folder.close()
    return basename(folder.path)
  }
  expect([next(), next()]).toEqual(["cavity-001", "cavity-002"])
  mkdirSync(join(parent, "cavity-041"))
  mkdirSync(join(parent, "cavity-100-001"))
  expect(next()).toBe("cavity-042")
})

test("results are replaced only when asked, and other files stay", () => {
  const out = join(parent, "a folder", "é")
  const first = planResults({ name: "run", out }).open()
  first.addFields(numberedFields(planeMesh, 2, 8))
  first.writePicture(Uint8Array.of(1))
  first.writeSummary(summary)
  first.close()
  writeFileSync(join(out, "notes.txt"), "mine")
  writeFileSync(join(out, "fields-best.vtu"), "mine")
  expect(() => planResults({ name: "run", out })).toThrow(/already holds results.*--overwrite/)

  const plan = planResults({ name: "run", out, overwrite: true })
  expect(JSON.parse(read(out, "summary.json"))).toEqual(summary)
  const second = plan.open()
  second.begin()
  second.close()
  expect(readdirSync(out).sort()).toEqual(["fields-best.vtu", "fields.pvd", "monitors.csv", "notes.txt"])
  expect(read(out, "monitors.csv")).toBe("time\n")
})

test("a run that goes on leaves no summary or picture of its earlier end, even if it is killed", () => {
  const out = join(parent, "run")
  const first = planResults({ name: "run", out }).open()
  first.addReadings(0.3, {})
  first.writePicture(Uint8Array.of(1))
  first.writePicture(Uint8Array.of(1), "scalars")
  first.writeSummary(summary)
  first.close()
  for (const name of ["checkpoint.leray", "report.html", "diagram-notes.txt"]) writeFileSync(join(out, name), "kept")

  const second = planResults({ name: "run", out, resume: true }).open()
  expect(JSON.parse(read(out, "summary.json"))).toEqual(summary)
  second.begin({ time: 0.3, steps: 3, hasFrame: false })
  second.close()
  const left = ["checkpoint.leray", "diagram-notes.txt", "fields.pvd", "monitors.csv", "report.html"]
  expect(readdirSync(out).sort()).toEqual(left)
})

test("a file in the place of a folder is bad input, and a folder that vanishes is an output error", () => {
  writeFileSync(join(parent, "file"), "")
  expect(() => planResults({ name: "run", out: join(parent, "file", "inner") })).toThrow(/file is a file/)
  const folder = planResults({ name: "run", parent }).open()
  folder.close()
  rmSync(folder.path, { recursive: true })
  expect(() => folder.writeSummary(summary)).toThrow(/Cannot write .*summary.json: its folder does not exist/)
})

test("monitors are on disk row by row, with every digit, and their names stay text", () => {
  const folder = planResults({ name: "run", parent }).open()
  const readings = { centre: [1 / 3, -2e-30], bubble: { volume: 3, centroid: [4, 5, 6] }, "=1+1": 7, 'a,"b"': 8 }
  folder.addReadings(0.1, readings)
  expect(read(folder.path, "monitors.csv").split("\n")).toEqual([
    `time,centre.x,centre.y,bubble.volume,bubble.centroid.x,bubble.centroid.y,bubble.centroid.z,'=1+1,"a,""b"""`,
    "0.1,0.3333333333333333,-2e-30,3,4,5,6,7,8",
    "",
  ])
  folder.close()
})

test("fields.pvd is whole after every frame, and lists each time once", () => {
  const folder = planResults({ name: "run", parent }).open()
  for (const time of [0, 0.5, 0.5]) {
    folder.addFields(numberedFields(planeMesh, 2, 8, time))
    expect(read(folder.path, "fields.pvd")).toMatch(/\/>\n {2}<\/Collection>\n<\/VTKFile>\n$/)
  }
  folder.close()
  expect(read(folder.path, "fields.pvd").match(/<DataSet .*\/>/g)).toEqual([
    `<DataSet timestep="0" part="0" file="fields-000000.vtu"/>`,
    `<DataSet timestep="0.5" part="0" file="fields-000001.vtu"/>`,
  ])
  expect(readdirSync(folder.path).filter((name) => name.endsWith(".vtu"))).toHaveLength(2)
})
