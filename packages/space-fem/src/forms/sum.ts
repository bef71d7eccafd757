import { lazy, type Form } from "@leray/core"
import { matrixFromRows } from "@leray/linalg"
import type { Assembler } from "./assembler.ts"

/** The sum of assembled forms whose coefficients never change, as one matrix with no more entries than they have. */
export function sumOf(assembler: Assembler, forms: readonly Form[]): Form {
  if (forms.length === 1) return forms[0]
  const { row, column } = forms[0]
  const parts = forms.map((form) => assembler.assembled.get(form)!)
  const width = Math.min(...parts.map((part) => part.width))
  const matrix = lazy(() => {
    const shape = { rows: row.size / width, columns: column.size / width }
    const sources = parts.map((part) => ({ ...part.matrix(), shared: part.width / width }))
    return matrixFromRows(assembler.arena, shape, (i, add) => {
      for (const { rowStart, column: columns, values, shared } of sources) {
        const source = Math.floor(i / shared)
        for (let k = rowStart[source]; k < rowStart[source + 1]; k++) add(columns[k] * shared + (i % shared), values[k])
      }
    })
  })
  const symmetric = forms.every((form) => form.symmetric)
  const ignoresConstants = forms.every((form) => form.ignoresConstants)
  return assembler.form({ row, column, symmetric, ignoresConstants, revision: 0 }, { width, matrix })
}
