// The boundary of a mesh as line segments, for pictures.

import { boundaryFacets, groupFacets } from "./facets.ts"
import { cellMap } from "./map.ts"
import type { Mesh } from "./mesh.ts"
import { referenceCells } from "./reference.ts"

type Point = readonly number[]

/** Cuts a segment or a triangle at the midpoints of its edges, `times` over. */
function halve(piece: readonly Point[], times: number): (readonly Point[])[] {
  if (times === 0) return [piece]
  const middle = (i: number, j: number): Point => piece[i].map((x, axis) => (x + piece[j][axis]) / 2)
  const corners = piece.map((_, i) => piece.map((_, j) => middle(i, j)))
  const inner = piece.length === 3 ? [[middle(0, 1), middle(1, 2), middle(2, 0)]] : []
  return [...corners, ...inner].flatMap((part) => halve(part, times - 1))
}

/**
 * The outline of a 2D mesh, or that of a 3D mesh's cut with the plane where coordinate `axis` is `at`: segments in no
 * order, which together close. Periodic ends count as boundary.
 */
export function outlineOf(mesh: Mesh, axis = 2, at = 0): Point[][] {
  const { dimension } = mesh
  const times = mesh.blocks.some((block) => block.curved) ? 5 - dimension : 0
  const segments: Point[][] = []
  for (const { block, facet, cells } of groupFacets(boundaryFacets({ ...mesh, periodic: [] }))) {
    const reference = referenceCells[mesh.blocks[block].shape]
    const corners = reference.entities[dimension - 1][facet].map((vertex) => reference.vertices[vertex])
    const whole = corners.length === 4 ? [corners.toSpliced(3, 1), corners.toSpliced(1, 1)] : [corners]
    const places = whole.flatMap((piece) => halve(piece, times)).flat()
    const map = cellMap(mesh, mesh.blocks[block])
    const table = map.tabulate(places)
    const images = new Float64Array(dimension * dimension)
    const image = (k: number): number[] => [...images.subarray(k * dimension, (k + 1) * dimension)]
    for (const cell of cells) {
      map.moveTo(cell)
      for (let first = 0; first < places.length; first += dimension) {
        for (let k = 0; k < dimension; k++) map.place(table, first + k, images, k * dimension)
        if (dimension === 2) segments.push([image(0), image(1)])
        else if (images[axis] < at !== images[3 + axis] < at || images[axis] < at !== images[6 + axis] < at) {
          segments.push(crossings([0, 1, 2].map(image), axis, at))
        }
      }
    }
  }
  return segments
}

/** Where the edges of a triangle pass through a plane. */
function crossings(triangle: readonly Point[], axis: number, at: number): Point[] {
  return triangle.flatMap((from, k) => {
    const to = triangle[(k + 1) % 3]
    const share = (at - from[axis]) / (to[axis] - from[axis])
    return from[axis] < at === to[axis] < at ? [] : [from.map((x, a) => x + share * (to[a] - x))]
  })
}
