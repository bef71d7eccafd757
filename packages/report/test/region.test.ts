import { Domain, type Fields, type Mesh } from "@leray/core"
import { expect, test } from "vitest"
import { flowFigure } from "../src/figure.ts"
import { planeOf, regionOf } from "../src/region.ts"
import { sampleSlice } from "../src/slice.ts"
import { streamlines } from "../src/streamlines.ts"
import { fieldsOf } from "./samples.ts"

/** Three by three unit squares without the middle one; in 3D, extruded along z by `depth`. */
function frame(depth?: number): Domain {
  const layers = depth === undefined ? [[]] : [[0], [depth]]
  const points = layers.flatMap((z) => Array.from({ length: 16 }, (_, k) => [k % 4, k >> 2, ...z]).flat())
  const cells = [0, 1, 2, 4, 6, 8, 9, 10].flatMap((k) =>
    layers.flatMap((_, layer) => [0, 1, 5, 4].map((corner) => 16 * layer + k + corner)),
  )
  const blocks: Mesh["blocks"] = [{ shape: depth ? "hexahedron" : "quadrilateral", vertices: Int32Array.from(cells) }]
  return Domain.mesh({ dimension: depth ? 3 : 2, points: Float64Array.from(points), blocks, sides: {}, periodic: [] })
}

const uniform = (domain: Domain): Fields => ({ ...fieldsOf({ size: [1, 1], cells: [1, 1] }, () => [1, 0, 0]), domain })

function filled(domain: Domain): number {
  const { holds } = regionOf(domain, 90, 90)
  return Array.from({ length: 8100 }, (_, k) => holds(k % 90, Math.floor(k / 90))).filter(Boolean).length / 8100
}

test("a hole is left out, in 2D and in a cut of a 3D mesh", () => {
  expect([frame(), frame(1), frame(20)].map(filled)).toEqual([8 / 9, 8 / 9, 2 / 3])
  expect(planeOf(frame(1))).toMatchObject({ across: 0, up: 1, cut: { axis: 2, at: 0.5 } })
  expect(planeOf(frame(20))).toMatchObject({ across: 2, up: 0, cut: { axis: 1, at: 1.5 } })
})

test("values hold up to a wall, and streamlines stop there", () => {
  const slice = sampleSlice(uniform(frame()), 301, 301)
  expect(slice.speed(100.2, 150)).toBeCloseTo(1, 12)
  const level = streamlines(slice, 20)
    .flat()
    .filter(([, y]) => Math.abs(y - 150) < 45)
  const gap = Math.min(...level.map(([x]) => Math.abs(x - 150.5) - 50))
  expect(gap).toBeGreaterThan(0)
  expect(gap).toBeLessThan(5)
})

test("a domain that is too thin to see is stretched, directions included, and the caption says so", () => {
  const fields = fieldsOf({ size: [1000, 1], cells: [8, 8] }, () => [1, 0.001])
  expect(flowFigure(fields, "slot")).toContain("y stretched 50 times")
  const slice = sampleSlice(fields, 1800, 90)
  expect(slice.downward(9, 9) / slice.rightward(9, 9)).toBeCloseTo(-90 / 1800, 12)
})
