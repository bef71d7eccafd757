import { describe, expect, test } from "vitest"
import { cellCount, cellMap, centreOf, childrenOf, entities, lagrange, meshProbes } from "../src/index.ts"
import { neighbours, referenceCells, refine } from "../src/index.ts"
import { imagesIn, mixed, random, ring, shapes, unitBox } from "./support.ts"

describe.each(shapes)("refining %j cells with the cut %s", (cells, cut) => {
  const coarse = ring(cells, cut, true)
  const fine = refine(coarse)
  const reference = referenceCells[coarse.blocks[0].shape]
  const children = childrenOf(reference)

  test("keeps the parents, their vertices, their orientation and their curved maps", () => {
    const [block] = fine.blocks
    expect(fine.parent).toBe(coarse)
    expect(cellCount(block)).toBe(2 ** cells.length * cellCount(coarse.blocks[0]))
    expect(fine.points.subarray(0, coarse.points.length)).toEqual(coarse.points)
    const { nodes } = lagrange(reference, 2)
    const points = Float64Array.from(nodes.flatMap((node) => node.point))
    const pieces = { ...coarse, points, blocks: [{ shape: block.shape, vertices: Int32Array.from(children.flat()) }] }
    const map = cellMap(fine, block)
    const centre = map.tabulate([centreOf(reference)])
    for (let cell = 0; cell < cellCount(block); cell += 5) {
      const xi = [cells.map(() => random() / 3)]
      const [expected] = imagesIn(coarse, block.parents![cell], imagesIn(pieces, cell % children.length, xi))
      imagesIn(fine, cell, xi)[0].forEach((x, axis) => expect(x).toBeCloseTo(expected[axis], 13))
      map.moveTo(cell)
      expect(map.differentiate(centre, 0)).toBeGreaterThan(0)
      const vertex = block.vertices[cell * reference.vertices.length]
      expect(fine.points[vertex * cells.length]).toBeCloseTo(map.nodes[0], 13)
    }
  })

  test("conforms, and keeps each side where it was", () => {
    const facets = reference.entities[cells.length - 1].length
    const [beyond] = neighbours(fine)
    const groups = Object.values(fine.sides).flat()
    const named = groups.flatMap((group) => Array.from(group.cells, (cell) => cell * facets + group.facet))
    expect(named.sort((a, b) => a - b)).toEqual([...beyond.keys()].filter((at) => beyond[at] < 0))
    for (const { point } of meshProbes(fine, 50, fine.sides["0true"])) {
      expect(Math.hypot(point[0], point[1])).toBeCloseTo(2, 3)
    }
  })

  test("keeps a torus a torus", () => {
    const counts = cells.map(() => 2)
    const torus = refine(refine(unitBox(counts, cut, [true, true, true])))
    // Five tetrahedra leave the centres of the cubes out.
    expect(entities(torus, 0).count).toBe(cut === "five" ? 432 : 8 ** cells.length)
    expect(neighbours(torus)[0]).not.toContain(-1)
  })
})

test("tetrahedra fall into three shapes, however often they are cut", () => {
  const points = Float64Array.of(0, 0, 0, 1, 0.1, 0, 0.3, 0.8, 0.1, 0.2, 0.4, 1.3)
  const blocks = [{ shape: "tetrahedron", vertices: Int32Array.of(0, 1, 2, 3) }] as const
  const mesh = refine(refine(refine({ dimension: 3, points, blocks, sides: {}, periodic: [] })))
  const { vertices } = mesh.blocks[0]
  const kinds = Array.from({ length: 512 }, (_, cell) => {
    const at = (k: number, axis: number): number => mesh.points[3 * vertices[4 * cell + k] + axis]
    const edges = referenceCells.tetrahedron.entities[1]
    const lengths = edges.map(([a, b]) => Math.hypot(...[0, 1, 2].map((axis) => at(a, axis) - at(b, axis))))
    return String(lengths.map((length) => length.toFixed(9)).sort())
  })
  expect(new Set(kinds).size).toBe(3)
})

test("a mixed mesh stays conforming", () => {
  const mesh = mixed
  const fine = refine(mesh)
  expect(fine.points.length / 2).toBe(12)
  expect([...fine.blocks[1].parents!]).toEqual([1, 1, 1, 1])
  expect(neighbours(fine).flatMap((list) => [...list].filter((cell) => cell < 0))).toHaveLength(10)
})
