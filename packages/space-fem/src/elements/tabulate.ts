// The basis functions of an element on its reference cell.

import { invert, tabulator, type BasisTable, type Polynomial } from "@leray/mesh"
import type { Basis } from "./element.ts"
import { referenceFunctionals } from "./functionals.ts"

type Tabulator = (points: readonly (readonly number[])[]) => BasisTable

/** A polynomial at a point or, if `along` is an axis, its derivative along that axis. */
export function polynomialAt(polynomial: Polynomial, point: ArrayLike<number>, along = -1): number {
  let sum = 0
  for (let k = 0; k < polynomial.length; k++) {
    const { factor, powers } = polynomial[k]
    let term = along < 0 ? factor : factor * powers[along]
    for (let axis = 0; axis < powers.length; axis++) {
      for (let left = powers[axis] - Number(axis === along); left > 0; left--) term *= point[axis]
    }
    sum += term
  }
  return sum
}

/** Combines the functions that are dual to point values into those that are dual to means. */
function byMeans(basis: Basis): Tabulator {
  const count = basis.nodes.length
  const nodal = tabulator(basis)
  const means = new Float64Array(count * count)
  referenceFunctionals(basis).forEach(({ points, weights }, i) => {
    const measure = weights.reduce((sum, weight) => sum + weight)
    nodal(points).values.forEach((value, k) => {
      means[i * count + (k % count)] += (weights[Math.floor(k / count)] * value) / measure
    })
  })
  const inverse = new Float64Array(count * count)
  invert(count, means, inverse)

  function combine(table: Float64Array, stride: number): Float64Array {
    return table.map((_, k) => {
      const i = Math.floor(k / stride) % count
      let sum = 0
      for (let m = 0; m < count; m++) sum += table[k + (m - i) * stride] * inverse[m * count + i]
      return sum
    })
  }
  return (points) => {
    const { values, gradients } = nodal(points)
    return { values: combine(values, 1), gradients: combine(gradients, basis.cell.dimension) }
  }
}

/** A point belongs to the piece in which its least barycentric coordinate is largest. */
function byPieces(basis: Basis, pieces: readonly (readonly number[])[]): Tabulator {
  const count = basis.nodes.length
  const { dimension } = basis.cell
  const linears = pieces.map((piece) => tabulator({ ...basis, nodes: piece.map((i) => basis.nodes[i]) }))
  return (points) => {
    const values = new Float64Array(points.length * count)
    const gradients = new Float64Array(values.length * dimension)
    points.forEach((point, q) => {
      const tables = linears.map((linear) => linear([point]))
      const depths = tables.map((table) => Math.min(...table.values))
      const piece = depths.indexOf(Math.max(...depths))
      pieces[piece].forEach((i, k) => {
        values[q * count + i] = tables[piece].values[k]
        gradients.set(tables[piece].gradients.subarray(k * dimension, (k + 1) * dimension), (q * count + i) * dimension)
      })
    })
    return { values, gradients }
  }
}

/** Gives the function that tabulates a basis at reference points. An unmapped basis has this table on affine cells. */
export function referenceTabulator(basis: Basis): Tabulator {
  if (basis.pieces) return byPieces(basis, basis.pieces)
  return basis.means ? byMeans(basis) : tabulator(basis)
}
