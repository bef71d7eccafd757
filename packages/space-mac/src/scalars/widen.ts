import type { Arena, PaddedBlock, Vector } from "@leray/core"
import { boxCopier } from "@leray/kernels"
import { regionModule } from "../generated/region.ts"
import { lateralAxes, type Grid } from "../grid.ts"

/**
 * Gives the function that copies a scalar into a block with two layers of ghosts, and returns the byte address of its
 * cell 0. Beyond a side, the first layer holds the value on that side.
 */
export function makeWiden(arena: Arena, grid: Grid, block: PaddedBlock): (field: Vector) => number {
  const { corner, strides } = block
  const wide = arena.vector(block.size)
  const origin = wide.byteOffset + 8 * corner
  const copy = boxCopier(arena)
  const fillPlane = arena.shared(regionModule, "fillPlane")
  const fillGhosts = block.ghosts({ layers: 2, mirror: false })
  const counts = grid.axes.map(({ cells, stride }) => (stride === 0 ? 1 : cells + 2))
  const source = { offset: 0, strideY: grid.axes[1].stride, strideZ: grid.axes[2].stride }
  const target = { offset: corner - strides[0] - strides[1] - strides[2], strideY: strides[1], strideZ: strides[2] }
  const planes = grid.sides.map(({ axis, high }) => {
    const [along, across] = lateralAxes[axis]
    const inside = origin + 8 * (high ? grid.axes[axis].cells - 1 : 0) * strides[axis]
    const ghost = inside + 8 * (high ? 1 : -1) * strides[axis]
    const [count, rows] = [grid.axes[along].cells, grid.axes[across].cells]
    return { inside, ghost, count, rows, step: 8 * strides[along], rowStride: 8 * strides[across] }
  })
  return (field) => {
    copy(wide, target, field, source, counts)
    for (const { inside, ghost, count, rows, step, rowStride } of planes) {
      fillPlane(rows, count * rows, ghost, 0.5, inside, 0.5, 0, ghost, count, step, rowStride)
    }
    fillGhosts(wide)
    return origin
  }
}
