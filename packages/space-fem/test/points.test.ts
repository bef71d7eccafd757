import { makeArena } from "@leray/kernels"
import { cellMap, lagrange, referenceCells, tabulator } from "@leray/mesh"
import { expect, test } from "vitest"
import { pointsModule } from "../src/generated/points.ts"
import { integration } from "../src/integration.ts"
import { makeLaplacians } from "../src/points/laplacian.ts"

const arena = makeArena()
const kernels = arena.kernels(pointsModule)
const [groups, points] = [3, 5]
let seed = 0
const irregular = (length: number) =>
  arena
    .vector(length)
    .fill(0)
    .map(() => Math.sin((++seed) ** 2))
const stored = (values: ArrayLike<number>) => {
  const vector = arena.vector(values.length)
  vector.set(values)
  return vector
}
const table = (count: number) => stored(irregular(groups * points * count))
const even = (count: number) => count + (count % 2)
const range = (count: number) => [...Array(count).keys()]
const sum = (count: number, term: (k: number) => number) => range(count).reduce((total, k) => total + term(k), 0)
const expectClose = (actual, expected) => expected.forEach((value, k) => expect(actual[k]).toBeCloseTo(value, 12))

test.each([
  [3, 4],
  [4, 3],
])("products of %i and %i functions are added at their slots", (rows, columns) => {
  const [tests, trials, weights, scales] = [table(even(rows)), table(even(columns)), table(1), table(1)]
  const slots = arena.indices(groups * rows * columns)
  slots.set(range(slots.length).map((k) => (7 * k) % 11))
  const values = arena.vector(11)
  const expected = Array(11).fill(0)
  slots.forEach((slot, k) => {
    const [g, i, j] = [Math.floor(k / (rows * columns)), Math.floor(k / columns) % rows, k % columns]
    const product = (q) => weights[q] * tests[q * even(rows) + i] * trials[q * even(columns) + j]
    expected[slot] += scales[g] * sum(points, (q) => product(g * points + q))
  })
  const runs = arena.indices(4)
  runs.set([1, groups, 0, 1])
  const addresses = [values, slots, tests, trials, weights, scales].map((it) => it.byteOffset)
  kernels.addProducts(...addresses, points, rows, columns, runs.byteOffset, arena.vector(points).byteOffset, 0, 2)
  expectClose(values, expected)
})

test("slopes are added times the carrier at each point", () => {
  const [out, slopes, basis, field] = [table(6), table(6), table(4), table(1)]
  const nodes = arena.indices(groups * 3)
  nodes.set(range(nodes.length).map((k) => (3 * k) % 7))
  const speed = (q) => sum(3, (k) => basis[4 * q + k] * field[2 * nodes[3 * Math.floor(q / points) + k]])
  const expected = [...out].map((value, at) => value + speed(Math.floor(at / 6)) * slopes[at])
  kernels.addCarried(...[out, slopes, basis, nodes, field].map((it) => it.byteOffset), points, 3, 6, 2, 0, groups)
  expectClose(out, expected)
})

test("modes are removed one after the other", () => {
  const [values, modes, weights] = [table(4), table(2), table(1)]
  const expected = [...values]
  for (const m of range(groups * 2)) {
    const first = Math.floor(m / 2) * points
    for (const j of range(4)) {
      const part = sum(points, (q) => weights[first + q] * modes[m * points + q] * expected[4 * (first + q) + j])
      for (const q of range(points)) expected[4 * (first + q) + j] -= part * modes[m * points + q]
    }
  }
  const addresses = [values, modes, weights].map((it) => it.byteOffset)
  kernels.removeModes(...addresses, points, 2, 4, arena.vector(points).byteOffset, 0, groups)
  expectClose(values, expected)
})

test("the Laplacian of a quadratic is exact on a cell that is no parallelogram", () => {
  const block = { shape: "quadrilateral", vertices: Int32Array.of(0, 1, 2, 3) } as const
  const mesh = {
    dimension: 2,
    points: Float64Array.of(0, 0, 1, 0.1, 1.4, 1.3, -0.2, 0.7),
    blocks: [block],
    sides: {},
    periodic: [],
  }
  const basis = lagrange(referenceCells.quadrilateral, 2)
  const map = cellMap(mesh, block)
  const corners = tabulator(lagrange(basis.cell, 1))(basis.nodes.map((node) => node.point))
  const place = new Float64Array(2)
  map.moveTo(0)
  const field = range(9).map((node) => {
    map.place(corners, node, place, 0)
    return 2 * place[0] ** 2 + 3 * place[0] * place[1] + 5 * place[1] ** 2 + place[0]
  })
  const rule = { points: [[0.3, 0.8]], weights: [1] }
  const at = integration(mesh, { block: 0 }, rule)
  const { gradients } = at.shapes(basis, true)
  at.forEachCell(() => {})
  const laplacians = makeLaplacians(mesh, 0, basis, rule.points)(0, gradients)
  expect(sum(9, (node) => laplacians[node] * field[node])).toBeCloseTo(14, 10)
})
