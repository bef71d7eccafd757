// Assembles any sum of integrals by quadrature.

import { InputError, type Form, type Layout, type Operand } from "@leray/core"
import { matrixOn, type SparseMatrix } from "@leray/linalg"
import type { Basis } from "../elements/element.ts"
import { integration, wholeMesh, type Integration, type Region, type Shapes } from "../integration.ts"
import { lazy, type FieldShape } from "../nodes.ts"
import type { Assembler } from "./assembler.ts"
import { differentiates, expand, productsOf, type Factor, type Products } from "./operands.ts"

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

/** Writes one factor of every basis function at point q. */
function tabulate(out: Float64Array, at: Integration, shapes: Shapes, factor: Factor, q: number): void {
  const { count, values, gradients } = shapes
  const { along, normal, hoop } = factor
  const dimension = at.normals.length / at.weights.length
  let { scale } = factor
  if (normal >= 0) scale *= at.normals[q * dimension + normal]
  if (hoop) scale /= at.positions[3 * q + 1]
  if (along < 0) for (let i = 0; i < count; i++) out[i] = scale * values[q * count + i]
  else for (let i = 0; i < count; i++) out[i] = scale * gradients[(q * count + i) * dimension + along]
}

function shapesFor(at: Integration, basis: Basis, operand: Operand): Shapes {
  return operand === "normal" ? at.traces(basis) : at.shapes(basis, differentiates(operand))
}

/** Adds a piece, over one region, to the matrix of the components that `row` and `column` count. */
function addPiece(
  assembler: Assembler,
  matrix: SparseMatrix,
  [row, column]: readonly FieldShape[],
  piece: Piece,
  region: Region,
): void {
  const { offsets } = assembler
  const { mesh } = row.nodes
  const { block } = region
  const { test, trial, weight = 1 } = piece
  const { pattern, slots } = assembler.coupling(row.nodes, column.nodes)
  const testBasis = row.nodes.bases[block]
  const trialBasis = column.nodes.bases[block]
  // On a cube, a derivative keeps its degree in the other coordinates. A hoop term has no derivative.
  const lost = testBasis.cell.simplex && !mesh.revolved ? [test, trial].filter(differentiates).length : 0
  const at = integration(mesh, region, Math.max(0, testBasis.degree + trialBasis.degree - lost))
  const tests = shapesFor(at, testBasis, test)
  const trials = shapesFor(at, trialBasis, trial)
  const left = new Float64Array(tests.count)
  const right = new Float64Array(trials.count)
  const local = new Float64Array(tests.count * trials.count)
  const products = productsIn(piece, row, column)

  function integrate(testFactor: Factor, trialFactor: Factor): void {
    for (let q = 0; q < at.weights.length; q++) {
      // The axis of revolution has no area, and its hoop terms are 0/0.
      if (at.weights[q] === 0) continue
      tabulate(left, at, tests, testFactor, q)
      tabulate(right, at, trials, trialFactor, q)
      for (let i = 0, e = 0; i < left.length; i++) {
        const factor = at.weights[q] * left[i]
        for (let j = 0; j < right.length; j++) local[e++] += factor * right[j]
      }
    }
  }

  function scatter(cell: number, scale: number, rowComponent: number, columnComponent: number): void {
    const places = slots[block]
    for (let i = 0, e = 0; i < left.length; i++) {
      const node = row.nodes.ofCells[block][cell * left.length + i]
      const start = matrix.rowStart[node * row.components + rowComponent] + columnComponent
      for (let j = 0; j < right.length; j++, e++) {
        const place = places[cell * local.length + e] - pattern.rowStart[node]
        matrix.values[start + place * column.components] += scale * local[e]
      }
    }
  }

  at.forEachCell((cell) => {
    const scale = typeof weight === "number" ? weight : weight[offsets[block] + cell]
    for (const product of products) {
      local.fill(0)
      for (const pair of product.pairs) integrate(pair[0], pair[1])
      scatter(cell, scale, product.row, product.column)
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
    for (const piece of pieces) {
      for (const region of piece.regions ?? wholeMesh(mesh)) addPiece(assembler, sum, shapes, piece, region)
    }
    return sum
  })
  const symmetric = row === column && alike
  const ignoresConstants = !hasHoop && pieces.every(({ trial }) => differentiates(trial))
  return assembler.form({ row, column, symmetric, ignoresConstants, revision: 0 }, { width, matrix })
}
