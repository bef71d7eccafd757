// The elimination tree of an order, and the size of the factor that it gives.

import { invert, type Graph } from "../order/graph.ts"

/** An order in which every subtree of the elimination tree is a run of columns. */
export interface Elimination {
  /** Column k of the factor is vertex `order[k]`. */
  readonly order: Int32Array
  readonly position: Int32Array
  /** The first row below the diagonal in each column, or −1. */
  readonly parent: Int32Array
  /** The entries in each column, with the diagonal. */
  readonly counts: Int32Array
  /** Σ counts²: the floating-point operations of a Cholesky factorization. */
  readonly operations: number
}

/** Liu (1990), Algorithm 5.3, with path compression. */
function parentsOf({ size, start, neighbour }: Graph, order: Int32Array): Int32Array {
  const position = invert(order)
  const parent = new Int32Array(size).fill(-1)
  const ancestor = new Int32Array(size).fill(-1)
  for (let k = 0; k < size; k++) {
    for (let at = start[order[k]]; at < start[order[k] + 1]; at++) {
      let node = position[neighbour[at]]
      while (node >= 0 && node < k) {
        const next = ancestor[node]
        ancestor[node] = k
        if (next < 0) parent[node] = k
        node = next
      }
    }
  }
  return parent
}

/** The place of each node in a postorder that keeps siblings in their order. */
function postorderOf(parent: Int32Array): Int32Array {
  const size = parent.length
  const subtree = new Int32Array(size).fill(1)
  for (let k = 0; k < size; k++) {
    if (parent[k] >= 0) subtree[parent[k]] += subtree[k]
  }
  const place = new Int32Array(size)
  // The last place that is still free under each node. The roots hang under an extra node.
  const free = new Int32Array(size + 1).fill(size - 1)
  for (let k = size - 1; k >= 0; k--) {
    const above = parent[k] < 0 ? size : parent[k]
    place[k] = free[above]
    free[above] -= subtree[k]
    free[k] = place[k] - 1
  }
  return place
}

/**
 * Row i of the factor is a subtree. Adding 1 at each of the matrix's entries in it, and taking 1 off where successive
 * entries' paths meet and above i, makes sums over subtrees count the rows (Gilbert, Ng and Peyton 1994).
 */
function countsOf(graph: Graph, order: Int32Array, position: Int32Array, parent: Int32Array): Int32Array {
  const { size, start, neighbour } = graph
  const counts = new Int32Array(size)
  const lastInRow = new Int32Array(size).fill(-1)
  const ancestor = new Int32Array(size).map((_, k) => k)
  for (let k = 0; k < size; k++) {
    if (lastInRow[k] < 0) counts[k]++
    for (let at = start[order[k]]; at < start[order[k] + 1]; at++) {
      const row = position[neighbour[at]]
      if (row < k) continue
      counts[k]++
      let meeting = lastInRow[row]
      lastInRow[row] = k
      if (meeting < 0) continue
      while (ancestor[meeting] !== meeting) {
        ancestor[meeting] = ancestor[ancestor[meeting]]
        meeting = ancestor[meeting]
      }
      counts[meeting]--
    }
    if (parent[k] < 0) continue
    ancestor[k] = parent[k]
    counts[parent[k]] += counts[k] - 1
  }
  return counts
}

/** The postordered elimination with the same fill as this order. */
export function eliminationOf(graph: Graph, given: Int32Array): Elimination {
  const givenParent = parentsOf(graph, given)
  const place = postorderOf(givenParent)
  const order = new Int32Array(graph.size)
  const parent = new Int32Array(graph.size)
  for (let k = 0; k < graph.size; k++) {
    order[place[k]] = given[k]
    parent[place[k]] = givenParent[k] < 0 ? -1 : place[givenParent[k]]
  }
  const position = invert(order)
  const counts = countsOf(graph, order, position, parent)
  return { order, position, parent, counts, operations: counts.reduce((sum, count) => sum + count * count, 0) }
}
