import { isOpen, stridedOrder, type CanonicalOrder } from "@leray/core"
import type { Grid, Side } from "./grid.ts"

/**
 * How a checkpoint holds a field: one component after another with x fastest, from layer −1 to layer `cells` along each
 * axis, and one more beyond an open high side. These counts belong to the format, and must not follow any padding.
 */
export function canonicalOrder(grid: Grid, components: number): CanonicalOrder {
  const axes = grid.axes.slice(0, grid.dimension)
  const layers = (cells: number, sides: readonly Side[], axis: number): number =>
    cells + (sides.some((side) => side.axis === axis && side.high && isOpen(side.condition)) ? 3 : 2)
  const counts = axes.map(({ cells }, axis) => layers(cells, grid.sides, axis))
  const strides = axes.map(({ stride }) => stride)
  const first = strides.reduce((entry, stride) => entry - stride, grid.corner)
  const order = stridedOrder(
    Array.from({ length: components }, (_, c) => ({ start: first + c * grid.block, counts, strides })),
  )
  if (axes.every(({ parts }) => parts === undefined)) return order
  const totals = axes.map(({ total }, axis) => layers(total, grid.allSides, axis))
  const copies = axes.map(({ start, cells, total }) => [Number(start > 0), Number(start + cells < total)] as const)
  return { ...order, part: { blocks: order.blocks.map(() => totals), start: axes.map(({ start }) => start), copies } }
}
