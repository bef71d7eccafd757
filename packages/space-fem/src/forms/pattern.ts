// Where the entries of cell matrices go in a sparse matrix.

import { lazy } from "@leray/core"
import type { Arena, Indices } from "@leray/kernels"
import { entryIndex, patternFromElements, type SparsePattern } from "@leray/linalg"
import type { Nodes } from "../nodes.ts"

/** The pairs of nodes that share a cell. */
export interface Coupling {
  readonly pattern: SparsePattern
  /** For each block, the place in the pattern of each entry of each cell's matrix, by rows. */
  readonly slots: readonly Indices[]
  /** The pattern in which every entry has become a dense block of interleaved components. */
  blocked(rowWidth: number, columnWidth: number): SparsePattern
}

function widen(arena: Arena, pattern: SparsePattern, rowWidth: number, columnWidth: number): SparsePattern {
  const rows = pattern.rows * rowWidth
  const rowStart = arena.indices(rows + 1)
  const column = arena.indices(pattern.column.length * rowWidth * columnWidth)
  let at = 0
  for (let row = 0; row < rows; row++) {
    const node = Math.floor(row / rowWidth)
    for (let k = pattern.rowStart[node]; k < pattern.rowStart[node + 1]; k++) {
      for (let c = 0; c < columnWidth; c++) column[at++] = pattern.column[k] * columnWidth + c
    }
    rowStart[row + 1] = at
  }
  return { rows, columns: pattern.columns * columnWidth, rowStart, column }
}

/** Couples two sets of nodes on one mesh. */
export function couple(arena: Arena, row: Nodes, column: Nodes): Coupling {
  const lists = row.bases.map((basis, block) => ({
    rows: row.ofCells[block],
    rowsPerElement: basis.nodes.length,
    columns: column.ofCells[block],
    columnsPerElement: column.bases[block].nodes.length,
  }))
  const pattern = patternFromElements(arena, { rows: row.count, columns: column.count }, lists)
  const slots = lists.map(({ rows, rowsPerElement, columns, columnsPerElement }) => {
    const places = arena.indices(rows.length * columnsPerElement)
    for (let i = 0; i < rows.length; i++) {
      const first = Math.floor(i / rowsPerElement) * columnsPerElement
      for (let j = 0; j < columnsPerElement; j++) {
        places[i * columnsPerElement + j] = entryIndex(pattern, rows[i], columns[first + j])
      }
    }
    return places
  })
  const widened: Record<string, () => SparsePattern> = { "1×1": () => pattern }
  return {
    pattern,
    slots,
    blocked: (rowWidth, columnWidth) =>
      (widened[`${rowWidth}×${columnWidth}`] ??= lazy(() => widen(arena, pattern, rowWidth, columnWidth)))(),
  }
}
