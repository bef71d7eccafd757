// A mesh does not hold the surface that it was made from, but the way its boundary turns tells how near it comes.

import { facetVertices } from "./facets.ts"
import type { FacetGroup, Mesh } from "./mesh.ts"
import { prober } from "./probes.ts"

/** Bounds on how far facets are from the smooth surface through their nodes. Both are 0 on a plane. */
export interface Accuracy {
  readonly distance: number
  /** Between the normals, in radians. */
  readonly angle: number
}

/** Facets that meet at a larger angle make a corner, not a curve. A circle of eight facets is still a curve. */
const corner = 0.8

/**
 * The accuracy of each facet, in the order of the groups. A chord h of a circle that turns by θ lies hθ/8 from it, and
 * a parabola through three of its points hθ³/512. The bounds leave room for a curvature that varies.
 */
export function facetAccuracies(mesh: Mesh, groups: readonly FacetGroup[]): Accuracy[] {
  const { dimension, points } = mesh
  const facets = groups.flatMap(({ block, facet, cells }) => {
    const probe = prober(mesh, block, facet)
    const curved = mesh.blocks[block].curved !== undefined
    return Array.from(cells, (cell) => {
      return { curved, normal: probe(cell).normal!, vertices: facetVertices(mesh, { block, cell, facet }) }
    })
  })
  const normalsAt = new Map<number, (readonly number[])[]>()
  for (const { normal, vertices } of facets) {
    for (const vertex of vertices) normalsAt.set(vertex, [...(normalsAt.get(vertex) ?? []), normal])
  }
  return facets.map(({ curved, normal, vertices }) => {
    const turns = vertices
      .flatMap((vertex) => normalsAt.get(vertex)!)
      .map((other) => 2 * Math.asin(Math.min(1, Math.hypot(...other.map((x, axis) => x - normal[axis])) / 2)))
    const turn = Math.max(...turns.filter((angle) => angle < corner), 0)
    const gap = (a: number, b: number): number =>
      Math.hypot(...normal.map((_, axis) => points[a * dimension + axis] - points[b * dimension + axis]))
    const size = Math.max(...vertices.flatMap((a) => vertices.map((b) => gap(a, b))))
    const angle = curved ? turn ** 2 / 4 : turn
    return { distance: (size * angle) / 4, angle }
  })
}

/** The worst accuracy of some facets. */
export function sideAccuracy(mesh: Mesh, groups: readonly FacetGroup[]): Accuracy {
  return facetAccuracies(mesh, groups).reduce(
    (worst, it) => ({ distance: Math.max(worst.distance, it.distance), angle: Math.max(worst.angle, it.angle) }),
    { distance: 0, angle: 0 },
  )
}
