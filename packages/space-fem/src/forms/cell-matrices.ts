// The matrix of one cell, for the products of factors that go into one pair of components.

import type { Operand } from "@leray/core"
import { cellMap, centreOf } from "@leray/mesh"
import type { Basis } from "../elements/element.ts"
import { referenceTabulator } from "../elements/tabulate.ts"
import { integration, type FemMesh, type Integration, type Region, type Shapes } from "../integration.ts"
import { cellRule } from "../quadrature.ts"
import { differentiates, type Factor, type Products } from "./operands.ts"

/** The test or the trial side of an integral. */
export interface Side {
  readonly basis: Basis
  readonly operand: Operand
}

/** Visits the cells of a region, and integrates in the current one. */
export interface CellMatrices {
  readonly at: Integration
  /** Adds the integrals of these products to a matrix that is stored by rows. */
  add(pairs: Products["pairs"], local: Float64Array): void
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

function byQuadrature(at: Integration, sides: readonly Side[]): CellMatrices {
  const [tests, trials] = sides.map(({ basis, operand }) =>
    operand === "normal" ? at.traces(basis) : at.shapes(basis, differentiates(operand)),
  )
  const left = new Float64Array(tests.count)
  const right = new Float64Array(trials.count)

  function add(pairs: Products["pairs"], local: Float64Array): void {
    for (let q = 0; q < at.weights.length; q++) {
      // The axis of revolution has no area, and its hoop terms are 0/0.
      if (at.weights[q] === 0) continue
      for (const pair of pairs) {
        tabulate(left, at, tests, pair[0], q)
        tabulate(right, at, trials, pair[1], q)
        for (let i = 0, e = 0; i < left.length; i++) {
          const factor = at.weights[q] * left[i]
          for (let j = 0; j < right.length; j++) local[e++] += factor * right[j]
        }
      }
    }
  }
  return { at, add }
}

/** The integrals on the reference cell. A side has a mode for each axis if it is differentiated, and else one. */
export interface ReferenceMatrices {
  readonly testModes: number
  readonly trialModes: number
  /** By the test's mode, and then the trial's. */
  readonly matrices: readonly Float64Array[]
}

/** On a cube, a derivative keeps its degree in the other coordinates. A hoop term has no derivative. */
function degreeOf(mesh: FemMesh, sides: readonly Side[]): number {
  const [test, trial] = sides
  const lost = test.basis.cell.simplex && !mesh.revolved ? sides.filter((it) => differentiates(it.operand)).length : 0
  return Math.max(0, test.basis.degree + trial.basis.degree - lost)
}

/** On affine cells the matrix is a combination of these few (Kirby and Logg 2006). In other regions there are none. */
export function referenceMatrices(
  mesh: FemMesh,
  region: Region,
  sides: readonly Side[],
): ReferenceMatrices | undefined {
  if (mesh.revolved || region.facet !== undefined || !cellMap(mesh, mesh.blocks[region.block]).affine) return undefined
  const { dimension } = mesh
  const { cell, nodes } = sides[0].basis
  const { points, weights } = cellRule(cell, degreeOf(mesh, sides), mesh.split)
  const [tests, trials] = sides.map(({ basis, operand }) => {
    const { values, gradients } = referenceTabulator(basis)(points)
    const modes = differentiates(operand) ? dimension : 1
    return { modes, count: basis.nodes.length, table: modes > 1 ? gradients : values }
  })
  const matrices = Array.from({ length: tests.modes * trials.modes }, (_, mode) =>
    new Float64Array(nodes.length * trials.count).map((_zero, entry) => {
      const left = Math.floor(entry / trials.count) * tests.modes + Math.floor(mode / trials.modes)
      const right = (entry % trials.count) * trials.modes + (mode % trials.modes)
      const product = (q: number): number =>
        tests.table[q * tests.count * tests.modes + left] * trials.table[q * trials.count * trials.modes + right]
      return weights.reduce((sum, weight, q) => sum + weight * product(q), 0)
    }),
  )
  return { testModes: tests.modes, trialModes: trials.modes, matrices }
}

function byReference(at: Integration, dimension: number, reference: ReferenceMatrices): CellMatrices {
  const { testModes, trialModes, matrices } = reference
  const { inverse } = at
  const share = ({ along, scale }: Factor, a: number): number =>
    along < 0 ? scale : scale * inverse[a * dimension + along]

  function add(pairs: Products["pairs"], local: Float64Array): void {
    for (let a = 0, mode = 0; a < testModes; a++) {
      for (let b = 0; b < trialModes; b++, mode++) {
        let factor = 0
        for (const pair of pairs) factor += at.weights[0] * share(pair[0], a) * share(pair[1], b)
        if (factor === 0) continue
        const matrix = matrices[mode]
        for (let e = 0; e < local.length; e++) local[e] += factor * matrix[e]
      }
    }
  }
  return { at, add }
}

/** The cell matrices of a test side and a trial side, over a region. */
export function cellMatrices(mesh: FemMesh, region: Region, sides: readonly [test: Side, trial: Side]): CellMatrices {
  const reference = referenceMatrices(mesh, region, sides)
  if (!reference) return byQuadrature(integration(mesh, region, degreeOf(mesh, sides)), sides)
  const at = integration(mesh, region, { points: [centreOf(sides[0].basis.cell)], weights: [1] })
  return byReference(at, mesh.dimension, reference)
}
