// A rank holds whole lines along one axis, and a part of the others: a pencil. A transposition makes another axis whole.

import type { AxisParts } from "@leray/core"
import { boxCopier, evenCuts, packedBox, type Arena, type BoxPlace, type Vector } from "@leray/kernels"

/** The part of a block that one rank holds. It always has three axes. */
export interface Pencil extends BoxPlace {
  /** Along each axis, the index in the whole block of its first entry. */
  readonly first: readonly number[]
  readonly counts: readonly number[]
}

/** The same numbers in two pencils. */
export interface Transposition {
  readonly pencil: Pencil
  readonly values: Vector
  /** Fills `values` from a vector that holds the first pencil. */
  forward(from: Vector): void
  backward(to: Vector): void
}

/** Where a run of layers of a pencil lies. */
interface Piece extends BoxPlace {
  readonly counts: readonly number[]
  readonly size: number
  /** Where it lies in a buffer, if it has gaps and must be packed. */
  readonly packed: BoxPlace | undefined
}

function piecesOf(pencil: Pencil, axis: number, cuts: readonly number[]): Piece[] {
  const { strideY, strideZ } = pencil
  return cuts.slice(1).map((end, part) => {
    const counts = pencil.counts.with(axis, end - cuts[part])
    const offset = pencil.offset + cuts[part] * [1, strideY, strideZ][axis]
    const dense = packedBox(counts)
    const packed = strideY === dense.strideY && strideZ === dense.strideZ ? undefined : dense
    return { offset, strideY, strideZ, counts, size: counts[0] * counts[1] * counts[2], packed }
  })
}

/** Makes the axis `joined` whole, and shares the axis `cut` among the ranks that have held its parts. */
export function transposition(
  arena: Arena,
  given: Pencil,
  cut: number,
  joined: number,
  parts: AxisParts,
): Transposition {
  const { own, ranks } = parts
  const cuts = evenCuts(given.counts[cut], ranks.length)
  const counts = given.counts.with(cut, cuts[own + 1] - cuts[own]).with(joined, parts.cuts.at(-1)!)
  const pencil = { ...packedBox(counts), counts, first: given.first.with(cut, cuts[own]).with(joined, 0) }
  const values = arena.vector(counts[0] * counts[1] * counts[2])
  const before = piecesOf(given, cut, cuts)
  const after = piecesOf(pencil, joined, parts.cuts)
  const bufferFor = (pieces: readonly Piece[]): Vector =>
    arena.vector(Math.max(...pieces.map(({ packed, size }) => (packed ? size : 0))))
  const [beforeBuffer, afterBuffer] = [bufferFor(before), bufferFor(after)]
  const copy = boxCopier(arena)

  const messageOf = ({ packed, offset, size }: Piece, vector: Vector, buffer: Vector): Vector =>
    packed ? buffer.subarray(0, size) : vector.subarray(offset, offset + size)

  /** In round k each rank sends to the one k places on, and receives from the one k places back. */
  function move(
    source: Vector,
    sent: Piece[],
    sentBuffer: Vector,
    target: Vector,
    got: Piece[],
    gotBuffer: Vector,
  ): void {
    copy(target, got[own], source, sent[own], sent[own].counts)
    for (let round = 1; round < ranks.length; round++) {
      const to = (own + round) % ranks.length
      const from = (own - round + ranks.length) % ranks.length
      const [out, back] = [sent[to], got[from]]
      if (out.packed) copy(sentBuffer, out.packed, source, out, out.counts)
      arena.ranks.exchange(
        messageOf(out, source, sentBuffer),
        ranks[to],
        messageOf(back, target, gotBuffer),
        ranks[from],
      )
      if (back.packed) copy(target, back, gotBuffer, back.packed, back.counts)
    }
  }

  return {
    pencil,
    values,
    forward: (from) => move(from, before, beforeBuffer, values, after, afterBuffer),
    backward: (to) => move(values, after, afterBuffer, to, before, beforeBuffer),
  }
}
