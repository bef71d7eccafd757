// Obstacles in a picture.

import type { Domain, SampledFields, Solid } from "@leray/core"
import { zeroLines } from "./contour.ts"
import type { Lattice } from "./page/model.ts"
import { regionOfPixels, type Plane, type Point, type Region } from "./region.ts"

/** The places along each axis at which the search for a plane samples. */
const count = 63

const found = new WeakMap<Solid, Map<string, unknown>>()

/** The obstacles do not move, so what is found of them serves every frame. */
function once<Value>(solid: Solid, key: string, find: () => Value): Value {
  const known = found.get(solid) ?? new Map<string, unknown>()
  found.set(solid, known)
  if (!known.has(key)) known.set(key, find())
  return known.get(key) as Value
}

function findPlane({ origin, size }: Domain, solid: Solid): Plane | undefined {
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

/** For obstacles in 3D that the middle plane misses: the plane across z that cuts most of them. Otherwise nothing. */
export function planeOfObstacles({ domain, solid }: SampledFields): Plane | undefined {
  return solid && domain.dimension === 3 ? once(solid, "plane", () => findPlane(domain, solid)) : undefined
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

function findOutline(solid: Solid, { axes, cut, xs, ys }: Omit<Lattice, "outline">): Point[][] {
  // A ring of solid points lies on the edge itself.
  const [columns, rows] = [xs, ys].map((places) => [places[0], ...places, places.at(-1)!])
  const levels = rows.map((up, j) =>
    columns.map((across, i) => {
      if (i % (columns.length - 1) === 0 || j % (rows.length - 1) === 0) return -1
      const [x, y, z] = [0, 1, 2].map((axis) => (axis === axes[0] ? across : axis === axes[1] ? up : (cut?.at ?? 0)))
      return solid.at(x, y, z)
    }),
  )
  return zeroLines(columns, rows, levels)
}

/** The closed boundary of the fluid on a lattice, in its coordinates: the obstacles, and the rest of its edge. */
export function outlineAround(solid: Solid, lattice: Omit<Lattice, "outline">): Point[][] {
  return once(solid, JSON.stringify(lattice), () => findOutline(solid, lattice))
}
