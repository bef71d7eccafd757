// Assembles any sum of integrals by quadrature.

import { InputError, lazy, type Form, type Layout, type Operand } from "@leray/core"
import { matrixOn, type SparseMatrix } from "@leray/linalg"
import { wholeMesh, type Region } from "../integration.ts"
import type { FieldShape } from "../nodes.ts"
import { addAffine } from "./affine.ts"
import type { Assembler } from "./assembler.ts"
import { cellMatrices, referenceMatrices } from "./cell-matrices.ts"
import { differentiates, expand, productsOf, type Products } from "./operands.ts"

/** A layout of this space. */
export type FemLayout = Layout & FieldShape

/** Σ weight ∫ test(v) · trial(u) over the cells or facets of some regions; by default, over the whole mesh. */
export interface Piece {
  readonly test: Operand
  readonly trial: Operand
  /** One number, or one for each cell of the mesh. */
  readonly weight?: number | Float64Array | undefined
  readonly regions?: readonly Region[] | undefined
}

/** The products of a test factor and a trial factor that make up a piece. */
function productsIn({ test, trial }: Piece, row: FieldShape, column: FieldShape): Products[] {
  const tests = expand(test, row.components, row.nodes.mesh)
  const trials = expand(trial, column.components, row.nodes.mesh)
  if (tests.length === trials.length) return productsOf(tests, trials)
  const sizes = `the test operand "${test}" has ${tests.length} and the trial operand "${trial}" has ${trials.length}`
  throw new InputError({ message: `The operands of an integral need the same number of components, but ${sizes}.` })
}

/** Adds a piece, over one region, to the matrix of the components that `row` and `column` count. */
function addPiece(
  assembler: Assembler,
  matrix: SparseMatrix,
  [row, column]: readonly FieldShape[],
  piece: Piece,
  region: Region,
): void {
  const { block } = region
  const { weight = 1 } = piece
  const { pattern, slots } = assembler.coupling(row.nodes, column.nodes)
  const test = { basis: row.nodes.bases[block], operand: piece.test }
  const trial = { basis: column.nodes.bases[block], operand: piece.trial }
  const products = productsIn(piece, row, column)
  const reference = region.cells ? undefined : referenceMatrices(row.nodes.mesh, region, [test, trial])
  if (reference) return addAffine(assembler, matrix, { block, row, column, reference, products, weight })

  const { at, add } = cellMatrices(row.nodes.mesh, region, [test, trial])
  const [rows, columns] = [test, trial].map(({ basis }) => basis.nodes.length)
  const local = new Float64Array(rows * columns)
  const cellNodes = row.nodes.ofCells[block]
  const places = slots[block]
  const { rowStart, values } = matrix
  const stride = column.components

  function scatter(cell: number, scale: number, product: Products): void {
    for (let i = 0, e = 0, slot = cell * local.length; i < rows; i++) {
      const node = cellNodes[cell * rows + i]
      const start = rowStart[node * row.components + product.row] + product.column - stride * pattern.rowStart[node]
      for (let j = 0; j < columns; j++) values[start + stride * places[slot++]] += scale * local[e++]
    }
  }

  at.forEachCell((cell) => {
    const scale = typeof weight === "number" ? weight : weight[assembler.offsets[block] + cell]
    for (const product of products) {
      add(product.pairs, local.fill(0))
      scatter(cell, scale, product)
    }
  })
}

/** The form that is the sum of these pieces. Components that it treats alike and apart share one matrix. */
export function integralForm(assembler: Assembler, row: FemLayout, column: FemLayout, pieces: readonly Piece[]): Form {
  const { arena, mesh } = assembler
  for (const piece of pieces) productsIn(piece, row, column)
  const hasHoop = row.nodes.mesh.revolved === true && column.components > 1
  const alike = pieces.every(({ test, trial }) => test === trial)
  const apart = pieces.every(({ test }) => test === "value" || (test === "gradient" && !hasHoop))
  const width = alike && apart && row.components === column.components ? row.components : 1
  const shapes = [row, column].map(({ nodes, components }) => ({ nodes, components: components / width }))

  const matrix = lazy(() => {
    const pattern = assembler.coupling(row.nodes, column.nodes).blocked(shapes[0].components, shapes[1].components)
    const sum = matrixOn(arena, pattern)
    // A new page that is read before it is written faults twice.
    sum.values.fill(0)
    for (const piece of pieces) {
      for (const region of piece.regions ?? wholeMesh(mesh)) addPiece(assembler, sum, shapes, piece, region)
    }
    return sum
  })
  const symmetric = row === column && alike
  const ignoresConstants = !hasHoop && pieces.every(({ trial }) => differentiates(trial))
  return assembler.form({ row, column, symmetric, ignoresConstants, revision: 0 }, { width, matrix })
}
