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
