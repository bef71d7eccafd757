import type { Lattice, Line } from "./lattice.ts"

/** Two coordinates whose differences over one spacing give the slope at a third, and the weight of the second. */
function centresFor(line: Line, position: number): { first: number; weight: number } {
  const { origin, length, spacing } = line
  // A ghost mirrors the field across its side, so a difference may be centred on that side.
  if (line.centring === "cell") return { first: position, weight: 0 }
  const low = origin + spacing / 2
  const high = origin + length - spacing / 2
  if (line.periodic) return { first: position > high ? position - length : position, weight: 0 }
  if (line.total === 1) return { first: low, weight: 0 }
  if (position >= low && position <= high) return { first: position, weight: 0 }
  const first = position < low ? low : high - spacing
  return { first, weight: (position - first) / spacing }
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
    const { spacing } = lattice.lines[axis]
    const { first, weight } = centresFor(lattice.lines[axis], position)
    const at = (cells: number): number => valueAt(point.with(axis, first + cells * spacing), axis)
    const slope = at(0.5) - at(-0.5)
    return (weight === 0 ? slope : slope + weight * (at(1.5) - at(0.5) - slope)) / spacing
  })
}
