// Assembles any sum of integrals by quadrature.

import { InputError, type Form, type Layout, type Operand } from "@leray/core"
import { matrixOn, type SparseMatrix } from "@leray/linalg"
import { integration, wholeMesh, type Integration, type Region, type Shapes } from "../integration.ts"
import { lazy, type FieldShape } from "../nodes.ts"
import type { Assembler } from "./assembler.ts"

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

/** One component of a function: as it is, differentiated along an axis, or times that axis of the normal. */
interface Factor {
  readonly component: number
  readonly axis: number
}

/** The components of an operand, each as a sum of factors. */
function expand(operand: Operand, components: number, dimension: number): Factor[][] {
  const all = Array.from({ length: components }, (_, component) => component)
  if (operand === "value") return all.map((component) => [{ component, axis: 0 }])
  if (operand === "gradient") {
    return all.flatMap((component) => Array.from({ length: dimension }, (_, axis) => [{ component, axis }]))
  }
  if (components === dimension) return [all.map((component) => ({ component, axis: component }))]
  throw new InputError({ message: `The operand "${operand}" needs a vector field; for a scalar use "gradient".` })
}

const differentiates = (operand: Operand): boolean => operand === "gradient" || operand === "divergence"

/** The products of a test factor and a trial factor that make up a piece. */
function productsOf({ test, trial }: Piece, rows: number, columns: number, dimension: number): [Factor, Factor][] {
  const tests = expand(test, rows, dimension)
  const trials = expand(trial, columns, dimension)
  if (tests.length !== trials.length) {
    const sizes = `the test operand "${test}" has ${tests.length} and the trial operand "${trial}" has ${trials.length}`
    throw new InputError({ message: `The operands of an integral need the same number of components, but ${sizes}.` })
  }
  return tests.flatMap((sum, k) => sum.flatMap((left) => trials[k].map((right): [Factor, Factor] => [left, right])))
}

/** Writes one factor of every basis function at point q. */
function tabulate(out: Float64Array, at: Integration, shapes: Shapes, operand: Operand, axis: number, q: number): void {
  const { count, values, gradients } = shapes
  const dimension = at.normals.length / at.weights.length
  if (differentiates(operand)) {
    for (let i = 0; i < count; i++) out[i] = gradients[(q * count + i) * dimension + axis]
    return
  }
  const scale = operand === "normal" ? at.normals[q * dimension + axis] : 1
  for (let i = 0; i < count; i++) out[i] = scale * values[q * count + i]
}

/** Adds a piece, over one region, to the matrix of the components that `row` and `column` count. */
function addPiece(
  assembler: Assembler,
  matrix: SparseMatrix,
  [row, column]: readonly FieldShape[],
  piece: Piece,
  region: Region,
): void {
  const { mesh, offsets } = assembler
  const { block } = region
  const { test, trial, weight = 1 } = piece
  const { pattern, slots } = assembler.coupling(row.nodes, column.nodes)
  const testBasis = row.nodes.bases[block]
  const trialBasis = column.nodes.bases[block]
  // On a cube, a derivative keeps its degree in the other coordinates.
  const lost = testBasis.cell.simplex ? [test, trial].filter(differentiates).length : 0
  const at = integration(mesh, region, Math.max(0, testBasis.degree + trialBasis.degree - lost))
  const tests = at.shapes(testBasis, differentiates(test))
  const trials = at.shapes(trialBasis, differentiates(trial))
  const left = new Float64Array(tests.count)
  const right = new Float64Array(trials.count)
  const local = new Float64Array(tests.count * trials.count)
  const products = productsOf(piece, row.components, column.components, mesh.dimension)

  function integrate(testAxis: number, trialAxis: number): void {
    local.fill(0)
    for (let q = 0; q < at.weights.length; q++) {
      tabulate(left, at, tests, test, testAxis, q)
      tabulate(right, at, trials, trial, trialAxis, q)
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
    for (const [testFactor, trialFactor] of products) {
      integrate(testFactor.axis, trialFactor.axis)
      scatter(cell, scale, testFactor.component, trialFactor.component)
    }
  })
}

/** The form that is the sum of these pieces. Components that it treats alike and apart share one matrix. */
export function integralForm(assembler: Assembler, row: FemLayout, column: FemLayout, pieces: readonly Piece[]): Form {
  const { arena, mesh } = assembler
  for (const piece of pieces) productsOf(piece, row.components, column.components, mesh.dimension)
  const alike = pieces.every(({ test, trial }) => test === trial)
  const apart = pieces.every(({ test }) => test === "value" || test === "gradient")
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
  const ignoresConstants = pieces.every(({ trial }) => differentiates(trial))
  return assembler.form({ row, column, symmetric, ignoresConstants, revision: 0 }, { width, matrix })
}
