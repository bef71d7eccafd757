// The normals of sides at their nodes.

import type { Condition, Problem } from "@leray/core"
import { integration, total, type Region } from "../integration.ts"
import { nodesOnFacet, type Nodes } from "../nodes.ts"
import { facetRule } from "../quadrature.ts"

/** Facets whose normals differ by more than this angle meet in a corner. Others approximate one smooth side. */
export const cornerAngle = (40 * Math.PI) / 180

/** Unit vectors that differ by less than this are the same. */
export const sameDirection = 1e-8

/** A facet on which some ∫ φᵢ is below this share of its area has no consistent normals. Q2 has 1/36, and P2 has 0. */
const weightless = 0.015

/** The dot product of two short vectors. */
export function dot(a: readonly number[], b: ArrayLike<number>): number {
  return a.reduce((sum, value, k) => sum + value * b[k], 0)
}

/** a + scale b */
export function plus(a: readonly number[], scale: number, b: ArrayLike<number>): number[] {
  return a.map((value, k) => value + scale * b[k])
}

/** The unit vector of a direction, without the components that are round-off. */
export function unit(vector: readonly number[]): number[] {
  const least = sameDirection * Math.hypot(...vector)
  const kept = vector.map((value) => (Math.abs(value) > least ? value : 0))
  return kept.map((value) => value / Math.hypot(...kept))
}

/** One facet, as one of its nodes sees it. */
export interface Touch {
  readonly side: string
  readonly condition: Condition
  /** The facet's outward unit normal at the node. */
  readonly normal: readonly number[]
  /**
   * The facet's share of the node's normal: ∫ φᵢ n, so that a velocity at right angles to the sum has no flux.
   * Where that integral vanishes, it is the normal times the area.
   */
  readonly share: readonly number[]
}

function visitTouches(nodes: Nodes, region: Required<Region>, visit: (node: number, it: number[][]) => void): void {
  const { mesh } = nodes
  const { dimension } = mesh
  const basis = nodes.bases[region.block]
  const onFacet = nodesOnFacet(basis, region.facet)
  if (onFacet.length === 0) return
  const points = onFacet.map((i) => basis.nodes[i].point)
  const rule = { ...facetRule(basis.cell, region.facet, 0), points, weights: points.map(() => 0) }
  const atNodes = integration(mesh, region, rule)
  const normals: Float64Array[] = []
  atNodes.forEachCell(() => normals.push(atNodes.normals.slice()))

  const at = integration(mesh, region, basis.degree)
  const { count, values } = at.traces(basis)
  at.forEachCell((cell, index) => {
    const area = total(at.weights)
    const moments = onFacet.map((i) =>
      at.weights.reduce(
        (sum, weight, q) => plus(sum, weight * values[q * count + i], at.normals.subarray(q * dimension)),
        Array<number>(dimension).fill(0),
      ),
    )
    const own = onFacet.map((_, k) => Array.from(normals[index].subarray(k * dimension, (k + 1) * dimension)))
    const consistent = moments.every((moment, k) => dot(moment, own[k]) > weightless * area)
    onFacet.forEach((i, k) => {
      // The axis of a body of revolution has no area.
      const share = consistent ? moments[k] : own[k].map((n) => n * (area || 1))
      visit(nodes.ofCells[region.block][cell * count + i], [own[k], share])
    })
  })
}

/** The facets of the sides that each node lies on, in the order of the sides. */
export function touchesOf(nodes: Nodes, problem: Problem): Map<number, Touch[]> {
  const touches = new Map<number, Touch[]>()
  for (const [side, regions] of Object.entries(nodes.mesh.sides)) {
    const condition = problem.conditions[side]
    for (const region of regions) {
      visitTouches(nodes, region, (node, [normal, share]) => {
        touches.set(node, [...(touches.get(node) ?? []), { side, condition, normal, share }])
      })
    }
  }
  return touches
}

/** The normals at a node: one if its facets form a smooth side, two on an edge, and more in a corner. */
export function smoothNormals(touches: readonly Touch[]): number[][] {
  const patches: { mean: readonly number[]; share: readonly number[] }[] = []
  for (const { normal, share } of touches) {
    const patch = patches.find(({ mean }) => dot(unit(mean), normal) > Math.cos(cornerAngle))
    if (patch) Object.assign(patch, { mean: plus(patch.mean, 1, normal), share: plus(patch.share, 1, share) })
    else patches.push({ mean: normal, share })
  }
  return patches.map(({ share }) => unit(share))
}
