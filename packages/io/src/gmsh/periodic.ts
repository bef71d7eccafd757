// Gmsh links entities. A mesh has one map for each direction, so links are gathered by their translation.

import type { Cells } from "./cells.ts"
import type { Contents, Link } from "./contents.ts"
import type { Cursor } from "./cursor.ts"

/** The maps of `Mesh.periodic`. */
export function periodicMaps(cursor: Cursor, { links }: Contents, { mesh, vertexOf }: Cells): Int32Array[] {
  const { dimension, points } = mesh
  const directions: { shift: number[]; images: Int32Array }[] = []
  const shiftOf = ([from, to]: readonly number[]): number[] =>
    Array.from({ length: dimension }, (_, axis) => points[from * dimension + axis] - points[to * dimension + axis])
  const isSame = (a: readonly number[], b: readonly number[]): boolean =>
    Math.hypot(...a.map((x, axis) => x - b[axis])) < 1e-6 * Math.hypot(...a)

  function pairsOf({ pairs }: Link): number[][] {
    const all = Array.from({ length: pairs.length / 2 }, (_, k) => [vertexOf(pairs[2 * k]), vertexOf(pairs[2 * k + 1])])
    return all.filter(([from, to]) => from >= 0 && to >= 0 && from !== to)
  }

  /** Enters a pair under the direction that it has, forward or backward, if there is one. */
  function enter(pair: readonly number[]): boolean {
    for (const [from, to] of [pair, pair.toReversed()]) {
      const direction = directions.find(({ shift }) => isSame(shift, shiftOf([from, to])))
      if (!direction) continue
      direction.images[from] = to
      return true
    }
    return false
  }

  const remedy = "To read the linked sides as ordinary ones, use Domain.gmsh(file, { periodic: false })."
  for (const link of links.filter((it) => it.dimension === dimension - 1)) {
    const pairs = pairsOf(link)
    if (pairs.length === 0) continue
    const shift = shiftOf(pairs[0])
    if (!pairs.every((pair) => isSame(shift, shiftOf(pair)))) {
      cursor.fail(`This periodic link is not a translation, and no other kind is supported. ${remedy}`, link.position)
    }
    if (!enter(pairs[0])) directions.push({ shift, images: new Int32Array(points.length / dimension).fill(-1) })
    if (directions.length > dimension) {
      cursor.fail(`The periodic links have more than ${dimension} different translations. ${remedy}`, link.position)
    }
    pairs.forEach(enter)
  }
  // Some writers list the ends of a curve, or the rim of a surface, only under their own entities.
  for (const link of links.filter((it) => it.dimension < dimension - 1)) pairsOf(link).forEach(enter)
  return directions.map(({ images }) => images)
}
