import { vectorOps, type Arena, type Vector } from "@leray/kernels"
import { productModule } from "./generated/product.ts"
import { checkWidth, type SparseMatrix } from "./sparse.ts"

/**
 * SIMD products with sparse matrices of one arena. Entry `width * i + c` of a vector is row i of its column c; the
 * width is 1 (the default), 2 or 3. x and y must not overlap. If `keep` is 0, what y held does not matter.
 */
export interface SparseOps {
  /** y = keep y + scale A x */
  multiply(y: Vector, keep: number, scale: number, matrix: SparseMatrix, x: Vector, width?: number): void
  /** y = keep y + scale Aᵀ x */
  multiplyTransposed(y: Vector, keep: number, scale: number, matrix: SparseMatrix, x: Vector, width?: number): void
}

/** Throws unless the vector has room for these rows. A kernel would otherwise reach into its neighbour. */
export function checkRows(vector: Vector, rows: number, width: number): void {
  checkWidth(width)
  if (vector.length >= rows * width) return
  throw new RangeError(`A vector has ${vector.length} entries; ${rows} rows of width ${width} need ${rows * width}.`)
}

/** Whether its blocks join vectors of 2 or 3 components with each other, or with scalars. */
function hasUsualBlocks({ rows, columns, blocks }: SparseMatrix): boolean {
  if (!blocks) return false
  const high = rows / blocks.rows
  const wide = columns / blocks.columns
  const larger = Math.max(high, wide)
  return (larger === 2 || larger === 3) && (high === wide || Math.min(high, wide) === 1)
}

/** The sparse products of an arena. */
export function sparseOps(arena: Arena): SparseOps {
  const kernels = arena.kernels(productModule)
  const multiply = arena.shared(productModule, "multiply")
  const multiplyBlocks = arena.shared(productModule, "multiplyBlocks")
  const vectors = vectorOps(arena)
  return {
    multiply(y, keep, scale, matrix, x, width = 1) {
      checkRows(y, matrix.rows, width)
      checkRows(x, matrix.columns, width)
      const { rows, columns, rowStart, column } = width === 1 && hasUsualBlocks(matrix) ? matrix.blocks! : matrix
      const out = y.byteOffset
      const starts = rowStart.byteOffset
      const places = column.byteOffset
      const { byteOffset: entries, length } = matrix.values
      if (column === matrix.column) {
        return multiply(rows, length, out, keep, scale, starts, places, entries, x.byteOffset, width)
      }
      const high = matrix.rows / rows
      multiplyBlocks(
        rows,
        length,
        out,
        keep,
        scale,
        starts,
        places,
        entries,
        x.byteOffset,
        high,
        matrix.columns / columns,
      )
    },
    multiplyTransposed(y, keep, scale, matrix, x, width = 1) {
      const { rows, columns, rowStart, column, values } = matrix
      checkRows(y, columns, width)
      checkRows(x, rows, width)
      const target = y.length === columns * width ? y : y.subarray(0, columns * width)
      if (keep === 0) target.fill(0)
      else if (keep !== 1) vectors.scale(target, keep, target)
      kernels.addTransposed(
        y.byteOffset,
        scale,
        rowStart.byteOffset,
        column.byteOffset,
        values.byteOffset,
        x.byteOffset,
        rows,
        width,
      )
    },
  }
}
