// Integrals of fields over sides.

import { integration, type Region } from "../integration.ts"
import { nodesOnFacet, valueAt, type FieldShape } from "../nodes.ts"

/** ∫ φᵢ n over some facets, by the entry of a velocity field that it multiplies in ∫ u·n. */
export function fluxWeights({ nodes }: FieldShape, regions: readonly Required<Region>[]): Map<number, number> {
  const { dimension } = nodes.mesh
  const weights = new Map<number, number>()
  for (const region of regions) {
    const basis = nodes.bases[region.block]
    const onFacet = nodesOnFacet(basis, region.facet)
    const at = integration(nodes.mesh, region, basis.degree)
    const { count, values } = at.traces(basis)
    at.forEachCell((cell) => {
      for (const i of onFacet) {
        for (let b = 0; b < dimension; b++) {
          const entry = nodes.ofCells[region.block][cell * count + i] * dimension + b
          const part = at.weights.reduce(
            (sum, w, q) => sum + w * values[q * count + i] * at.normals[q * dimension + b],
            0,
          )
          weights.set(entry, (weights.get(entry) ?? 0) + part)
        }
      }
    })
  }
  return weights
}

/** Gives the function that measures ∫ u·n. */
export function fluxMeter(velocity: FieldShape, regions: readonly Required<Region>[]): (u: Float64Array) => number {
  const weights = [...fluxWeights(velocity, regions)]
  return (u) => weights.reduce((sum, [entry, weight]) => sum + weight * u[entry], 0)
}

/** Gives the function that measures ∫ p n − ν (∇u + ∇uᵀ) n, where n points out of the fluid. */
export function forceMeter(
  velocity: FieldShape,
  pressure: FieldShape,
  viscosity: number,
  regions: readonly Region[],
): (u: Float64Array, p: Float64Array) => number[] {
  const { mesh } = velocity.nodes
  const { dimension } = mesh
  const parts = regions.map((region) => {
    const { block } = region
    const at = integration(mesh, region, velocity.nodes.bases[block].degree)
    const { count, gradients } = at.shapes(velocity.nodes.bases[block], true)
    const { values } = at.shapes(pressure.nodes.bases[block])

    /** ∂u_c/∂x_b */
    function slope(u: Float64Array, cell: number, q: number, c: number, b: number): number {
      let sum = 0
      for (let i = 0; i < count; i++) {
        const node = velocity.nodes.ofCells[block][cell * count + i]
        sum += gradients[(q * count + i) * dimension + b] * u[node * dimension + c]
      }
      return sum
    }

    return (u: Float64Array, p: Float64Array, force: number[]): void =>
      at.forEachCell((cell) => {
        for (let q = 0; q < at.weights.length; q++) {
          for (let b = 0; b < dimension; b++) {
            const area = at.weights[q] * at.normals[q * dimension + b]
            force[b] += area * valueAt(pressure, p, block, cell, values, q, 0)
            for (let c = 0; c < dimension; c++) {
              force[c] -= area * viscosity * (slope(u, cell, q, c, b) + slope(u, cell, q, b, c))
            }
          }
        }
      })
  })
  return (u, p) => {
    const force = Array<number>(dimension).fill(0)
    for (const add of parts) add(u, p, force)
    return force
  }
}
