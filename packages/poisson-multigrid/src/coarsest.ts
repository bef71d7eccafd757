import type { Arena } from "@leray/kernels"
import { matrixOn, patternFromRows, type SparseMatrix } from "@leray/linalg"
import { CholeskyDecomposition, Matrix } from "ml-matrix"

/** The dense inverse of a small matrix, stored as a sparse one so that the same kernel multiplies by it. */
export interface DenseInverse {
  readonly matrix: SparseMatrix
  /** Inverts A + shift 1 1ᵀ / rows, and says whether it is definite. A shift lifts the constants of a singular A. */
  update(shift: number): boolean
}

/** Takes the memory of the inverse of a symmetric matrix. */
export function makeDenseInverse(arena: Arena, given: SparseMatrix): DenseInverse {
  const { rows, rowStart, column, values } = given
  const full = patternFromRows(arena, given, (_, add) => {
    for (let j = 0; j < rows; j++) add(j)
  })
  const matrix = matrixOn(arena, full)

  function update(shift: number): boolean {
    if (rows === 0) return true
    const half = Matrix.zeros(rows, rows).add(shift / (2 * rows))
    for (let i = 0; i < rows; i++) {
      for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
        half.set(i, column[at], half.get(i, column[at]) + values[at] / 2)
      }
    }
    if (!Number.isFinite(half.sum())) return false
    const factors = new CholeskyDecomposition(Matrix.add(half, half.transpose()))
    if (!factors.isPositiveDefinite()) return false
    matrix.values.set(factors.solve(Matrix.eye(rows)).to1DArray())
    return true
  }

  return { matrix, update }
}
