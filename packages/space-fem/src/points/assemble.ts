// Weighted products of two operands, as sparse matrices that follow their weights and the carrier.

import { lazy, type Form, type Vector } from "@leray/core"
import { matrixOn, type SparseMatrix, type SparsePattern } from "@leray/linalg"
import type { Assembler } from "../forms/assembler.ts"
import type { Coupling } from "../forms/pattern.ts"
import { pointsModule } from "../generated/points.ts"
import { hasHoop, type Entry, type Operands } from "./operands.ts"
import { describeProduct, matchedEntries, sharedWidth, type Product } from "./products.ts"

/** A product, and the points at which it is integrated. */
export interface ProductParts extends Product {
  readonly batches: readonly Operands[]
  /** The pairs of nodes that share a group. */
  readonly coupling: Coupling
}

/** Adds values on a pattern of nodes to one pair of components of its widened matrix. */
function addToComponents(matrix: SparseMatrix, nodal: SparsePattern, from: Vector, row: number, column: number): void {
  const [rowWidth, columnWidth] = [matrix.rows / nodal.rows, matrix.columns / nodal.columns]
  const { values } = matrix
  for (let node = 0; node < nodal.rows; node++) {
    let at = matrix.rowStart[node * rowWidth + row] + column
    for (let k = nodal.rowStart[node]; k < nodal.rowStart[node + 1]; k++, at += columnWidth) values[at] += from[k]
  }
}

/** The form. Its matrix is assembled when it is first used after a change. */
export function productForm(assembler: Assembler, parts: ProductParts): Form {
  const { arena } = assembler
  const { row, column, pairs, weights, batches, coupling } = parts
  const isHooped = pairs.some(([test, trial]) => hasHoop(test, row) || hasHoop(trial, column))
  const width = isHooped ? 1 : sharedWidth(row, pairs)
  const pattern = coupling.blocked(row.components / width, column.components / width)
  const matrix = lazy(() => matrixOn(arena, pattern))
  const nodal = lazy(() => (pattern === coupling.pattern ? matrix() : matrixOn(arena, coupling.pattern)).values)
  const addProducts = arena.shared(pointsModule, "addProducts", Math.max(...batches.map(({ batch }) => batch.points)))
  const entries = batches.map(({ expand }) => matchedEntries(parts, width, expand))

  function add(test: Entry, trial: Entry, block: number, firstGroup: number): void {
    const { batch, tablesOf } = batches[block]
    const isWidened = pattern !== coupling.pattern
    if (isWidened) nodal().fill(0)
    const target = [nodal().byteOffset, coupling.slots[block].byteOffset] as const
    const tables = [test.table().byteOffset, trial.table().byteOffset, batch.weights.byteOffset] as const
    const scales = weights.values.byteOffset + firstGroup * Float64Array.BYTES_PER_ELEMENT
    const sizes = [batch.points, tablesOf(row.nodes).count, tablesOf(column.nodes).count] as const
    for (const { count, runs, items } of coupling.colours(block)) {
      addProducts(
        count,
        items * sizes[0] * sizes[1] * sizes[2],
        ...target,
        ...tables,
        scales,
        ...sizes,
        runs.byteOffset,
      )
    }
    if (isWidened) addToComponents(matrix(), coupling.pattern, nodal(), test.component, trial.component)
  }

  const description = describeProduct(parts)
  let madeAt = NaN

  function current(): SparseMatrix {
    if (madeAt === description.revision) return matrix()
    madeAt = description.revision
    matrix().values.fill(0)
    for (let block = 0, firstGroup = 0; block < batches.length; block++) {
      for (const [test, trial] of entries[block]) add(test, trial, block, firstGroup)
      firstGroup += batches[block].batch.groups.count
    }
    return matrix()
  }

  return assembler.form(description, { width, matrix: current })
}
