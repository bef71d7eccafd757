import { describe, expect, test } from "vitest"
import { cellCount, cellMap, centreOf, entities, lagrange, locator } from "../src/index.ts"
import { neighbours, referenceCells, tabulator, type BoxCut, type Mesh } from "../src/index.ts"
import { mixed, random, unitBox } from "./support.ts"

function euler(mesh: Mesh): number {
  const dimensions = [0, 1, 2, 3].slice(0, mesh.dimension + 1)
  return dimensions.reduce((sum, dimension) => sum + (-1) ** dimension * entities(mesh, dimension).count, 0)
}

/** Locates a point, maps it back, and gives the number of boxes searched. */
function roundTrip(mesh: Mesh, locate: ReturnType<typeof locator>, point: number[]): number {
  const found = locate(point)!
  const map = cellMap(mesh, mesh.blocks[found.block])
  const image = new Float64Array(mesh.dimension)
  map.moveTo(found.cell)
  map.place(map.tabulate([found.reference]), 0, image, 0)
  point.forEach((x, axis) => expect(image[axis]).toBeCloseTo(x, 12))
  return found.visited
}

const cuts = [undefined, "diagonal", "antidiagonal", "alternating"] as const
const boxes: [number[], BoxCut | undefined][] = [
  ...cuts.flatMap((cut): typeof boxes => [
    [[3, 4], cut],
    [[3, 2, 4], cut],
  ]),
  [[3, 4], "cross"],
  [[3, 2, 4], "five"],
]

describe.each(boxes)("a box of %j cells with the cut %s", (cells, cut) => {
  const mesh = unitBox(cells, cut)
  const [block] = mesh.blocks
  const reference = referenceCells[block.shape]

  test("is filled by cells of positive orientation", () => {
    const map = cellMap(mesh, block)
    const table = map.tabulate([centreOf(reference)])
    const determinants = Array.from({ length: cellCount(block) }, (_, cell) => {
      map.moveTo(cell)
      return map.differentiate(table, 0)
    })
    expect(map.affine).toBe(true)
    expect(Math.min(...determinants)).toBeGreaterThan(0)
    expect(determinants.reduce((sum, it) => sum + it)).toBeCloseTo(cut ? [2, 6][cells.length - 2] : 1, 12)
  })

  test("has neighbours everywhere but on its sides", () => {
    const [beyond] = neighbours(mesh)
    const facets = reference.entities[mesh.dimension - 1].length
    const groups = Object.values(mesh.sides).flat()
    const named = groups.flatMap((group) => Array.from(group.cells, (cell) => cell * facets + group.facet))
    expect(named.sort((a, b) => a - b)).toEqual([...beyond.keys()].filter((at) => beyond[at] < 0))
    beyond.forEach((other, at) => {
      if (other >= 0) expect(beyond.subarray(other * facets, (other + 1) * facets)).toContain(Math.floor(at / facets))
    })
    expect(euler(mesh)).toBe(1)
  })

  test.each(cut === "five" ? [2, 4] : [1, 2, 3])("is a torus when periodic with %i cells along each axis", (count) => {
    const counts = cells.map(() => count)
    const torus = unitBox(counts, cut, [true, true, true])
    expect(euler(torus)).toBe(0)
    expect(entities(torus, 0).count).toBe(count ** cells.length * (cut === "cross" ? 2 : 1))
    expect(neighbours(torus)[0]).not.toContain(-1)
  })

  test("locates points inside and on the boundary, and none outside", () => {
    const locate = locator(mesh)
    for (let k = 0; k < 20; k++) roundTrip(mesh, locate, cells.map(random))
    for (const corner of referenceCells.hexahedron.vertices) roundTrip(mesh, locate, corner.slice(0, cells.length))
    expect(locate(cells.map(() => 1.001))).toBeUndefined()
    expect(locate(cells.map(() => NaN))).toBeUndefined()
  })
})

test("the default cut runs from lower left to upper right, and the antidiagonal the other way", () => {
  const shared = (cut: BoxCut): number[] => {
    const { vertices } = unitBox([1, 1], cut).blocks[0]
    return [...vertices.subarray(0, 3)].filter((vertex) => vertices.subarray(3).includes(vertex)).sort()
  }
  expect(shared("diagonal")).toEqual([0, 3])
  expect(shared("antidiagonal")).toEqual([1, 2])
})

test("a search grows with the logarithm of the number of cells", () => {
  for (const count of [8, 32, 128]) {
    const mesh = unitBox([count, count], "diagonal")
    const locate = locator(mesh)
    const visits = Array.from({ length: 40 }, () => roundTrip(mesh, locate, [random(), random()]))
    expect(Math.max(...visits)).toBeLessThan(4 * Math.log2(2 * count * count))
  }
})

test("a mixed mesh shares its edges, and points are found in a trapezium", () => {
  const mesh = mixed
  expect(entities(mesh, 1).count).toBe(6)
  expect(neighbours(mesh)).toEqual([Int32Array.of(-1, 1, -1, -1), Int32Array.of(-1, -1, 0)])
  expect(cellMap(mesh, mesh.blocks[0]).affine).toBe(false)
  roundTrip(mesh, locator(mesh), [0.7, 1.6])
  roundTrip(mesh, locator(mesh), [1.2, 0.5])
  expect(locator(mesh)([0.1, 1.9])).toBeUndefined()
})

test("points are found in the bulge of a curved cell", () => {
  const curved = Float64Array.of(0, 0, 1, 0, 0, 1, 0.5, 0, Math.SQRT1_2, Math.SQRT1_2, 0, 0.5)
  const blocks = [{ shape: "triangle", vertices: Int32Array.of(0, 1, 2), curved }] as const
  const mesh: Mesh = { dimension: 2, points: curved.slice(0, 6), blocks, sides: {}, periodic: [] }
  roundTrip(mesh, locator(mesh), [0.7, 0.7])
  expect(locator(mesh)([0.72, 0.72])).toBeUndefined()
})

describe.each(Object.values(referenceCells))("on the $shape", (cell) => {
  test.each([1, 2] as const)("the Lagrange basis of degree %i is nodal, and sums to one", (degree) => {
    const basis = lagrange(cell, degree)
    const count = basis.nodes.length
    const tabulate = tabulator(basis)
    const atNodes = tabulate(basis.nodes.map((node) => node.point)).values
    atNodes.forEach((value, k) => expect(value).toBeCloseTo(Number(k % (count + 1) === 0), 12))

    const point = cell.vertices[0].map(() => random() / 3)
    const { values, gradients } = tabulate([point])
    expect(values.reduce((sum, it) => sum + it)).toBeCloseTo(1, 12)
    point.forEach((x, axis) => {
      const near = tabulate([point.with(axis, x + 0.01), point.with(axis, x - 0.01)]).values
      values.forEach((_, i) =>
        expect(gradients[i * cell.dimension + axis]).toBeCloseTo((near[i] - near[count + i]) / 0.02, 10),
      )
    })
  })
})
