/** What is known of a matrix of a grid or a mesh before it has been made. */
export interface MatrixSize {
  readonly dimension: number
  readonly rows: number
  readonly entries: number
  /** The rows on a line across the domain. */
  readonly across: number
}

/**
 * A low estimate of the doubles in a Cholesky factor. Nested dissection of a grid that is k nodes across fills each row
 * with O(log k) entries in 2D and O(k) in 3D (George 1973). The constants are fitted to `analyze`.
 */
export function expectedFill({ dimension, rows, entries, across }: MatrixSize): number {
  const row = entries / rows
  const filled = 1.1 * row ** 0.6 * (dimension === 3 ? across : Math.log2(across))
  return rows * Math.max(row / 2, filled)
}
