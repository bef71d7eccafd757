// A weighted sum of forms between two layouts, as one sparse matrix over their packed unknowns: Pᵀ A Q, where P and
// Q unpack the unknowns of the row and of the column.

import type { Arena, Form, Layout, SparseStructure, Structures } from "@leray/core"
import { entryIndex, matrixOn, patternFromRows } from "@leray/linalg"
import type { Assembled, Assembler } from "./assembler.ts"

/** A layout, with the entry of each unknown and the unknown of each entry (or −1). */
type Numbered = Layout & { readonly components: number; readonly free: Int32Array; readonly unknownOf: Int32Array }

/** Field c holds, at each node, the direction of the node's unknown c. It need not be along an axis. */
function directionsOf(arena: Arena, { components, free, size, unknowns }: Numbered): Float64Array[] {
  const packed = arena.vector(free.length)
  return Array.from({ length: components }, (_, c) => {
    const field = arena.vector(size)
    free.forEach((entry, unknown) => (packed[unknown] = entry % components === c ? 1 : 0))
    unknowns.unpackField(packed, field)
    return field
  })
}

function structure(arena: Arena, row: Numbered, column: Numbered, forms: readonly (Assembled & { form: Form })[]) {
  const [tests, trials] = [row, column].map((layout) => directionsOf(arena, layout))

  function visit(form: Assembled, unknown: number, add: (column: number, value: number) => void): void {
    const { rowStart, column: columns, values } = form.matrix()
    const own = row.free[unknown] % row.components
    for (let c = 0, i = row.free[unknown] - own; c < row.components; c++, i++) {
      if (tests[own][i] === 0) continue
      const source = Math.floor(i / form.width)
      for (let at = rowStart[source]; at < rowStart[source + 1]; at++) {
        const j = columns[at] * form.width + (i % form.width)
        const first = j - (j % column.components)
        for (let d = 0; d < column.components; d++) {
          if (trials[d][j] !== 0) add(column.unknownOf[first + d], tests[own][i] * values[at] * trials[d][j])
        }
      }
    }
  }

  const shape = { rows: row.free.length, columns: column.free.length }
  const pattern = patternFromRows(arena, shape, (unknown, add) => forms.forEach((form) => visit(form, unknown, add)))
  const matrix = matrixOn(arena, pattern)
  let version = ""

  function update(weights: readonly number[]): void {
    const wanted = forms.map(({ form }, k) => `${weights[k]}@${form.revision}`).join()
    if (wanted === version) return
    version = wanted
    matrix.values.fill(0)
    forms.forEach((form, k) => {
      let i = 0
      const add = (j: number, value: number): number => (matrix.values[entryIndex(matrix, i, j)] += weights[k] * value)
      for (; i < shape.rows; i++) visit(form, i, add)
    })
  }

  return { matrix, width: 1, update } satisfies SparseStructure
}

/** A sum has a sparse structure unless one of its forms is known only by its action. */
export function offDiagonalOf(
  assembler: Assembler,
  row: Numbered,
  column: Numbered,
  forms: readonly Form[],
): Structures {
  if (!forms.every((form) => assembler.assembled.has(form))) return {}
  const parts = forms.map((form) => ({ ...assembler.assembled.get(form)!, form }))
  return { sparse: () => structure(assembler.arena, row, column, parts) }
}
