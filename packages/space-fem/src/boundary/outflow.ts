import { cellOffsets } from "@leray/mesh"
import type { Piece } from "../forms/integrals.ts"
import { integration, total, type Region } from "../integration.ts"
import type { Nodes } from "../nodes.ts"

/**
 * The m below. A larger one makes the pressure on the outflow slower to follow the flow. With 5 the bound is 1.2,
 * and the measured ratio is below 1.1.
 */
const margin = 5

/**
 * The Robin term of the pressure's Poisson operator on outflow facets.
 *
 * There (G φ, v) = (∇φ, v) − ∫ φ v·n, and ‖v‖²_F ≤ C |F|/|K| ‖v‖²_K, with C = (k + 1)(k + d)/d on simplices (Warburton
 * and Hesthaven 2003) and (k + 1)² on cubes. By Cauchy's inequality, for any m > 0,
 *
 *     ‖M⁻¹ G φ‖² ≤ (1 + 1/m) (‖∇φ‖² + m Σ_F C |F|/|K| ‖φ‖²_F).
 */
export function outflowPenalty({ mesh, bases }: Nodes, outlets: readonly Region[]): Piece[] {
  const offsets = cellOffsets(mesh)
  return outlets.map((region) => {
    const { block, cells } = region
    const { degree, cell } = bases[block]
    const trace = (degree + 1) * (cell.simplex ? (degree + cell.dimension) / cell.dimension : degree + 1)
    const weight = new Float64Array(offsets.at(-1)!)
    const facet = integration(mesh, region, 0)
    facet.forEachCell((number) => (weight[offsets[block] + number] = margin * trace * total(facet.weights)))
    const inside = integration(mesh, { block, cells }, 0)
    inside.forEachCell((number) => (weight[offsets[block] + number] /= total(inside.weights)))
    return { test: "value", trial: "value", weight, regions: [region] }
  })
}
