// Groups unknowns into aggregates of strongly coupled neighbours (Vaněk, Mandel and Brezina 1996).

import type { SparseMatrix } from "@leray/linalg"

/** A partition of a matrix's rows. */
export interface Aggregates {
  readonly count: number
  /** The aggregate of each row; or −1 for one without strong neighbours, which the smoother alone solves. */
  readonly of: Int32Array
  /** 1 for each entry of the matrix that is a strong coupling. */
  readonly strong: Uint8Array
}

/** Above 1/√8, which is the share of the corner entries of stretched bilinear cells at a side. Those are weak. */
const threshold = 0.4

/** An entry is strong if it is the most negative of its row, or not small beside those of its row and column. */
function strongEntries({ rows, rowStart, column, values }: SparseMatrix): Uint8Array {
  const strong = new Uint8Array(rowStart[rows])
  const largest = new Float64Array(rows)
  for (let row = 0; row < rows; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      if (column[at] !== row) largest[row] = Math.max(largest[row], -values[at])
    }
  }
  for (let row = 0; row < rows; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      if (column[at] === row || !(values[at] < 0)) continue
      const typical = Math.sqrt(largest[row]) * Math.sqrt(largest[column[at]])
      if (-values[at] >= Math.min(largest[row], threshold * typical)) strong[at] = 1
    }
  }
  return strong
}

/** Each row whose strong neighbours are all free founds an aggregate with them. The rest join their strongest. */
export function aggregate(matrix: SparseMatrix): Aggregates {
  const { rows, rowStart, column, values } = matrix
  const strong = strongEntries(matrix)
  const founded = new Int32Array(rows).fill(-1)
  let count = 0

  for (let row = 0; row < rows; row++) {
    let neighbours = 0
    let isFree = founded[row] < 0
    for (let at = rowStart[row]; isFree && at < rowStart[row + 1]; at++) {
      neighbours += strong[at]
      isFree = !strong[at] || founded[column[at]] < 0
    }
    if (!isFree || neighbours === 0) continue
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      if (strong[at]) founded[column[at]] = count
    }
    founded[row] = count++
  }

  const of = founded.map((own, row) => {
    if (own >= 0) return own
    let best = -1
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      if (strong[at] && founded[column[at]] >= 0 && (best < 0 || values[at] < values[best])) best = at
    }
    return best < 0 ? -1 : founded[column[best]]
  })
  return { count, of, strong }
}
