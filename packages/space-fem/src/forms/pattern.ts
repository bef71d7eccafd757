// Where the entries of cell matrices go in a sparse matrix.

import { lazy } from "@leray/core"
import { colourRuns, type Arena, type Colour, type Indices } from "@leray/kernels"
import { patternFromElements, type SparsePattern } from "@leray/linalg"
import type { Nodes } from "../nodes.ts"

/** The pairs of nodes that share a cell. */
export interface Coupling {
  readonly pattern: SparsePattern
  /** For each block, the place in the pattern of each entry of each cell's matrix, by rows. */
  readonly slots: readonly Indices[]
  /** The cells of a block, for threads: those of different runs of one colour add to different rows. */
  colours(block: number): readonly Colour[]
  /** The pattern in which every entry has become a dense block of interleaved components. */
  blocked(rowWidth: number, columnWidth: number): SparsePattern
}

const cellsOfRun = 512

function widen(arena: Arena, pattern: SparsePattern, rowWidth: number, columnWidth: number): SparsePattern {
  const rows = pattern.rows * rowWidth
  const rowStart = arena.indices(rows + 1)
  const column = arena.indices(pattern.column.length * rowWidth * columnWidth)
  let at = 0
  for (let row = 0; row < rows; row++) {
    const node = Math.floor(row / rowWidth)
    for (let k = pattern.rowStart[node], end = pattern.rowStart[node + 1]; k < end; k++) {
      for (let c = 0; c < columnWidth; c++) column[at++] = pattern.column[k] * columnWidth + c
    }
    rowStart[row + 1] = at
  }
  return { rows, columns: pattern.columns * columnWidth, rowStart, column, blocks: pattern }
}

/** Couples two sets of nodes on one mesh. */
export function couple(arena: Arena, row: Nodes, column: Nodes): Coupling {
  const lists = row.bases.map((basis, block) => ({
    rows: row.ofCells[block],
    rowsPerElement: basis.nodes.length,
    columns: column.ofCells[block],
    columnsPerElement: column.bases[block].nodes.length,
  }))
  const slots = lists.map(({ rows, columnsPerElement }) => arena.indices(rows.length * columnsPerElement))
  const pattern = patternFromElements(arena, { rows: row.count, columns: column.count }, lists, slots)
  const colours = lists.map(({ rows: touched, rowsPerElement }) => {
    const startOf = (cell: number): number => cell * rowsPerElement
    const cells = { items: touched.length / rowsPerElement, places: row.count, touched, startOf }
    return lazy(() => colourRuns(arena, cells, cellsOfRun))
  })
  const widened: Record<string, () => SparsePattern> = { "1×1": () => pattern }
  return {
    pattern,
    slots,
    colours: (block) => colours[block](),
    blocked: (rowWidth, columnWidth) =>
      (widened[`${rowWidth}×${columnWidth}`] ??= lazy(() => widen(arena, pattern, rowWidth, columnWidth)))(),
  }
}
