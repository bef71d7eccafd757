// The lengths of the grid along one axis. Indices count from the rank's first cell, and may lie beyond its cells:
// past a side the cells are the mirror image of those inside, and a periodic axis repeats.

import type { Arena } from "@leray/core"
import type { GridAxis } from "./grid.ts"

/** The entries that a table holds beyond each end of the rank's cells. */
const margin = 4

/** The coordinate of the low face of a cell. */
export function faceOf(axis: GridAxis, cell: number): number {
  const { lines, origin, length, start, total, periodic } = axis
  const index = start + cell
  if (lines === undefined) return origin + length * (index / total)
  const turns = Math.floor(index / total)
  const rest = index - turns * total
  if (periodic || turns % 2 === 0) return lines[rest] + turns * length
  return 2 * origin + (turns + 1) * length - lines[total - rest]
}

/** The width of a cell. */
export function widthOf({ lines, spacing, start, total, periodic }: GridAxis, cell: number): number {
  if (lines === undefined) return spacing
  const turns = Math.floor((start + cell) / total)
  const rest = start + cell - turns * total
  const inside = periodic || turns % 2 === 0 ? rest : total - 1 - rest
  return lines[inside + 1] - lines[inside]
}

/** The distance between the centres of the two cells at a face, which is the width of that face's control volume. */
export function gapOf(axis: GridAxis, face: number): number {
  return (widthOf(axis, face - 1) + widthOf(axis, face)) / 2
}

/** Whether the points along an axis lie at the centres of the cells, or on their faces. */
export type Centring = "cell" | "node"

/** The width of a point's control volume. That of a face on a side reaches beyond it. */
export function spanOf(axis: GridAxis, centring: Centring, index: number): number {
  return centring === "node" ? gapOf(axis, index) : widthOf(axis, index)
}

/** The distance from the point before to this one. */
export function stepOf(axis: GridAxis, centring: Centring, index: number): number {
  return centring === "node" ? widthOf(axis, index - 1) : gapOf(axis, index)
}

/** The coordinate of a point. That of a ghost lies outside the box. */
export function placeOf(axis: GridAxis, centring: Centring, index: number): number {
  return faceOf(axis, index) + (centring === "node" ? 0 : widthOf(axis, index) / 2)
}

/** What the stencils weight a point's neighbours with, along one axis (Verstappen and Veldman 2003). */
export interface PointWeights {
  /** One over the width of its control volume. */
  readonly over: number
  /** The second difference is low (u⁻ − u) + high (u⁺ − u). */
  readonly low: number
  readonly high: number
  /** Twice the shares of its control volume that lie in the cell before it and in its own. */
  readonly before: number
  readonly after: number
}

/** The weights of a point. */
export function weightsAt(axis: GridAxis, centring: Centring, index: number): PointWeights {
  const span = spanOf(axis, centring, index)
  const before = centring === "node" ? widthOf(axis, index - 1) / span : 1
  const low = 1 / (span * stepOf(axis, centring, index))
  const high = 1 / (span * stepOf(axis, centring, index + 1))
  return { over: 1 / span, low, high, before, after: 2 - before }
}

/** An axis as a process that holds all of it sees it. */
export function wholeOf<Axis extends GridAxis>(axis: Axis): Axis {
  return { ...axis, start: 0, cells: axis.total, lowSide: !axis.periodic, highSide: !axis.periodic }
}

/** The narrowest cell of the box. */
export function narrowestOf(axis: GridAxis): number {
  const { lines, spacing } = axis
  return lines ? lines.subarray(1).reduce((least, line, i) => Math.min(least, line - lines[i]), Infinity) : spacing
}

/** Gershgorin's bound of the eigenvalues of the second difference, on cells and on faces. */
export function stiffnessOf(axis: GridAxis): number {
  if (axis.lines === undefined) return 4 / axis.spacing ** 2
  const whole = wholeOf(axis)
  let largest = 0
  for (let index = 0; index <= axis.total; index++) {
    for (const centring of ["cell", "node"] as const) {
      const { low, high } = weightsAt(whole, centring, index)
      largest = Math.max(largest, 2 * (low + high))
    }
  }
  return largest
}

/** The coordinate at a distance from the rank's low end, counted in cells, or the nearest one in the domain. */
export function coordinate(axis: GridAxis, distance: number): number {
  const { lines, origin, length, start, total } = axis
  if (lines === undefined) return origin + length * Math.min(Math.max((start + distance) / total, 0), 1)
  if (start + distance >= total) return lines[total]
  const inside = Math.max(start + distance, 0)
  const cell = Math.floor(inside)
  return lines[cell] + (inside - cell) * (lines[cell + 1] - lines[cell])
}

/** The cell of the box, counted from its low end, that holds a coordinate or is nearest to it. */
export function cellAt({ lines, origin, spacing, total }: GridAxis, position: number): number {
  if (lines === undefined) return Math.min(Math.max(Math.floor((position - origin) / spacing), 0), total - 1)
  let [low, high] = [0, total]
  while (high - low > 1) {
    const middle = (low + high) >> 1
    if (lines[middle] <= position) low = middle
    else high = middle
  }
  return low
}

/** Stores one number for each index, from −4 to 4 past the rank's cells, and gives the byte address of number 0. */
export function tabulate(arena: Arena, { cells }: Pick<GridAxis, "cells">, valueAt: (index: number) => number): number {
  const table = arena.vector(cells + 2 * margin + 1)
  for (let entry = 0; entry < table.length; entry++) table[entry] = valueAt(entry - margin)
  return table.byteOffset + 8 * margin
}
