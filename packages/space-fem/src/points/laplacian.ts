// The Laplacian of mapped basis functions. With G = J⁻¹J⁻ᵀ and the reference Hessian H, Δφ = G : Hφ − ∇φ · (G : Hx).

import { cellMap, type BasisTable, type Mesh } from "@leray/mesh"
import type { Basis } from "../elements/element.ts"
import { referenceTabulator } from "../elements/tabulate.ts"

type Points = readonly (readonly number[])[]

/** For each axis, the derivative of the gradients. They are quadratic at most, so a central difference is exact. */
function hessians(tabulate: (points: Points) => BasisTable, points: Points): Float64Array[] {
  return points[0].map((_, axis) => {
    const [ahead, behind] = [0.5, -0.5].map((step) => tabulate(points.map((it) => it.with(axis, it[axis] + step))))
    return ahead.gradients.map((value, k) => value - behind.gradients[k])
  })
}

/** Gives the function that finds Δφ by point and function, from a cell's physical gradients. It reuses its result. */
export function makeLaplacians(
  mesh: Mesh,
  block: number,
  basis: Basis,
  points: Points,
): (cell: number, gradients: Float64Array) => Float64Array {
  const { dimension } = mesh
  const count = basis.nodes.length
  const out = new Float64Array(points.length * count)
  const map = cellMap(mesh, mesh.blocks[block])
  // A macro element is linear in each piece, and its differences would reach across them.
  const ofBasis = hessians(referenceTabulator(basis), points).map((it) => (basis.pieces ? it.fill(0) : it))
  const ofMap = hessians(map.tabulate, points)
  const table = map.tabulate(points)
  const corners = map.nodes.length / dimension
  const metric = new Float64Array(dimension * dimension)

  function trace(hessian: readonly Float64Array[], row: number): number {
    let sum = 0
    for (let a = 0; a < dimension; a++) {
      for (let c = 0; c < dimension; c++) sum += metric[a * dimension + c] * hessian[a][row * dimension + c]
    }
    return sum
  }

  function setMetric(q: number): void {
    map.differentiate(table, q)
    for (let k = 0; k < metric.length; k++) {
      const [a, c] = [k - (k % dimension), (k % dimension) * dimension]
      metric[k] = 0
      for (let b = 0; b < dimension; b++) metric[k] += map.inverse[a + b] * map.inverse[c + b]
    }
  }

  return (cell, gradients) => {
    map.moveTo(cell)
    for (let q = 0; q < points.length; q++) {
      if (q === 0 || !map.affine) setMetric(q)
      for (let row = q * count; row < (q + 1) * count; row++) out[row] = trace(ofBasis, row)
      for (let b = 0; b < dimension && !map.affine; b++) {
        let bend = 0
        for (let k = 1; k < corners; k++) {
          bend += (map.nodes[k * dimension + b] - map.nodes[b]) * trace(ofMap, q * corners + k)
        }
        for (let row = q * count; row < (q + 1) * count; row++) out[row] -= bend * gradients[row * dimension + b]
      }
    }
    return out
  }
}
