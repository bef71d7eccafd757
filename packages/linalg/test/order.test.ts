import { makeArena } from "@leray/kernels"
import { analyze, matrixFromTriplets, type SparseMatrix } from "@leray/linalg"
import { afterAll, describe, expect, test } from "vitest"
import { eliminationOf } from "../src/direct/tree.ts"
import { coreOf } from "../src/order/core.ts"
import { nestedDissection } from "../src/order/dissection.ts"
import { graphOf, type Graph } from "../src/order/graph.ts"
import { levelDissection } from "../src/order/levels.ts"
import { minimumDegree } from "../src/order/minimum-degree.ts"
import { gridLaplacian, quadraticPattern, randomNumbers } from "./matrices.ts"

const arena = makeArena()
afterAll(() => arena.release())

function graphWith(size: number, links: number, link: (k: number) => readonly [number, number]): Graph {
  const pairs = Array.from({ length: links }, (_, k) => link(k))
  const row = pairs.flat()
  const column = pairs.flatMap(([i, j]) => [j, i])
  return graphOf(matrixFromTriplets(arena, { rows: size, columns: size }, { row, column, value: row }))
}

/** The entries in each column of the factor, by eliminating on sets. */
function plainCounts({ start, neighbour }: Graph, order: Int32Array): number[] {
  const sets = Array.from(order, (_, v) => new Set(neighbour.subarray(start[v], start[v + 1])))
  return Array.from(order, (v) => {
    for (const a of sets[v]) {
      for (const b of sets[v]) sets[a].add(b)
      sets[a].delete(a)
      sets[a].delete(v)
    }
    return sets[v].size + 1
  })
}

const fillOf = (graph: Graph, order: Int32Array): number =>
  eliminationOf(graph, order).counts.reduce((sum, count) => sum + count, 0)

const random = randomNumbers(3)
const below = (count: number): number => Math.floor(Math.abs(random()) * count)

function coreFirst(graph: Graph): Int32Array {
  const core = coreOf(graph)
  return core.expand(minimumDegree(core))
}

describe.each([minimumDegree, nestedDissection, levelDissection, coreFirst])("%o", (orderOf) => {
  test.each([
    { name: "no vertices", graph: graphWith(0, 0, () => [0, 0]) },
    { name: "no edges", graph: graphWith(300, 0, () => [0, 0]) },
    { name: "a star", graph: graphWith(300, 299, (k) => [0, k + 1]) },
    { name: "a clique", graph: graphWith(125, 125 ** 2, (k) => [k % 125, Math.floor(k / 125)]) },
    { name: "scattered pieces", graph: graphWith(500, 300, () => [below(500), below(500)]) },
    { name: "random links", graph: graphWith(300, 600, () => [below(300), below(300)]) },
    { name: "P2 triangles", graph: graphOf(quadraticPattern(arena, 11, 2)) },
  ])("orders $name, and the tree counts the fill", ({ graph }) => {
    const given = orderOf(graph)
    expect([...given.toSorted()]).toEqual(Array.from({ length: graph.size }, (_, v) => v))
    const { order, counts } = eliminationOf(graph, given)
    expect([...counts]).toEqual(plainCounts(graph, order))
  })

  test("stays well below George's 31/4 n² log₂ n on a square grid", () => {
    const graph = graphOf(gridLaplacian(arena, [100, 100]))
    expect(fillOf(graph, orderOf(graph))).toBeLessThan(0.45 * (31 / 4) * 100 ** 2 * Math.log2(100))
  })
})

test("the core of P2 triangles is their vertices, and ordering it alone costs no fill", () => {
  const graph = graphOf(quadraticPattern(arena, 30, 2))
  expect(coreOf(graph).size).toBeLessThan(0.3 * graph.size)
  expect(fillOf(graph, coreFirst(graph))).toBeLessThan(fillOf(graph, minimumDegree(graph)))
})

test("minimum degree orders a tree without fill", () => {
  const graph = graphWith(500, 499, (k) => [k + 1, below(k + 1)])
  expect(fillOf(graph, minimumDegree(graph))).toBe(500 + 499)
})

test.each<{ name: string; make: () => SparseMatrix }>([
  { name: "7 points", make: () => gridLaplacian(arena, [24, 24, 24]) },
  { name: "P2 tetrahedra", make: () => quadraticPattern(arena, 13, 3) },
])("on $name the analysis takes dissection, which saves over a third of the work", ({ make }) => {
  const matrix = make()
  const graph = graphOf(matrix)
  const { operations, order, entries } = analyze(matrix)
  expect(operations).toBeLessThan((2 / 3) * eliminationOf(graph, minimumDegree(graph)).operations)
  expect(entries).toBeLessThan(1.3 * fillOf(graph, order))
})
