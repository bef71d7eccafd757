// The signed distance to a closed surface. Its size is that to the nearest triangle, and its sign comes from the
// triangles that a ray crosses. Both searches descend one tree of bounding boxes.

import { treeOfBoxes } from "../tree.ts"
import type { Surface } from "./weld.ts"

/** Rays along no axis and no diagonal. The next is taken when one grazes an edge. */
const rays = [
  [0.7548776662, 0.5698402909, 0.3247179572],
  [-0.4142135623, 0.7320508075, 0.2360679774],
  [0.1622776601, -0.6055512754, 0.8284271247],
]

const grazing = 1e-10

function boxesOf(corners: Float64Array): Float64Array {
  return Float64Array.from({ length: (6 * corners.length) / 9 }, (_, k) => {
    const at = 9 * Math.floor(k / 6) + ((k % 6) >> 1)
    return (k % 2 === 0 ? Math.min : Math.max)(corners[at], corners[at + 3], corners[at + 6])
  })
}

/** The squared distance from a point p to the segment from the origin to e, given p·p, p·e and e·e. */
function toSegment(pp: number, pe: number, ee: number): number {
  const share = Math.min(Math.max(pe / ee, 0), 1)
  return pp - share * (2 * pe - share * ee)
}

/** Gives the distance to a closed surface, which is negative inside. Shells may overlap if the surface is oriented. */
export function signedDistance({ corners, isOriented }: Surface): (x: number, y: number, z: number) => number {
  const { boxes, cells } = treeOfBoxes(boxesOf(corners), 3)
  const point = new Float64Array(3)
  // Of the triangle at hand: its two edges from the first corner, and the way from that corner to the point.
  const [a, b, p] = [0, 1, 2].map(() => new Float64Array(3))
  const dot = (u: ArrayLike<number>, v: ArrayLike<number>): number => u[0] * v[0] + u[1] * v[1] + u[2] * v[2]
  const triple = (u: ArrayLike<number>, v: ArrayLike<number>, w: ArrayLike<number>): number =>
    u[0] * (v[1] * w[2] - v[2] * w[1]) + u[1] * (v[2] * w[0] - v[0] * w[2]) + u[2] * (v[0] * w[1] - v[1] * w[0])

  function take(triangle: number): void {
    for (let axis = 0, at = 9 * triangle; axis < 3; axis++, at++) {
      a[axis] = corners[at + 3] - corners[at]
      b[axis] = corners[at + 6] - corners[at]
      p[axis] = point[axis] - corners[at]
    }
  }

  function toTriangle(triangle: number): number {
    take(triangle)
    const [aa, ab, bb, pa, pb, pp] = [dot(a, a), dot(a, b), dot(b, b), dot(p, a), dot(p, b), dot(p, p)]
    const [area, s, t] = [aa * bb - ab * ab, bb * pa - ab * pb, aa * pb - ab * pa]
    if (s > 0 && t > 0 && s + t < area) return triple(p, a, b) ** 2 / area
    const third = toSegment(pp - 2 * pa + aa, pb - pa - ab + aa, aa - 2 * ab + bb)
    return Math.max(0, Math.min(toSegment(pp, pa, aa), toSegment(pp, pb, bb), third))
  }

  function toBox(branch: number): number {
    let sum = 0
    for (let axis = 0, at = 6 * branch; axis < 3; axis++, at += 2) {
      const gap = Math.max(boxes[at] - point[axis], point[axis] - boxes[at + 1], 0)
      sum += gap * gap
    }
    return sum
  }

  /** The least of `best` and the squared distances to the triangles of a branch. */
  function nearest(branch: number, best: number): number {
    if (cells[branch] >= 0) return Math.min(best, toTriangle(cells[branch]))
    const [low, high] = [toBox(2 * branch), toBox(2 * branch + 1)]
    const first = 2 * branch + Number(high < low)
    const found = Math.min(low, high) < best ? nearest(first, best) : best
    return Math.max(low, high) < found ? nearest(first ^ 1, found) : found
  }

  /** The crossings of a ray with a branch, each 1 or −1 by its side (Möller and Trumbore 1997); NaN if in doubt. */
  function crossings(branch: number, ray: readonly number[], margin: number): number {
    let [enter, leave] = [0, Infinity]
    for (let axis = 0, at = 6 * branch; axis < 3; axis++, at += 2) {
      const [low, high] = [(boxes[at] - point[axis]) / ray[axis], (boxes[at + 1] - point[axis]) / ray[axis]]
      enter = Math.max(enter, Math.min(low, high))
      leave = Math.min(leave, Math.max(low, high))
    }
    if (enter > leave * (1 + grazing)) return 0
    if (cells[branch] < 0) return crossings(2 * branch, ray, margin) + crossings(2 * branch + 1, ray, margin)
    take(cells[branch])
    const facing = triple(ray, a, b)
    const [s, t] = [triple(ray, p, b) / facing, triple(ray, a, p) / facing]
    const inside = Math.min(s, t, 1 - s - t)
    if (!(inside >= -margin) || triple(p, a, b) / facing > 0) return 0
    return inside < margin ? NaN : Math.sign(facing)
  }

  return (x, y, z) => {
    point[0] = x
    point[1] = y
    point[2] = z
    let turns = NaN
    for (let k = 0; Number.isNaN(turns); k++) turns = crossings(1, rays[k], k < rays.length - 1 ? grazing : 0)
    const isInside = isOriented ? turns !== 0 : turns % 2 !== 0
    return (isInside ? -1 : 1) * Math.sqrt(nearest(1, Infinity))
  }
}
