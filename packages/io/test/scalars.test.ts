import { mkdtempSync, readFileSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { writeVtk } from "@leray/io"
import { expect, onTestFinished, test } from "vitest"
import { lines, numberedFields } from "./samples.ts"

test.each([
  ["transport", false],
  ["navier-stokes", true],
] as const)("writes the scalars of a %s flow", (equations, hasPressure) => {
  const folder = mkdtempSync(join(tmpdir(), "leray-scalars-"))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const fields = numberedFields({ kind: "grid", location: "points", coordinates: lines.slice(0, 2) }, 2, 12)
  const values = fields.pressure.values.map((_, i) => 300 + i)
  const scalars = { T: { ...fields.pressure, values } }
  const bytes = readFileSync(writeVtk(join(folder, "frame"), { ...fields, equations, scalars })[0])
  const start = bytes.indexOf("_", bytes.indexOf(`<AppendedData encoding="raw">`)) + 1
  const xml = bytes.toString("utf8", 0, start)
  const first = start + 8 + Number(/Name="T" .* offset="(\d+)"/.exec(xml)![1])
  expect(values.map((_, i) => bytes.readDoubleLE(first + 8 * i))).toEqual(values)
  expect(xml.includes('Name="pressure"')).toBe(hasPressure)
})
