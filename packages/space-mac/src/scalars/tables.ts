// The lengths that `assembly/scalar.ts` reads, for even and for stretched cells alike.

import type { Arena, CellBlock } from "@leray/core"
import type { Grid, GridAxis } from "../grid.ts"
import { gapOf, widthOf } from "../metric.ts"

/**
 * The parabola with the means of three cells exceeds the middle one's mean, on its face toward the cell `ahead`, by
 * these multiples of the differences across that face and across the other. On even cells: 1/3 and 1/6.
 */
function parabola(behind: number, own: number, ahead: number): number[] {
  if (own === 0) return [0, 0]
  const all = behind + own + ahead
  return [(own * (own + behind)) / ((own + ahead) * all), (own * ahead) / ((own + behind) * all)]
}

function recordOf(axis: GridAxis, cell: number): number[] {
  // To the limiter, the value on a side is a cell without width.
  const isBeyond = (index: number): boolean => (index < 0 && axis.lowSide) || (index >= axis.cells && axis.highSide)
  const [low, own, high] = [cell - 1, cell, cell + 1].map((index) => (isBeyond(index) ? 0 : widthOf(axis, index)))
  return [1 / widthOf(axis, cell), 1 / gapOf(axis, cell), ...parabola(low, own, high), ...parabola(high, own, low)]
}

/** Stores the records of the cells from −1 on, and gives the byte address of that of cell 0. */
function storeRecords(arena: Arena, axis: GridAxis, lanesApart: number): number {
  const records = Array.from({ length: axis.cells + 3 }, (_, k) => {
    const second = recordOf(axis, k - 1 + lanesApart)
    return recordOf(axis, k - 1).flatMap((value, kind) => [value, second[kind]])
  })
  const table = arena.vector(records.length * records[0].length)
  table.set(records.flat())
  return table.byteOffset + 8 * records[0].length
}

/** Stores the addresses of the three axes' records and the strides of the wide copy, and gives the address of those. */
export function makeTables(arena: Arena, grid: Grid, { strides }: CellBlock): number {
  const numbers = arena.indices(5)
  const records = grid.axes.map((axis, index) => storeRecords(arena, axis, index === 0 ? 1 : 0))
  numbers.set([...records, 8 * strides[1], 8 * strides[2]])
  return numbers.byteOffset
}
