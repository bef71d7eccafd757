import type { GridGeometry, Ranks } from "@leray/core"

/** Values on a grid, with one more layer on each end of an axis at which another rank's part goes on. */
export interface Padded {
  readonly values: Float64Array
  /** The layers that have been added before the rank's own, and after them: 0 or 1. */
  readonly before: number
  readonly after: number
}

/** Adds the neighbours' layers along one axis. `counts` are those of the rank's places. All ranks must call it. */
export function withNeighbours(
  ranks: Ranks,
  { whole }: GridGeometry,
  counts: readonly number[],
  values: Float64Array,
  axis: number,
): Padded {
  if (!whole) return { values, before: 0, after: 0 }
  const parts = ranks.gather({ start: whole.start, end: whole.start[axis] + counts[axis] })
  const own = parts[ranks.rank]
  const isInLine = (start: readonly number[]): boolean => start.every((it, k) => k === axis || it === own.start[k])
  const [low, high] = [
    parts.findIndex(({ start, end }) => isInLine(start) && end === own.start[axis]),
    parts.findIndex(({ start }) => isInLine(start) && start[axis] === own.end),
  ].map((rank) => (rank < 0 ? undefined : rank))
  const [before, after] = [low, high].map((rank) => Number(rank !== undefined))
  if (before + after === 0) return { values, before, after }

  const slabs = counts.slice(axis + 1).reduce((product, count) => product * count, 1)
  const width = values.length / slabs / counts[axis]
  const depth = counts[axis] + before + after
  const padded = new Float64Array(slabs * depth * width)
  const [sent, received] = [0, 1].map(() => new Float64Array(new SharedArrayBuffer(8 * slabs * width)))
  const layerOf = (slab: number, layer: number, layers = 1): Float64Array =>
    values.subarray((slab * counts[axis] + layer) * width, (slab * counts[axis] + layer + layers) * width)

  function pass(layer: number, to: number | undefined, from: number | undefined, place: number): void {
    for (let slab = 0; slab < slabs; slab++) sent.set(layerOf(slab, layer), slab * width)
    ranks.exchange(sent, to, received, from)
    for (let slab = 0; from !== undefined && slab < slabs; slab++) {
      padded.set(received.subarray(slab * width, (slab + 1) * width), (slab * depth + place) * width)
    }
  }

  for (let slab = 0; slab < slabs; slab++) padded.set(layerOf(slab, 0, counts[axis]), (slab * depth + before) * width)
  pass(counts[axis] - 1, high, low, 0)
  pass(0, low, high, depth - 1)
  return { values: padded, before, after }
}
