// Keeps a scalar within a range, and its integral as it is: the values are clipped, and what that takes away is shared
// among the cells of the fronts.

import type { BoundedAdvection, SpaceContext, Vector } from "@leray/core"
import { sumOfFirst } from "@leray/kernels"
import { boundsModule } from "../generated/bounds.ts"
import { makeSweep, type Grid, type GridAxis } from "../grid.ts"
import { widthOf } from "../metric.ts"
import type { GridScalar } from "./layout.ts"
import { rimOf } from "./sides.ts"

/** The ranges of a scalar, and its confinement. */
export function makeBounds(
  { arena, vectors }: SpaceContext,
  grid: Grid,
  { problem, lattice }: GridScalar,
): Omit<BoundedAdvection, "form"> {
  const { ranks } = arena
  const extremes = arena.shared(boundsModule, "extremes")
  const measureExcess = arena.shared(boundsModule, "measureExcess")
  const confine = arena.shared(boundsModule, "confine")
  const { address, planes, cost } = makeSweep(arena, grid, "cells")
  const [first, second] = [arena.vector(planes), arena.vector(planes)]
  const rims = grid.sides
    .filter(({ name }) => problem.conditions[name].kind === "value")
    .map((side) => rimOf(lattice, side))

  function widthsOf(axis: GridAxis, count: number): Vector {
    const widths = arena.vector(count)
    for (let cell = 0; cell < axis.cells; cell++) widths[cell] = widthOf(axis, cell)
    return widths
  }

  const [x, y, z] = grid.axes
  const [rows, last] = grid.dimension === 3 ? [y, z] : [z, y]
  const [widths, depths, heights] = [widthsOf(x, x.cells + 1), widthsOf(rows, rows.cells), widthsOf(last, planes)]

  function integral(byPlane: Vector): number {
    vectors.multiply(byPlane, byPlane, heights)
    return ranks.sum(sumOfFirst(byPlane, planes))
  }

  const largest = (byPlane: Vector): number => ranks.max(byPlane.reduce((most, value) => Math.max(most, value)))

  return {
    inside(field) {
      extremes(planes, cost, address, field.byteOffset, first.byteOffset, second.byteOffset)
      return [-largest(first), largest(second)]
    },
    onSides(field) {
      let low = Infinity
      let high = -Infinity
      for (const { entries, outward } of rims) {
        for (let n = 0; n < entries.length; n++) {
          const value = (field[entries[n]] + field[entries[n] + outward]) / 2
          low = Math.min(low, value)
          high = Math.max(high, value)
        }
      }
      return [-ranks.max(-low), ranks.max(high)]
    },
    confine({ byteOffset: field }, low, high) {
      measureExcess(
        planes,
        2 * cost,
        address,
        widths.byteOffset,
        depths.byteOffset,
        field,
        low,
        high,
        first.byteOffset,
        second.byteOffset,
      )
      const [excess, room] = [integral(first), integral(second)]
      const share = excess === 0 ? 0 : excess / room
      // A larger share would itself leave the range. It takes an unstable step, which is not to be hidden.
      if (Math.abs(share) * (high - low) <= 1) confine(planes, cost, address, field, low, high, share)
    },
  }
}
