import type { Arena } from "@leray/kernels"
import { patternFromElements, type ElementList } from "./build.ts"
import { entryIndex, matrixOn, type SparseMatrix } from "./sparse.ts"

/** A part of a larger matrix. */
export interface Block {
  readonly matrix: SparseMatrix
  /** The number of interleaved components that share the matrix. */
  readonly width: number
  readonly firstRow: number
  readonly firstColumn: number
}

/** A square matrix made of blocks. Its pattern is symmetric, and has the whole diagonal. */
export interface Joined {
  readonly matrix: SparseMatrix
  /** Copies the blocks' present values. */
  update(): void
}

/** The row and the column in the whole matrix of each of a block's entries, component by component. */
function entriesOf({ matrix, width, firstRow, firstColumn }: Block): [rows: Int32Array, columns: Int32Array] {
  const rows = new Int32Array(width * matrix.rowStart[matrix.rows])
  const columns = new Int32Array(rows.length)
  for (let row = 0, k = 0; row < matrix.rows; row++) {
    for (let at = matrix.rowStart[row]; at < matrix.rowStart[row + 1]; at++) {
      for (let c = 0; c < width; c++, k++) {
        rows[k] = firstRow + width * row + c
        columns[k] = firstColumn + width * matrix.column[at] + c
      }
    }
  }
  return [rows, columns]
}

function listOf(rows: Int32Array, columns: Int32Array): ElementList {
  return { rows, rowsPerElement: 1, columns, columnsPerElement: 1 }
}

/** Joins blocks that do not overlap into a matrix of `size` rows. */
export function joinBlocks(arena: Arena, size: number, blocks: readonly Block[]): Joined {
  const entries = blocks.map(entriesOf)
  const diagonal = new Int32Array(size).map((_, row) => row)
  const lists = entries.flatMap(([rows, columns]) => [listOf(rows, columns), listOf(columns, rows)])
  const pattern = patternFromElements(arena, { rows: size, columns: size }, [listOf(diagonal, diagonal), ...lists])
  const matrix = matrixOn(arena, pattern)
  const places = entries.map(([rows, columns]) => rows.map((row, k) => entryIndex(pattern, row, columns[k])))

  function copy({ matrix: { values }, width }: Block, block: number): void {
    const place = places[block]
    const whole = matrix.values
    for (let at = 0, k = 0; k < place.length; at++) {
      for (let c = 0; c < width; c++) whole[place[k++]] = values[at]
    }
  }

  return { matrix, update: () => blocks.forEach(copy) }
}
