import { mkdtempSync, readFileSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import type { Fields } from "@leray/core"
import { writeVtk } from "@leray/io"
import { afterAll, expect, test } from "vitest"
import { lines, numberedFields, planeMesh, solidMesh } from "./samples.ts"

const folder = mkdtempSync(join(tmpdir(), "leray-vtk-"))
afterAll(() => rmSync(folder, { recursive: true }))

/** Writes fields, and reads them back by the rules of the format. */
function roundTrip(fields: Fields) {
  const [path] = writeVtk(join(folder, "frame"), fields)
  const bytes = readFileSync(path)
  const start = bytes.indexOf("_", bytes.indexOf(`<AppendedData encoding="raw">`)) + 1
  const xml = bytes.toString("utf8", 0, start)
  const arrays: Record<string, number[]> = {}
  let end = start
  for (const [, type, name, offset] of xml.matchAll(/<DataArray type="(\w+)" Name="(\w+)".* offset="(\d+)"/g)) {
    const first = start + Number(offset) + 8
    const last = first + Number(bytes.readBigUInt64LE(first - 8))
    const View = { Float64: Float64Array, Int32: Int32Array, UInt8: Uint8Array }[type]!
    arrays[name] = [...new View(Uint8Array.from(bytes.subarray(first, last)).buffer)]
    end = Math.max(end, last)
  }
  expect(bytes.toString("utf8", end)).toBe("\n</AppendedData>\n</VTKFile>\n")
  expect(xml).toContain(`Name="velocity" NumberOfComponents="3"`)
  expect(arrays.pressure).toEqual([...fields.pressure.values])
  expect(arrays.vorticity).toEqual([...fields.vorticity.values])
  expect(arrays.TimeValue).toEqual([fields.time])
  return { path, xml, arrays }
}

test("a 2D grid has cell data, and a third component of zero", () => {
  const fields = numberedFields({ kind: "grid", coordinates: lines.slice(0, 2), location: "cells" }, 2, 6)
  const { path, xml, arrays } = roundTrip(fields)
  expect(path).toMatch(/\.vtr$/)
  expect(xml).toContain(`<RectilinearGrid WholeExtent="0 3 0 2 0 0">`)
  expect(xml).toContain("<CellData")
  expect([arrays.x, arrays.y, arrays.z]).toEqual([[0, 0.1, 0.5, 1], [-1, 0, 2], [0]])
  expect(arrays.velocity).toEqual([0, 1, 2, 3, 4, 5].flatMap((i) => [(2 * i + 1) / 3, (2 * i + 2) / 3, 0]))
})

test("a 3D grid may have point data", () => {
  const fields = numberedFields({ kind: "grid", coordinates: lines, location: "points" }, 3, 36)
  const { xml, arrays } = roundTrip(fields)
  expect(xml).toContain(`<Piece Extent="0 3 0 2 0 2">`)
  expect(xml).toContain("<PointData")
  expect(arrays.z).toEqual([3, 4, 6])
  expect(arrays.velocity).toEqual([...fields.velocity.values])
})

test("a 2D mesh may mix shapes", () => {
  const { path, xml, arrays } = roundTrip(numberedFields(planeMesh, 2, 8))
  expect(path).toMatch(/\.vtu$/)
  expect(xml).toContain(`NumberOfPoints="8" NumberOfCells="2"`)
  expect(arrays.points.slice(0, 9)).toEqual([0, 0, 0, 1, 0, 0, 0, 1, 0])
  expect(arrays.connectivity).toEqual([0, 1, 2, 3, 4, 5, 6, 0, 2, 7])
  expect(arrays.offsets).toEqual([6, 10])
  expect(arrays.types).toEqual([22, 9])
  expect(arrays.velocity).toHaveLength(24)
})

test("a 3D mesh keeps its points", () => {
  const { arrays } = roundTrip(numberedFields(solidMesh, 3, 5))
  expect(arrays.points.slice(9)).toEqual([0, 0, 1, 1, 1, 1])
  expect(arrays.offsets).toEqual([4, 8])
  expect(arrays.types).toEqual([10, 10])
})
