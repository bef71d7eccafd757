// From one level to the next: the smoothed prolongation P = (I − ω D⁻¹ A) P₀, and the coarse matrix Pᵀ A P.
// P₀ is 1 on each aggregate, so constants stay constants on every level. In P, A has only its strong couplings.

import type { Arena } from "@leray/kernels"
import { entryIndex, matrixOn, patternFromRows, type SparseMatrix, type SparsePattern } from "@leray/linalg"
import type { Aggregates } from "./aggregate.ts"

/** The way to a coarser level. The patterns never change. */
export interface Transfer {
  readonly prolongation: SparseMatrix
  readonly restriction: SparseMatrix
  readonly coarse: SparseMatrix
  /** Computes all three from the fine matrix's present values. */
  update(): void
}

/** 4 / (3ρ), where ρ = 2 bounds the spectrum of D⁻¹ A. */
const omega = 2 / 3

/** Weak couplings go to the diagonal, which keeps the row's sum. D is large enough for the bound on ρ. */
function smooth(fine: SparseMatrix, { of, strong }: Aggregates, prolongation: SparseMatrix): void {
  const { rows, rowStart, column, values } = fine
  const out = prolongation.values.fill(0)
  for (let row = 0; row < rows; row++) {
    if (of[row] < 0) continue
    let diagonal = 0
    let others = 0
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      if (strong[at]) others += Math.abs(values[at])
      else diagonal += values[at]
    }
    const step = omega / (Math.max(diagonal, others) || 1)
    out[entryIndex(prolongation, row, of[row])] = 1 - step * diagonal
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      if (strong[at] && of[column[at]] >= 0) out[entryIndex(prolongation, row, of[column[at]])] -= step * values[at]
    }
  }
}

/** The transposed pattern, and the place in the given one of each of its entries. */
function transpose(arena: Arena, given: SparsePattern): { pattern: SparsePattern; source: Int32Array } {
  const rowStart = arena.indices(given.columns + 1)
  const column = arena.indices(given.column.length)
  const source = new Int32Array(column.length)
  for (const j of given.column) rowStart[j + 1]++
  for (let j = 0; j < given.columns; j++) rowStart[j + 1] += rowStart[j]
  const next = Int32Array.from(rowStart)
  for (let i = 0; i < given.rows; i++) {
    for (let at = given.rowStart[i]; at < given.rowStart[i + 1]; at++) {
      source[next[given.column[at]]] = at
      column[next[given.column[at]]++] = i
    }
  }
  return { pattern: { rows: given.columns, columns: given.rows, rowStart, column }, source }
}

/** Gives the function that visits the entries of a row of R A, each once. R A itself is never stored. */
function rowsOfProduct(left: SparseMatrix, { columns, rowStart, column, values }: SparseMatrix) {
  const sums = new Float64Array(columns)
  const isMet = new Uint8Array(columns)
  const met = new Int32Array(columns)
  return (row: number, visit: (column: number, value: number) => void): void => {
    let count = 0
    for (let k = left.rowStart[row]; k < left.rowStart[row + 1]; k++) {
      const factor = left.values[k]
      for (let at = rowStart[left.column[k]], end = rowStart[left.column[k] + 1]; at < end; at++) {
        const j = column[at]
        if (isMet[j] === 0) met[count++] = j
        isMet[j] = 1
        sums[j] += factor * values[at]
      }
    }
    for (let k = 0; k < count; k++) {
      visit(met[k], sums[met[k]])
      sums[met[k]] = 0
      isMet[met[k]] = 0
    }
  }
}

/** Finds the patterns of a transfer. Its values are set by `update`. */
export function makeTransfer(arena: Arena, fine: SparseMatrix, aggregates: Aggregates): Transfer {
  const { count, of, strong } = aggregates
  const pattern = patternFromRows(arena, { rows: fine.rows, columns: count }, (row, add) => {
    add(of[row])
    for (let at = fine.rowStart[row]; at < fine.rowStart[row + 1]; at++) {
      if (strong[at]) add(of[fine.column[at]])
    }
  })
  const prolongation = matrixOn(arena, pattern)
  const { rowStart, column, values } = prolongation
  const { pattern: transposed, source } = transpose(arena, pattern)
  const restriction = matrixOn(arena, transposed)
  const visitRow = rowsOfProduct(restriction, fine)
  const coarsePattern = patternFromRows(arena, { rows: count, columns: count }, (row, add) =>
    visitRow(row, (k) => {
      for (let at = rowStart[k]; at < rowStart[k + 1]; at++) add(column[at])
    }),
  )
  const coarse = matrixOn(arena, coarsePattern)
  const sums = new Float64Array(count)

  function addRow(k: number, factor: number): void {
    for (let at = rowStart[k]; at < rowStart[k + 1]; at++) sums[column[at]] += factor * values[at]
  }

  function update(): void {
    smooth(fine, aggregates, prolongation)
    for (let at = 0; at < source.length; at++) restriction.values[at] = values[source[at]]
    for (let row = 0; row < count; row++) {
      visitRow(row, addRow)
      for (let at = coarse.rowStart[row]; at < coarse.rowStart[row + 1]; at++) {
        coarse.values[at] = sums[coarse.column[at]]
        sums[coarse.column[at]] = 0
      }
    }
  }

  return { prolongation, restriction, coarse, update }
}
