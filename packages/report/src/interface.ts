// The interface of two fluids, as the line on which the inner one's fraction is ½.

import type { SampledFields } from "@leray/core"
import { zeroLines } from "./contour.ts"
import type { Plane, Point } from "./region.ts"
import { tag, type Frame } from "./svg.ts"

/** The cell centres along an axis and its two ends, as shares of its length. */
function sharesOf(cells: number): number[] {
  return [0, ...Array.from({ length: cells }, (_, i) => (i + 0.5) / cells), 1]
}

/** The search for a plane samples at most this many places along an axis. */
const mostPlaces = 49

/**
 * For two fluids in 3D: a plane that cuts much of the interface, such as one through a drop's centre. Of the axes that
 * have one, it lies across the shortest. Nothing if there is no interface.
 */
export function planeOfInterface({ domain, fraction }: SampledFields): Plane | undefined {
  if (!fraction || domain.kind !== "box" || domain.dimension < 3) return undefined
  const { origin, size } = domain
  // An odd count has a place in the middle.
  const counts = domain.cells.map((cells) => Math.min(cells | 1, mostPlaces))
  const strides = [1, counts[0], counts[0] * counts[1]]
  const indicesOf = (n: number): number[] => counts.map((count, axis) => Math.floor(n / strides[axis]) % count)
  const placeOf = (index: number, axis: number): number => origin[axis] + (size[axis] * (index + 0.5)) / counts[axis]
  const shares = new Float64Array(strides[2] * counts[2]).map((_, n) => fraction.at(indicesOf(n).map(placeOf)))

  // The length of the interface in each plane, as that of a staircase.
  const lengths = counts.map((count) => Array<number>(count).fill(0))
  shares.forEach((share, n) => {
    const indices = indicesOf(n)
    for (const along of [0, 1, 2].filter((axis) => indices[axis] > 0)) {
      const rise = Math.abs(share - shares[n - strides[along]])
      const [first, second] = [(along + 1) % 3, (along + 2) % 3]
      lengths[first][indices[first]] += (rise * size[second]) / counts[second]
      lengths[second][indices[second]] += (rise * size[first]) / counts[first]
    }
  })
  const longest = lengths.map((list) => Math.max(...list))
  const [axis] = [2, 1, 0].filter((it) => longest[it] > 0.7 * Math.max(...longest)).sort((a, b) => size[a] - size[b])
  if (axis === undefined) return undefined
  const middle = (counts[axis] - 1) / 2
  const index = lengths[axis][middle] > 0.98 * longest[axis] ? middle : lengths[axis].indexOf(longest[axis])
  const [across, up] = [0, 1, 2].filter((other) => other !== axis)
  const cut = { axis, at: placeOf(index, axis) }
  return { across, up, cut, origin: [origin[across], origin[up]], size: [size[across], size[up]] }
}

/** Draws the interface by marching squares, in a colour that the map of speeds lacks. Nothing for a single fluid. */
export function paintInterface(frame: Frame, { domain, fraction }: SampledFields, plane: Plane): string {
  if (!fraction || domain.kind !== "box") return ""
  const { across, up, cut } = plane
  const [xs, ys] = [across, up].map((axis) => sharesOf(domain.cells[axis]))
  const placeOf = (axis: number, share: number): number => domain.origin[axis] + share * domain.size[axis]
  const pointAt = (x: number, y: number): number[] =>
    domain.size.map((_, axis) => (axis === cut?.axis ? cut.at : placeOf(axis, axis === across ? x : y)))
  const levels = ys.map((y) => xs.map((x) => fraction.at(pointAt(x, y)) - 0.5))
  const inFrame = ([x, y]: Point): string =>
    `${(frame.x + x * frame.width).toFixed(2)} ${(frame.y + (1 - y) * frame.height).toFixed(2)}`
  const d = zeroLines(xs, ys, levels)
    .map(([from, to]) => `M${inFrame(from)}L${inFrame(to)}`)
    .join("")
  const line = (stroke: string, width: number): string =>
    tag("path", { d, fill: "none", stroke, "stroke-width": width, "stroke-linecap": "round" })
  return d && line("#ffffff", 6) + line("#d7263d", 3)
}
