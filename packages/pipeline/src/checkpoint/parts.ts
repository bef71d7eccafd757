// Where one rank's entries lie in a checkpoint, which holds the arrays of the whole grid whatever the number of ranks.

import type { CanonicalPart } from "@leray/core"

type Counts = readonly number[]

/** Entries that follow each other both in a rank's canonical order and in the whole's. */
export interface Run {
  readonly own: number
  readonly whole: number
  length: number
}

/** The number of entries in some blocks. */
export function lengthOf(blocks: readonly Counts[]): number {
  return blocks.reduce((sum, counts) => sum + counts.reduce((product, count) => product * count), 0)
}

/** A rank's runs: all that it holds, or only those that are no copies of another rank's. */
export function runsOf(blocks: readonly Counts[], part: CanonicalPart, which: "held" | "owned"): Run[] {
  const runs: Run[] = []

  function add(run: Run): void {
    const last = runs.at(-1)
    if (last && last.own + last.length === run.own && last.whole + last.length === run.whole) last.length += run.length
    else runs.push(run)
  }

  blocks.forEach((counts, block) => {
    const totals = part.blocks[block]
    const firsts = [blocks, part.blocks].map((list) => lengthOf(list.slice(0, block)))

    /** `own` and `whole` count the slabs across `axis` that come before. */
    function walk(axis: number, own: number, whole: number): void {
      const [low, high] = which === "owned" ? part.copies[axis] : [0, 0]
      const ownAt = (index: number): number => own * counts[axis] + index
      const wholeAt = (index: number): number => whole * totals[axis] + part.start[axis] + index
      if (axis > 0) for (let k = low; k < counts[axis] - high; k++) walk(axis - 1, ownAt(k), wholeAt(k))
      else add({ own: firsts[0] + ownAt(low), whole: firsts[1] + wholeAt(low), length: counts[0] - low - high })
    }
    walk(counts.length - 1, 0, 0)
  })
  return runs
}

/** Visits the pieces of a slice of a rank's array that lie in its runs, each with its offset in the whole array. */
export function forEachPiece(
  runs: readonly Run[],
  offset: number,
  values: Float64Array,
  visit: (offset: number, values: Float64Array) => void,
): void {
  for (const { own, whole, length } of runs) {
    const from = Math.max(own, offset)
    const to = Math.min(own + length, offset + values.length)
    if (from < to) visit(whole + from - own, values.subarray(from - offset, to - offset))
  }
}
