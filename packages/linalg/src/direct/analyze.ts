// The symbolic phase: an order, and the supernodes of the factor.

import { coreOf } from "../order/core.ts"
import { nestedDissection } from "../order/dissection.ts"
import { checkSymmetric, graphOf, type Graph } from "../order/graph.ts"
import { quotientOf } from "../order/groups.ts"
import { levelDissection } from "../order/levels.ts"
import { minimumDegree } from "../order/minimum-degree.ts"
import type { SparsePattern } from "../sparse.ts"
import { eliminationOf, type Elimination } from "./tree.ts"

/** Runs of columns that share their rows. Each is stored as a dense panel, row by row. */
export interface Supernodes {
  /** Supernode s has the columns from `firstColumn[s]` up to `firstColumn[s + 1]`. */
  readonly firstColumn: Int32Array
  /** Its rows are `row` from `firstRow[s]` up to `firstRow[s + 1]`. They ascend, starting with its own columns. */
  readonly firstRow: Int32Array
  readonly row: Int32Array
  /** The supernode of each column. */
  readonly owner: Int32Array
}

/** What a factorization needs to know of a pattern. It takes no arena memory, and serves any number of factors. */
export interface Analysis {
  readonly pattern: SparsePattern
  /** Row and column k of the factor are row and column `order[k]` of the matrix. */
  readonly order: Int32Array
  readonly supernodes: Supernodes
  /** The doubles that a Cholesky factor stores. LU stores twice as many. */
  readonly entries: number
  /** The floating-point operations of a Cholesky factorization. LU takes twice as many. */
  readonly operations: number
}

/** Wider panels would waste their upper triangles, and their tiles would leave the first-level cache. */
export const widestPanel = 96

/** Whether a panel is worth its explicit zeros (Ashcraft and Grimes 1989). Narrow ones cost mostly overhead. */
function isDenseEnough(width: number, height: number, nonzeros: number): boolean {
  const stored = width * height - (width * (width - 1)) / 2
  const allowed = width <= 4 ? 0.4 : width <= 16 ? 0.15 : 0.04
  return stored - nonzeros <= allowed * stored
}

/** The first column of each supernode, and then the number of columns. */
function partition({ parent, counts }: Elimination): Int32Array {
  const firsts: number[] = []
  let nonzerosBefore = 0
  for (let first = 0, last = 0; first < parent.length; first = ++last) {
    let nonzeros = counts[first]
    while (parent[last] === last + 1 && counts[last] === counts[last + 1] + 1 && last + 1 - first < widestPanel) {
      nonzeros += counts[++last]
    }
    // The run joins the supernode before it if that is its child.
    const width = last + 1 - (firsts.at(-1) ?? 0)
    const joins =
      first > 0 &&
      parent[first - 1] === first &&
      width <= widestPanel &&
      isDenseEnough(width, width + counts[last] - 1, nonzerosBefore + nonzeros)
    if (!joins) firsts.push(first)
    nonzerosBefore = joins ? nonzerosBefore + nonzeros : nonzeros
  }
  firsts.push(parent.length)
  return Int32Array.from(firsts)
}

function supernodesOf({ size, start, neighbour }: Graph, elimination: Elimination): Supernodes {
  const { order, position, parent, counts } = elimination
  const firstColumn = partition(elimination)
  const count = firstColumn.length - 1
  const firstRow = new Int32Array(count + 1)
  const owner = new Int32Array(size)
  for (let s = 0; s < count; s++) {
    const end = firstColumn[s + 1]
    for (let k = firstColumn[s]; k < end; k++) owner[k] = s
    firstRow[s + 1] = firstRow[s] + end - firstColumn[s] + counts[end - 1] - 1
  }

  // Row k lies in every supernode on the paths from the matrix's entries in that row up to k.
  const row = new Int32Array(firstRow[count])
  const next = firstRow.slice()
  const lastRow = new Int32Array(count).fill(-1)
  for (let k = 0; k < size; k++) {
    row[next[owner[k]]++] = k
    lastRow[owner[k]] = k
    for (let at = start[order[k]]; at < start[order[k] + 1]; at++) {
      const column = position[neighbour[at]]
      if (column > k) continue
      for (let s = owner[column]; lastRow[s] !== k; s = owner[parent[firstColumn[s + 1] - 1]]) {
        row[next[s]++] = k
        lastRow[s] = k
      }
    }
  }
  return { firstColumn, firstRow, row, owner }
}

/** The doubles in the panel of supernode s. */
export function panelSize({ firstColumn, firstRow }: Supernodes, s: number): number {
  return (firstColumn[s + 1] - firstColumn[s]) * (firstRow[s + 1] - firstRow[s])
}

/** From this size on, dissection by levels is better than minimum degree, or about as good. */
const largeGraph = 25_000
/** Multilevel dissection takes about as long as this many operations of a factorization, for each entry of a graph. */
const dissectionCost = 8000
/** The share of the operations that it may save, beside minimum degree and beside dissection by levels. */
const [savedOfDegree, savedOfLevels] = [1, 0.3]

/** A quick order is good enough in 2D. Multilevel dissection saves so much in 3D that it repays its cost. */
function bestElimination(graph: Graph, groupOf: Int32Array | undefined): Elimination {
  const reduced = groupOf ? quotientOf(graph, groupOf) : coreOf(graph)
  const by = (order: (graph: Graph) => Int32Array): Elimination => eliminationOf(graph, reduced.expand(order(reduced)))
  const isLarge = reduced.size >= largeGraph && !groupOf
  const quick = by(isLarge ? levelDissection : minimumDegree)
  const saved = (isLarge ? savedOfLevels : savedOfDegree) * quick.operations
  if (saved <= dissectionCost * reduced.neighbour.length) return quick
  const dissected = by(nestedDissection)
  return dissected.operations < quick.operations ? dissected : quick
}

function analysisOf(pattern: SparsePattern, groupOf?: Int32Array): Analysis {
  checkSymmetric(pattern)
  const graph = graphOf(pattern)
  const elimination = bestElimination(graph, groupOf)
  const supernodes = supernodesOf(graph, elimination)
  let entries = 0
  for (let s = 0; s + 1 < supernodes.firstColumn.length; s++) entries += panelSize(supernodes, s)
  return { pattern, order: elimination.order, supernodes, entries, operations: elimination.operations }
}

const known = new WeakMap<Int32Array, Analysis>()

/**
 * Orders a symmetric pattern to reduce fill, and finds the structure of its factors. Rows of one group stay together.
 * Matrices that share the arrays of their pattern share the analysis too.
 */
export function analyze(pattern: SparsePattern, groupOf?: Int32Array): Analysis {
  if (groupOf) return analysisOf(pattern, groupOf)
  if (known.get(pattern.column)?.pattern.rowStart !== pattern.rowStart) known.set(pattern.column, analysisOf(pattern))
  return known.get(pattern.column)!
}
