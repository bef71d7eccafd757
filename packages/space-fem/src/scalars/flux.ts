// The diffusive flux of a scalar through a side.
//
// At a node with a given value, the residual R of the scalar's equation is ∫ κ ∂T/∂n φᵢ, far more accurately than the
// derivatives of T give it, and the fluxes then balance the sources exactly. Where n such sides share a node, each
// takes its own integral of the derivatives, and an nth of what R differs from their sum by.

import { lazy, type Sampler, type ScalarLayout, type ScalarProblem } from "@leray/core"
import type { FacetGroup } from "@leray/mesh"
import { integration } from "../integration.ts"
import { nodesOnFacet, nodesOnSide, type Nodes } from "../nodes.ts"

/** A linear functional: the factor of each entry that counts. */
type Weights = Map<number, number>

function apply(weights: Weights, vector: Float64Array): number {
  let sum = 0
  weights.forEach((weight, entry) => (sum += weight * vector[entry]))
  return sum
}

/** Adds ∫ ∂T/∂n Σ share(i) φᵢ over some facets. */
function addSlopes(weights: Weights, nodes: Nodes, region: FacetGroup, share: (node: number) => number): void {
  const { dimension } = nodes.mesh
  const basis = nodes.bases[region.block]
  const onFacet = nodesOnFacet(basis, region.facet)
  const at = integration(nodes.mesh, region, 2 * basis.degree)
  const { count, values, gradients } = at.shapes(basis, true)
  at.forEachCell((cell) => {
    const numbers = nodes.ofCells[region.block].subarray(cell * count, (cell + 1) * count)
    at.weights.forEach((weight, q) => {
      const tested = weight * onFacet.reduce((sum, i) => sum + share(numbers[i]) * values[q * count + i], 0)
      for (let k = 0; k < count * dimension && tested !== 0; k++) {
        const node = numbers[Math.floor(k / dimension)]
        const slope = gradients[q * count * dimension + k] * at.normals[q * dimension + (k % dimension)]
        weights.set(node, (weights.get(node) ?? 0) + tested * slope)
      }
    })
  })
}

function givenFlux(nodes: Nodes, regions: readonly FacetGroup[], data: Sampler): (time: number) => number {
  const rules = regions.map((region) => integration(nodes.mesh, region, 2 * nodes.bases[region.block].degree + 1))
  return (time) => {
    let sum = 0
    for (const { forEachCell, positions, weights } of rules) {
      forEachCell(() => {
        for (let q = 0; q < weights.length; q++) {
          sum += weights[q] * data.at(positions[3 * q], positions[3 * q + 1], positions[3 * q + 2], time)[0]
        }
      })
    }
    return sum
  }
}

/** Gives the function that measures the flux through any side. */
export function fluxMeters(
  nodes: Nodes,
  { conditions, diffusivity }: ScalarProblem,
): NonNullable<ScalarLayout["fluxFromResidual"]> {
  const sides = Object.entries(nodes.mesh.sides)
  const fixed = sides.filter(([side]) => conditions[side].kind === "value")

  function meterOf(side: string, regions: readonly FacetGroup[]) {
    if (conditions[side].kind === "flux") {
      const given = givenFlux(nodes, regions, conditions[side].data)
      return (_field: Float64Array, time: number) => given(time)
    }
    const around = fixed.map(([, facets]) => nodesOnSide(nodes, facets))
    const shares: Weights = new Map()
    for (const node of nodesOnSide(nodes, regions)) shares.set(node, 1 / around.filter((it) => it.has(node)).length)
    const slopes: Weights = new Map()
    for (const [name, facets] of fixed) {
      const share = (node: number): number => Number(name === side) - (shares.get(node) ?? 0)
      for (const region of facets) addSlopes(slopes, nodes, region, share)
    }
    return (field: Float64Array, _time: number, residual: () => Float64Array) =>
      -apply(shares, residual()) - diffusivity * apply(slopes, field)
  }

  const meters = new Map(sides.map(([side, regions]) => [side, lazy(() => meterOf(side, regions))]))
  return (side, field, time, residual) => meters.get(side)!()(field, time, residual)
}
