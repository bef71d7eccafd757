import type { Lattice, Line } from "./lattice.ts"
import { cellAt, placeOf, wholeOf } from "./metric.ts"

/** Three points in a row whose two differences give the slope at a coordinate, and the weight of the second. */
function pointsFor(own: Line, given: number): { places: number[]; weight: number } {
  const line = wholeOf(own)
  const { centring, periodic, total } = line
  const middle = (index: number): number => (placeOf(line, centring, index) + placeOf(line, centring, index + 1)) / 2
  // Of the differences across the faces of a periodic axis, the last is the same as the one before the first.
  const position = periodic && given > middle(total - 1) ? given - line.length : given
  const cell = cellAt(line, position)
  // A ghost mirrors the field across its side, so a difference may be centred on that side.
  const lowest = centring === "cell" || periodic ? -1 : 0
  const below = position >= middle(cell) ? cell : position >= middle(cell - 1) ? cell - 1 : cell - 2
  const first = Math.max(Math.min(below, total - 2), lowest)
  const weight = first === total - 1 ? 0 : (position - middle(first)) / (middle(first + 1) - middle(first))
  return { places: [0, 1, 2].map((offset) => placeOf(line, centring, first + offset)), weight }
}

/**
 * The gradient of a velocity component: the differences of neighbouring points, interpolated to second order.
 * `valueAt` interpolates the component, and reads every ghost along the axis that it is given.
 */
export function slopesAt(
  lattice: Lattice,
  point: readonly number[],
  valueAt: (point: readonly number[], axis: number) => number,
): number[] {
  return point.map((position, axis) => {
    const { places, weight } = pointsFor(lattice.lines[axis], position)
    const values = places.map((place) => valueAt(point.with(axis, place), axis))
    const slope = (k: number): number => (values[k + 1] - values[k]) / (places[k + 1] - places[k])
    return slope(0) + weight * (slope(1) - slope(0))
  })
}
