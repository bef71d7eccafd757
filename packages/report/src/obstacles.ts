// Obstacles in a picture.

import type { SampledFields, Solid } from "@leray/core"
import { zeroLines } from "./contour.ts"
import { regionOfPixels, type Plane, type Region } from "./region.ts"

/** The places along each axis at which the search for a plane samples. */
const count = 63

/** For obstacles in 3D that the middle plane misses: the plane across z that cuts most of them. Otherwise nothing. */
export function planeOfObstacles({ domain: { dimension, origin, size }, solid }: SampledFields): Plane | undefined {
  if (!solid || dimension < 3) return undefined
  const [xs, ys, zs] = size.map((length, axis) =>
    Array.from({ length: count }, (_, i) => origin[axis] + (length * (i + 0.5)) / count),
  )
  const areaAt = (z: number): number =>
    ys.reduce((sum, y) => sum + solid.row(xs, y, z, size[0] / count).filter((value) => value < 0).length, 0)
  if (areaAt(zs[count >> 1]) > 0) return undefined
  const areas = zs.map(areaAt)
  const largest = zs.filter((_, k) => areas[k] === Math.max(...areas))
  const cut = { axis: 2, at: largest[largest.length >> 1] }
  return { across: 0, up: 1, cut, origin: origin.slice(0, 2), size: size.slice(0, 2) }
}

/** The fluid around the obstacles, in a plane across z. */
export function aroundObstacles(solid: Solid, { origin, size, cut }: Plane, width: number, height: number): Region {
  const [columns, rows] = [width, height].map((length) => Array.from({ length }, (_, i) => i + 0.5))
  const xs = columns.map((x) => origin[0] + (size[0] * x) / width)
  const reach = 2 * Math.max(size[0] / width, size[1] / height)
  const levels = rows.map((y) => solid.row(xs, origin[1] + size[1] * (1 - y / height), cut?.at ?? 0, reach))
  const fluid = new Uint8Array(width * height).map((_, k) => Number(levels[Math.floor(k / width)][k % width] > 0))
  return regionOfPixels(zeroLines(columns, rows, levels), fluid, width, height)
}
