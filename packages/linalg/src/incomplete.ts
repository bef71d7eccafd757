// Preconditioners that take no more memory than the matrix.

import type { Arena, Vector } from "@leray/kernels"
import { incompleteModule } from "./generated/incomplete.ts"
import { checkFactored, type Inverse } from "./inverse.ts"
import { checkRows } from "./product.ts"
import { entryIndex, matrixOn, type SparseMatrix, type SparsePattern } from "./sparse.ts"

/** The options of the approximate inverses. */
export interface IncompleteOptions {
  /** Whether pivots must be positive. The inverse of a symmetric matrix is then symmetric and definite, as CG needs. */
  readonly definite?: boolean | undefined
}

/** The inverse of the diagonal. */
export function makeJacobi(arena: Arena, pattern: SparsePattern, { definite }: IncompleteOptions = {}): Inverse {
  const { rows } = pattern
  const { scaleRows } = arena.kernels(incompleteModule)
  const diagonal = new Int32Array(rows).map((_, row) => entryIndex(pattern, row, row))
  const reciprocal = arena.vector(rows)
  let factored = false
  return {
    factor(values) {
      factored = false
      for (let row = 0; row < rows; row++) {
        const pivot = diagonal[row] < 0 ? 0 : values[diagonal[row]]
        if (!Number.isFinite(pivot) || pivot === 0 || (definite && pivot < 0)) return { row }
        reciprocal[row] = 1 / pivot
      }
      factored = true
      return undefined
    },
    solve(load, out, width = 1) {
      checkFactored(factored)
      checkRows(load, rows, width)
      checkRows(out, rows, width)
      scaleRows(out.byteOffset, load.byteOffset, reciprocal.byteOffset, rows, width)
    },
  }
}

/** The entries below (side −1) or above (side 1) the diagonal, as a matrix of zeros. */
function triangleOf(arena: Arena, pattern: SparsePattern, side: -1 | 1): SparseMatrix {
  const { rows, columns } = pattern
  const rowStart = arena.indices(rows + 1)
  /** Columns ascend, so the triangle's part of a row is at one end of it. */
  const firstOf = (row: number): number =>
    side < 0 ? pattern.rowStart[row] : pattern.rowStart[row + 1] - (rowStart[row + 1] - rowStart[row])
  for (let row = 0, count = 0; row < rows; row++) {
    for (let at = pattern.rowStart[row], end = pattern.rowStart[row + 1]; at < end; at++) {
      count += Number(side * (pattern.column[at] - row) > 0)
    }
    rowStart[row + 1] = count
  }
  const column = arena.indices(rowStart[rows])
  for (let row = 0; row < rows; row++) {
    for (let at = rowStart[row], from = firstOf(row); at < rowStart[row + 1]; at++) column[at] = pattern.column[from++]
  }
  return matrixOn(arena, { rows, columns, rowStart, column })
}

/** What the diagonal is multiplied by, in turn, until the factorization exists (Manteuffel 1980). */
const boosts = [1, 1.01, 1.05, 1.2, 1.5, 2, 4, 16]

/** ILU(0): LU that drops all fill. Of a symmetric matrix it is the incomplete Cholesky factorization. */
export function makeIlu(arena: Arena, pattern: SparsePattern, { definite = false }: IncompleteOptions = {}): Inverse {
  const { rows, columns, rowStart, column } = pattern
  if (rows !== columns) throw new RangeError(`The matrix is ${rows} by ${columns}; it must be square.`)
  const kernels = arena.kernels(incompleteModule)
  const addressesOf = (matrix: SparseMatrix) =>
    [matrix.rowStart.byteOffset, matrix.column.byteOffset, matrix.values.byteOffset] as const
  const lower = addressesOf(triangleOf(arena, pattern, -1))
  const upper = addressesOf(triangleOf(arena, pattern, 1))
  const reciprocal = arena.vector(rows).byteOffset
  const work = arena.vector(rows).byteOffset
  let factored = false

  function factorBoosted(values: Vector, boost: number): number {
    const matrix = addressesOf({ rows, columns, rowStart, column, values })
    return kernels.factor(...matrix, ...lower, ...upper, reciprocal, work, rows, boost, definite)
  }

  return {
    factor(values) {
      checkRows(values, rowStart[rows], 1)
      let row = 0
      for (let k = 0; k < boosts.length && row >= 0; k++) row = factorBoosted(values, boosts[k])
      factored = row < 0
      return factored ? undefined : { row }
    },
    solve(load, out, width = 1) {
      checkFactored(factored)
      checkRows(load, rows, width)
      checkRows(out, rows, width)
      kernels.forward(out.byteOffset, load.byteOffset, ...lower, rows, width)
      kernels.backward(out.byteOffset, ...upper, reciprocal, rows, width)
    },
  }
}
