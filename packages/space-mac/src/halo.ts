// Ghost layers on the cuts between ranks.

import type { Arena, AxisParts, Vector } from "@leray/core"
import { boxCopier, packedBox } from "@leray/kernels"

/** A padded block, with x fastest. */
export interface PaddedBlock {
  /** The stored layers along each of the three axes. */
  readonly extents: readonly number[]
  /** The number of ghost layers on each side of a cut. */
  readonly depth: number
}

/** The axis that is cut. */
export interface CutAxis {
  /** The rank's own cells. */
  readonly cells: number
  readonly periodic: boolean
  readonly parts: AxisParts
}

/** Gives a function that fills the ghosts on the cuts of one axis, over the whole padded plane of the block at `offset`. */
export function makeHalo(
  arena: Arena,
  { extents, depth }: PaddedBlock,
  axis: number,
  { cells, periodic, parts }: CutAxis,
): (field: Vector, offset: number) => void {
  const { own, ranks } = parts
  const below = periodic ? ranks.at(own - 1) : ranks[own - 1]
  const above = ranks[periodic ? (own + 1) % ranks.length : own + 1]
  const whole = packedBox(extents)
  const stride = [1, whole.strideY, whole.strideZ][axis]
  const counts = extents.with(axis, depth)
  const size = counts[0] * counts[1] * counts[2]
  const packed = packedBox(counts)
  const copy = boxCopier(arena)
  // The layers of the outermost axis have no gaps, and go as they are.
  const buffers = size === depth * stride ? undefined : [arena.vector(size), arena.vector(size)]

  function pass(field: Vector, source: number, to: number | undefined, target: number, from: number | undefined): void {
    if (!buffers) {
      return arena.ranks.exchange(
        field.subarray(source, source + size),
        to,
        field.subarray(target, target + size),
        from,
      )
    }
    const [sent, received] = buffers
    copy(sent, packed, field, { ...whole, offset: source }, counts)
    arena.ranks.exchange(sent, to, received, from)
    if (from !== undefined) copy(field, { ...whole, offset: target }, received, packed, counts)
  }

  return (field, offset) => {
    pass(field, offset + cells * stride, above, offset, below)
    pass(field, offset + depth * stride, below, offset + (depth + cells) * stride, above)
  }
}
