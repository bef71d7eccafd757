import { execFileSync } from "node:child_process"
import { fileURLToPath } from "node:url"
import { serialize } from "node:v8"
import { describe, expect, test } from "vitest"
import { evaluator, finder, lagrange, locator, referenceCells, tabulator } from "../src/index.ts"
import { imagesIn, random, ring, shapes, unitBox } from "./support.ts"

describe.each(shapes)("on %j cells with the cut %s", (cells, cut) => {
  const polar = (radius: number, angle: number): number[] =>
    [radius * Math.cos(angle), radius * Math.sin(angle), random()].slice(0, cells.length)

  test("the nearest place to a point outside a box is the point, clamped", () => {
    const mesh = unitBox(cells, cut)
    const search = finder(mesh)
    for (let k = 0; k < 60; k++) {
      const point = cells.map(() => 3 * random() - 1)
      const clamped = point.map((x) => Math.min(1, Math.max(0, x)))
      expect(search.findNearest(point, k % 12)).toBe(true)
      expect(search.distance).toBeCloseTo(Math.hypot(...point.map((x, axis) => x - clamped[axis])), 10)
      const [place] = imagesIn(mesh, search.cell, [[...search.reference]])
      place.forEach((x, axis) => expect(x).toBeCloseTo(clamped[axis], 7))
    }
    expect(search.findNearest([2, 2, 2], -1, 1)).toBe(false)
    expect(search.findNearest([NaN, 0, 0])).toBe(false)
  })

  test("the nearest place on a curved side lies along the radius", () => {
    const search = finder(ring(cells, cut, true))
    for (let k = 0; k < 40; k++) {
      search.findNearest(polar(k % 2 === 0 ? 0.9 : 2.1, 1.5 * random()))
      expect(search.distance).toBeCloseTo(0.1, 3)
    }
  })

  test.each([false, true])("points of the true circles are inside, with curved cells: %s", (curved) => {
    const locate = locator(ring(cells, cut, curved))
    for (let k = 0; k < 40; k++) {
      const angle = (random() * Math.PI) / 2
      for (const radius of [1, 1.5, 2]) expect(locate(polar(radius, angle))).toBeDefined()
      for (const radius of curved ? [0.98, 2.02] : [0.9, 2.2]) expect(locate(polar(radius, angle))).toBeUndefined()
    }
    expect(locate(polar(1.5, -1e-6))).toBeUndefined()
  })
})

test("a point on the boundary of a small mesh far from the origin is inside", () => {
  const mesh = unitBox([4, 4], "diagonal")
  const locate = locator({ ...mesh, points: mesh.points.map((x) => 1e6 + 1e-3 * x) })
  expect(locate([1e6 - 2e-10, 1e6 + 5e-4])).toBeDefined()
  expect(locate([1e6 - 1e-6, 1e6 + 5e-4])).toBeUndefined()
})

test("a search allocates nothing", () => {
  const points = Array.from({ length: 1000 }, () => Float64Array.of(2 * random(), 2 * random()))
  const input = serialize({ mesh: ring([8, 24], "diagonal", true), points })
  const script = fileURLToPath(new URL("bytes-per-search.mjs", import.meta.url))
  const flags = [
    "--expose-gc",
    "--min-semi-space-size=128",
    "--max-semi-space-size=128",
    "--no-concurrent-recompilation",
  ]
  expect(JSON.parse(execFileSync(process.execPath, [...flags, script], { input, encoding: "utf8" }))).toBeLessThan(8)
})

test.each(Object.values(referenceCells))("on the $shape, an evaluator agrees with the tables", (cell) => {
  const basis = lagrange(cell, 2)
  const point = cell.vertices[0].map(random)
  const table = tabulator(basis)([point])
  const { values, gradients, moveTo } = evaluator(basis)
  moveTo(point)
  table.values.forEach((value, k) => expect(values[k]).toBeCloseTo(value, 12))
  table.gradients.forEach((slope, k) => expect(gradients[k]).toBeCloseTo(slope, 12))
})
