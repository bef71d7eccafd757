// The second difference along an axis whose unknowns may lie unevenly, and its eigenvectors.

import type { SeparableAxis } from "@leray/core"
import { EigenvalueDecomposition, Matrix } from "ml-matrix"

/** −δ²u[k] = (links[k] (u[k] − u[k−1]) + links[k+1] (u[k] − u[k+1])) / lengths[k]. Beyond an end, u is zero. */
export interface Chain {
  readonly lengths: Float64Array
  readonly links: Float64Array
}

/** The chain of an axis, with its end conditions. */
export function chainOf({ count, spacing, uneven, centring, low, high }: SeparableAxis): Chain {
  const lengths = uneven?.lengths ?? new Float64Array(count).fill(spacing)
  const links = (uneven?.steps ?? new Float64Array(count + 1).fill(spacing)).map((step) => 1 / step)
  for (const [side, end] of [low, high].entries()) {
    if (end === "slope") links[side * count] = 0
    if (end === "value" && centring === "cell") links[side * count] *= 2
    if (end === "slope" && centring === "node" && !uneven) lengths[side * (count - 1)] /= 2
  }
  return { lengths, links }
}

/** Whether no end of the axis fixes a level. */
export const isFloating = ({ low, high }: SeparableAxis): boolean => low !== "value" && high !== "value"

/** −δ² = backward × diag(values) × forward. The matrices are stored by rows, and the least value comes first. */
export interface Modes {
  readonly values: readonly number[]
  readonly forward: Float64Array
  readonly backward: Float64Array
}

/** Diagonalizes the second difference, in its symmetric form V^½ (−δ²) V^−½ (Lynch, Rice and Thomas 1964). */
export function modesOf(axis: SeparableAxis): Modes {
  const { count } = axis
  const { lengths, links } = chainOf(axis)
  const roots = Array.from(lengths, Math.sqrt)
  const matrix = Matrix.zeros(count, count)
  function add(row: number, column: number, value: number): void {
    matrix.set(row, column, matrix.get(row, column) + value / (roots[row] * roots[column]))
  }
  for (let k = 0; k < count; k++) {
    add(k, k, links[k] + links[k + 1])
    if (k === 0 && axis.low !== "periodic") continue
    add(k, (k || count) - 1, -links[k])
    add((k || count) - 1, k, -links[k])
  }
  const decomposition = new EigenvalueDecomposition(matrix, { assumeSymmetric: true })
  const values = decomposition.realEigenvalues
  const vectors = decomposition.eigenvectorMatrix.transpose().to2DArray()
  if (isFloating(axis)) {
    // The constant is known exactly. Round-off in it would let the mean of a load reach the other modes.
    const norm = Math.sqrt(lengths.reduce((sum, length) => sum + length))
    const constant = roots.map((root) => root / norm)
    for (const vector of vectors) {
      const overlap = vector.reduce((sum, value, k) => sum + value * constant[k], 0)
      constant.forEach((value, k) => (vector[k] -= overlap * value))
    }
    vectors[0] = constant
    values[0] = 0
  }
  const table = (entry: (row: number, column: number) => number): Float64Array =>
    Float64Array.from({ length: count * count }, (_, at) => entry(Math.floor(at / count), at % count))
  return {
    values,
    forward: table((mode, k) => vectors[mode][k] * roots[k]),
    backward: table((k, mode) => vectors[mode][k] / roots[k]),
  }
}
