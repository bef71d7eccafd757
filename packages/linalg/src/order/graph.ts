import type { SparsePattern } from "../sparse.ts"

/** An undirected graph without loops. Vertex v has the neighbours from `start[v]` up to `start[v + 1]`. */
export interface Graph {
  readonly size: number
  readonly start: Int32Array
  readonly neighbour: Int32Array
}

/** Throws unless the pattern is symmetric. A `mirror` gets the place of (j, i) for each entry (i, j). */
export function checkSymmetric({ rows, columns, rowStart, column }: SparsePattern, mirror?: Int32Array): void {
  if (rows !== columns) throw new RangeError(`The matrix is ${rows} by ${columns}; it must be square.`)
  const next = new Int32Array(rowStart)
  for (let i = 0; i < rows; i++) {
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
      const j = column[at]
      if (next[j] === rowStart[j + 1] || column[next[j]] !== i) {
        throw new RangeError(`The pattern is not symmetric in row ${j}. Store a zero opposite each lone entry.`)
      }
      if (mirror) mirror[at] = next[j]
      next[j]++
    }
  }
}

/** The graph of a symmetric pattern. */
export function graphOf({ rows, rowStart, column }: SparsePattern): Graph {
  const start = new Int32Array(rows + 1)
  const neighbour = new Int32Array(rowStart[rows])
  let count = 0
  for (let i = 0; i < rows; i++) {
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
      if (column[at] !== i) neighbour[count++] = column[at]
    }
    start[i + 1] = count
  }
  return { size: rows, start, neighbour: neighbour.subarray(0, count) }
}

/** The inverse of a permutation. */
export function invert(order: Int32Array): Int32Array {
  const position = new Int32Array(order.length)
  for (let k = 0; k < order.length; k++) position[order[k]] = k
  return position
}

/** The graph among some of the vertices. `local` is work space, which holds −1 before and after. */
export function subgraph(graph: Graph, members: Int32Array, local = new Int32Array(graph.size).fill(-1)): Graph {
  let most = 0
  for (let k = 0; k < members.length; k++) {
    local[members[k]] = k
    most += graph.start[members[k] + 1] - graph.start[members[k]]
  }
  const start = new Int32Array(members.length + 1)
  const neighbour = new Int32Array(most)
  let count = 0
  for (let k = 0; k < members.length; k++) {
    for (let at = graph.start[members[k]]; at < graph.start[members[k] + 1]; at++) {
      if (local[graph.neighbour[at]] >= 0) neighbour[count++] = local[graph.neighbour[at]]
    }
    start[k + 1] = count
  }
  for (let k = 0; k < members.length; k++) local[members[k]] = -1
  return { size: members.length, start, neighbour: neighbour.subarray(0, count) }
}
