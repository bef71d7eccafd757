// Ghost layers on the cuts between ranks.

import type { Arena } from "@leray/core"
import type { GridAxis } from "./grid.ts"

/** A padded block, as seen along the axis that is cut. Its numbers count entries. */
export interface HaloShape {
  readonly size: number
  /** The rank's own layers, and the stored layers before them and in all. */
  readonly cells: number
  readonly depth: number
  readonly extent: number
  readonly stride: number
  /** The ghost layers to fill on each side. */
  readonly layers: number
}

/** Fills the ghosts on the cuts of one axis, over the whole padded plane of the block that starts at `offset`. */
export type Halo = (array: Float64Array | Float32Array, offset: number) => void

/** Plans the exchange with the ranks below and above. */
export function makeHalo(arena: Arena, { periodic, parts }: GridAxis, shape: HaloShape): Halo {
  const { size, cells, depth, extent, stride, layers } = shape
  const { own, ranks } = parts!
  const below = periodic ? ranks.at(own - 1) : ranks[own - 1]
  const above = ranks[periodic ? (own + 1) % ranks.length : own + 1]
  // The layers are one run of entries in each plane of the axes further out. A single run goes as it is.
  const run = layers * stride
  const gap = extent * stride
  const runs = size / gap
  const buffer = runs > 1 ? arena.vector(2 * runs * run) : undefined

  return (array, offset) => {
    const bytes = array.BYTES_PER_ELEMENT
    const memory = new Uint8Array(
      (buffer && buffer.buffer.byteLength > array.buffer.byteLength ? buffer : array).buffer,
    )
    const address = (layer: number): number => array.byteOffset + bytes * (offset + (depth + layer) * stride)
    const message = (start: number): Uint8Array => memory.subarray(start, start + bytes * runs * run)

    function copyRuns(target: number, targetGap: number, source: number, sourceGap: number): void {
      for (let k = 0; k < runs; k++) {
        const start = source + bytes * k * sourceGap
        memory.copyWithin(target + bytes * k * targetGap, start, start + bytes * run)
      }
    }

    function pass(source: number, to: number | undefined, target: number, from: number | undefined): void {
      if (!buffer) return arena.ranks.exchange(message(source), to, message(target), from)
      const sent = buffer.byteOffset
      const received = sent + buffer.byteLength / 2
      copyRuns(sent, run, source, gap)
      arena.ranks.exchange(message(sent), to, message(received), from)
      if (from !== undefined) copyRuns(target, gap, received, run)
    }

    pass(address(cells - layers), above, address(-layers), below)
    pass(address(0), below, address(cells), above)
  }
}
