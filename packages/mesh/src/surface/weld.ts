// Joins loose triangles into a surface, by the corners that they share.

/** Triangles in space. */
export interface Surface {
  /** Nine coordinates for each. */
  readonly corners: Float64Array
  /** The two ends of each edge that an odd number of triangles share. A closed surface has none. */
  readonly openEdges: readonly (readonly (readonly number[])[])[]
  /** Whether neighbours all turn the same way. */
  readonly isOriented: boolean
}

/** For each corner, the first that is the same point, to within about `tolerance`. */
function firstAlike(corners: Float64Array, tolerance: number): Int32Array {
  const seen = new Map<string, number>()
  return Int32Array.from({ length: corners.length / 3 }, (_, corner) => {
    const point = [...corners.subarray(3 * corner, 3 * corner + 3)]
    // A point is looked up in the eight boxes nearest to it, and kept in its own.
    const keyOf = (near: number): string =>
      point.map((it, axis) => Math.floor(it / (2 * tolerance) + (near < 0 ? 0 : ((near >> axis) & 1) - 0.5))).join()
    const keys = tolerance === 0 ? [point.join()] : [-1, 0, 1, 2, 3, 4, 5, 6, 7].map(keyOf)
    const known = keys.find((key) => seen.has(key))
    if (known === undefined) seen.set(keys[0], corner)
    return seen.get(known ?? keys[0])!
  })
}

function weldWithin(corners: Float64Array, tolerance: number): Surface {
  const points = firstAlike(corners, tolerance)
  const pointOf = (corner: number): number[] => [...corners.subarray(3 * corner, 3 * corner + 3)]
  const kept: number[] = []
  // By edge: how many more triangles pass along it upward than downward.
  const balances = new Map<number, number>()
  for (let first = 0; first < points.length; first += 3) {
    const own = [...points.subarray(first, first + 3)]
    if (new Set(own).size < 3) continue
    kept.push(...own.flatMap(pointOf))
    own.forEach((from, k) => {
      const to = own[(k + 1) % 3]
      const edge = Math.min(from, to) * points.length + Math.max(from, to)
      balances.set(edge, (balances.get(edge) ?? 0) + Math.sign(to - from))
    })
  }
  const unbalanced = [...balances].filter(([, balance]) => balance !== 0)
  const openEdges = unbalanced
    .filter(([, balance]) => balance % 2 !== 0)
    .map(([edge]) => [Math.floor(edge / points.length), edge % points.length].map(pointOf))
  return { corners: Float64Array.from(kept), openEdges, isOriented: unbalanced.length === 0 }
}

/** Joins equal corners; and if that leaves gaps, those that differ by the round-off of single precision. */
export function weld(corners: Float64Array): Surface {
  const exact = weldWithin(corners, 0)
  if (exact.openEdges.length === 0) return exact
  const near = weldWithin(corners, 1e-6 * corners.reduce((most, value) => Math.max(most, Math.abs(value)), 0))
  return near.openEdges.length < exact.openEdges.length ? near : exact
}
