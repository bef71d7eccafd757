import type { SparsePattern } from "../sparse.ts"

/** An undirected graph without loops. Vertex v has the neighbours from `start[v]` up to `start[v + 1]`. */
export interface Graph {
  readonly size: number
  readonly start: Int32Array
  readonly neighbour: Int32Array
}

/** For each entry (i, j), the place of (j, i). Throws unless the pattern is symmetric. */
export function mirrorOf({ rows, columns, rowStart, column }: SparsePattern): Int32Array {
  if (rows !== columns) throw new RangeError(`The matrix is ${rows} by ${columns}; it must be square.`)
  const next = Int32Array.from(rowStart)
  const mirror = new Int32Array(rowStart[rows])
  for (let i = 0; i < rows; i++) {
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
      const j = column[at]
      if (next[j] === rowStart[j + 1] || column[next[j]] !== i) {
        throw new RangeError(`The pattern is not symmetric in row ${j}. Store a zero opposite each lone entry.`)
      }
      mirror[at] = next[j]++
    }
  }
  return mirror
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
