// The point of a side that is nearest to another.

import { cellMap, type CellMap } from "./map.ts"
import type { FacetGroup, Mesh } from "./mesh.ts"
import { centreOf, referenceCells, type ReferenceCell } from "./reference.ts"

/** A point of the boundary, and the outward unit normal there. */
export interface SidePoint {
  readonly point: readonly number[]
  readonly normal: readonly number[]
}

type Point = readonly number[]

const minus = (a: Point, b: Point): number[] => a.map((x, k) => x - b[k])
const dot = (a: Point, b: Point): number => a.reduce((sum, x, k) => sum + x * b[k], 0)
const distance = (a: Point, b: Point): number => Math.hypot(...minus(a, b))

/** Gauss and Newton's method on one facet of the map's current cell, with its coordinates (s, t) kept inside. */
function projectOnto(map: CellMap, cell: ReferenceCell, facet: number, target: Point): SidePoint {
  const corners = cell.entities[cell.dimension - 1][facet].map((vertex) => cell.vertices[vertex])
  const edges = [corners[1], corners.at(-1)!].slice(0, cell.dimension - 1).map((corner) => minus(corner, corners[0]))
  const image = new Float64Array(cell.dimension)

  function place(xi: Point): number[] {
    map.place(map.tabulate([xi]), 0, image, 0)
    return [...image]
  }

  let own = edges.map(() => 1 / corners.length)
  for (let iteration = 0, moved = 1; ; iteration++) {
    const xi = corners[0].map((x, a) => edges.reduce((sum, edge, k) => sum + own[k] * edge[a], x))
    const point = place(xi)
    // A centred difference is exact, for the map is at most quadratic along an edge's direction.
    const tangents = edges.map((edge) =>
      minus(place(xi.map((x, a) => x + edge[a] / 2)), place(xi.map((x, a) => x - edge[a] / 2))),
    )
    const [s, t] = tangents
    if (moved < 1e-12 || iteration === 20) {
      const across = t ? [1, 2, 0].map((a) => s[a] * t[(a + 1) % 3] - s[(a + 1) % 3] * t[a]) : [s[1], -s[0]]
      const inside = place(xi.map((x, a) => x + (centreOf(cell)[a] - x) / 100))
      const scale = Math.sign(dot(across, minus(point, inside))) / Math.hypot(...across)
      return { point, normal: across.map((n) => scale * n) }
    }
    const miss = tangents.map((tangent) => dot(tangent, minus(target, point)))
    const [ss, st, tt] = t ? [dot(s, s), dot(s, t), dot(t, t)] : [dot(s, s), 0, 1]
    const steps = [tt * miss[0] - st * (miss[1] ?? 0), ss * (miss[1] ?? 0) - st * miss[0]]
    const clamped = own.map((x, k) => Math.min(Math.max(x + steps[k] / (ss * tt - st * st), 0), 1))
    const next = corners.length === 3 ? clamped.map((x) => x / Math.max(1, clamped[0] + clamped[1])) : clamped
    moved = distance(next, own)
    own = next
  }
}

/** Gives the function that finds the point of some facets that is nearest to a given one. */
export function nearestOnSide(mesh: Mesh, groups: readonly FacetGroup[]): (target: Point) => SidePoint {
  const { dimension } = mesh
  const maps = mesh.blocks.map((block) => cellMap(mesh, block))
  const facets = groups.flatMap(({ block, facet, cells }) => {
    const reference = referenceCells[mesh.blocks[block].shape]
    const map = maps[block]
    return Array.from(cells, (cell) => {
      map.moveTo(cell)
      const [first, ...rest] = reference.entities[dimension - 1][facet].map((vertex) => [
        ...map.nodes.subarray(vertex * dimension, (vertex + 1) * dimension),
      ])
      return { map, reference, facet, cell, first, reach: 1.5 * Math.max(...rest.map((it) => distance(it, first))) }
    })
  })
  return (target) => {
    const distances = facets.map(({ first }) => distance(first, target))
    const bound = distances.reduce((least, it) => Math.min(least, it))
    return facets
      .filter(({ reach }, k) => distances[k] - reach <= bound)
      .map(({ map, reference, facet, cell }) => {
        map.moveTo(cell)
        return projectOnto(map, reference, facet, target)
      })
      .reduce((best, it) => (distance(it.point, target) < distance(best.point, target) ? it : best))
  }
}
