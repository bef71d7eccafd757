import { isOpen, stridedOrder, type CanonicalOrder } from "@leray/core"
import type { Grid } from "./grid.ts"

/**
 * How a checkpoint holds a field: one component after another with x fastest, from layer −1 to layer `cells` along each
 * axis, and one more beyond an open high side. These counts belong to the format, and must not follow any padding.
 */
export function canonicalOrder(grid: Grid, components: number): CanonicalOrder {
  const axes = grid.axes.slice(0, grid.dimension)
  const endsOpen = (axis: number): boolean =>
    grid.sides.some((side) => side.axis === axis && side.high && isOpen(side.condition))
  const counts = axes.map(({ cells }, axis) => cells + (endsOpen(axis) ? 3 : 2))
  const strides = axes.map(({ stride }) => stride)
  const first = strides.reduce((entry, stride) => entry - stride, grid.corner)
  return stridedOrder(
    Array.from({ length: components }, (_, c) => ({ start: first + c * grid.block, counts, strides })),
  )
}
