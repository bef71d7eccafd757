// Weighted products of two operands, as sparse matrices that follow their weights and the carrier.

import { InputError, lazy, type Form, type GroupWeights, type PointOperand, type Vector } from "@leray/core"
import { matrixOn, type SparseMatrix, type SparsePattern } from "@leray/linalg"
import type { Assembler } from "../forms/assembler.ts"
import type { FemLayout } from "../forms/integrals.ts"
import type { Coupling } from "../forms/pattern.ts"
import { pointsModule } from "../generated/points.ts"
import type { Carrier, Entry, Operands } from "./operands.ts"

/** What a product is made of. */
export interface ProductParts {
  readonly row: FemLayout
  readonly column: FemLayout
  readonly pairs: readonly (readonly [PointOperand, PointOperand])[]
  readonly weights: GroupWeights
  readonly carrier: Carrier
  readonly batches: readonly Operands[]
  /** The pairs of nodes that share a group. */
  readonly coupling: Coupling
}

const keepsComponents = ({ take }: PointOperand): boolean => take !== "gradient" && take !== "divergence"

/** The products of a test entry and a trial entry. Components that share the matrix are taken once. */
function entriesOf({ row, column, pairs }: ProductParts, { expand }: Operands, width: number): [Entry, Entry][] {
  return pairs.flatMap(([test, trial]) => {
    const [tests, trials] = [expand(test, row), expand(trial, column)]
    if (tests.length !== trials.length) {
      const sizes = `"${test.take}" has ${tests.length} and "${trial.take}" has ${trials.length}`
      throw new InputError({ message: `The operands of an integral need the same number of components, but ${sizes}.` })
    }
    return tests
      .slice(0, tests.length / width)
      .flatMap((entries, c) => entries.flatMap((left) => trials[c].map((right): [Entry, Entry] => [left, right])))
  })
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
  const { row, column, pairs, weights, carrier, batches, coupling } = parts
  const { addProducts } = arena.kernels(pointsModule)
  const width = pairs.flat().every(keepsComponents) ? row.components : 1
  const pattern = coupling.blocked(row.components / width, column.components / width)
  const matrix = lazy(() => matrixOn(arena, pattern))
  const nodal = lazy(() => (pattern === coupling.pattern ? matrix() : matrixOn(arena, coupling.pattern)).values)
  const work = arena.vector(Math.max(...batches.map(({ batch }) => batch.points)))
  const entries = batches.map((operands) => entriesOf(parts, operands, width))

  function add(test: Entry, trial: Entry, block: number, firstGroup: number): void {
    const { batch, tablesOf } = batches[block]
    const isWidened = pattern !== coupling.pattern
    if (isWidened) nodal().fill(0)
    addProducts(
      nodal().byteOffset,
      coupling.slots[block].byteOffset,
      test.table().byteOffset,
      trial.table().byteOffset,
      batch.weights.byteOffset,
      weights.values.byteOffset + firstGroup * Float64Array.BYTES_PER_ELEMENT,
      work.byteOffset,
      batch.groups.count,
      batch.points,
      tablesOf(row.nodes).count,
      tablesOf(column.nodes).count,
    )
    if (isWidened) addToComponents(matrix(), coupling.pattern, nodal(), test.component, trial.component)
  }

  const isCarried = pairs.flat().some(({ take }) => take === "transport")
  const keepsConstants = (it: PointOperand): boolean => it.take === "value" || (it.take === "transport" && !!it.inertia)
  const description = {
    row,
    column,
    symmetric: pairs.every(([test, trial]) => test === trial),
    ignoresConstants: !pairs.some(([, trial]) => keepsConstants(trial)),
    get revision() {
      return weights.revision + (isCarried ? carrier.revision : 0)
    },
  }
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
