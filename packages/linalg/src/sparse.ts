import type { Indices, Vector } from "@leray/kernels"

/** A matrix in compressed rows, in an arena. The columns of each row ascend. */
export interface SparseMatrix {
  readonly rows: number
  readonly columns: number
  /** Row i holds the entries from `rowStart[i]` up to `rowStart[i + 1]`. */
  readonly rowStart: Indices
  readonly column: Indices
  readonly values: Vector
}
