import type { Arena, Indices, Vector } from "@leray/kernels"

/** Where the entries of a matrix are, in compressed rows, in an arena. The columns of each row ascend. */
export interface SparsePattern {
  readonly rows: number
  readonly columns: number
  /** Row i holds the entries from `rowStart[i]` up to `rowStart[i + 1]`. */
  readonly rowStart: Indices
  readonly column: Indices
  /** If every entry of a smaller pattern has become a dense block: that one. It only makes products faster. */
  readonly blocks?: SparsePattern | undefined
}

/** A matrix in compressed rows, in an arena. The columns of each row ascend. */
export interface SparseMatrix extends SparsePattern {
  readonly values: Vector
}

/** A matrix of zeros. It shares the pattern's arrays. */
export function matrixOn(arena: Arena, pattern: SparsePattern): SparseMatrix {
  const { rows, columns, rowStart, column, blocks } = pattern
  return { rows, columns, rowStart, column, blocks, values: arena.vector(rowStart[rows]) }
}

/** The place of entry (i, j) among the values, or −1 if the pattern has no such entry. */
export function entryIndex({ rowStart, column }: SparsePattern, i: number, j: number): number {
  let low = rowStart[i]
  let high = rowStart[i + 1]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (column[middle] === j) return middle
    if (column[middle] < j) low = middle + 1
    else high = middle
  }
  return -1
}

/** Throws unless `width` is a number of interleaved columns that the kernels take. */
export function checkWidth(width: number): void {
  if (width === 1 || width === 2 || width === 3) return
  throw new RangeError(`The width is ${width}; it must be 1, 2 or 3. Take more interleaved columns in several calls.`)
}
