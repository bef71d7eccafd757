// The order in which a checkpoint holds a field. It stays the same when the padding or the order in memory changes.

import type { Vector } from "@leray/kernels"

/** How the blocks of one rank lie in those of the whole grid. */
export interface CanonicalPart {
  /** The blocks of the whole. */
  readonly blocks: readonly (readonly number[])[]
  /** Along each axis, the place in a whole block of the rank's first entry. */
  readonly start: readonly number[]
  /** Along each axis, how many of the rank's layers at its low and at its high end are copies of other ranks'. */
  readonly copies: readonly (readonly [low: number, high: number])[]
}

/** A layout's entries in an order that is kept for ever: all that a step reads, ghost values too, but no padding. */
export interface CanonicalOrder {
  /** The blocks that follow each other, each by its counts along the axes. The first axis runs fastest. */
  readonly blocks: readonly (readonly number[])[]
  /** Present if ranks share the layout. The blocks and the order are then those of this rank's entries. */
  readonly part?: CanonicalPart | undefined
  /** Fills `values` with the entries of a vector, from `offset` in this order on. */
  pack(vector: Vector, offset: number, values: Float64Array): void
  /** The reverse of `pack`. */
  unpack(values: Float64Array, offset: number, vector: Vector): void
}

/** A box of entries in a vector. */
export interface StridedBlock {
  /** The index of its first entry. */
  readonly start: number
  readonly counts: readonly number[]
  /** The distance between neighbours along each axis. It is 1 on the first. */
  readonly strides: readonly number[]
}

function rowStart({ start, counts, strides }: StridedBlock, row: number): number {
  let entry = start
  let rest = row
  for (let axis = 1; axis < counts.length; axis++) {
    entry += (rest % counts[axis]) * strides[axis]
    rest = Math.floor(rest / counts[axis])
  }
  return entry
}

/** The canonical order of a layout that is made of boxes. */
export function stridedOrder(blocks: readonly StridedBlock[]): CanonicalOrder {
  /** Visits the parts of rows that make up a slice, each by its place in the vector and in the slice. */
  function forEachRun(offset: number, length: number, copy: (entry: number, at: number, count: number) => void): void {
    let first = 0
    for (const block of blocks) {
      const [width] = block.counts
      const size = block.counts.reduce((product, count) => product * count)
      const end = Math.min(offset + length - first, size)
      for (let place = Math.max(offset - first, 0); place < end;) {
        const column = place % width
        const count = Math.min(width - column, end - place)
        copy(rowStart(block, (place - column) / width) + column, first + place - offset, count)
        place += count
      }
      first += size
    }
  }
  return {
    blocks: blocks.map(({ counts }) => counts),
    pack: (vector, offset, values) =>
      forEachRun(offset, values.length, (entry, at, count) => values.set(vector.subarray(entry, entry + count), at)),
    unpack: (values, offset, vector) =>
      forEachRun(offset, values.length, (entry, at, count) => vector.set(values.subarray(at, at + count), entry)),
  }
}
