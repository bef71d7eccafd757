// How threads share a loop whose items write to common places, as cells do to their nodes. The items are cut into
// runs, and runs that touch no common place get one colour. Colours take turns, and threads share the runs of each.
// The order of the work at any place is thus fixed by the items alone, and a run is long enough to use the cache.

import type { Arena, Indices } from "../arena.ts"

/** Items, and the places that they touch. */
export interface Touching {
  readonly items: number
  readonly places: number
  /** Item k touches the places from `touched[startOf(k)]` up to `touched[startOf(k + 1)]`. */
  readonly touched: Int32Array
  startOf(item: number): number
}

/** Runs of items that touch no common place. */
export interface Colour {
  readonly count: number
  /** For each run, its first item and the one after its last. */
  readonly runs: Indices
  /** The items in all of them. */
  readonly items: number
}

const bits = 32

/** Colours runs of `length` items, greedily. Once 32 colours are taken at its places, a run gets its own. */
export function colourRuns(arena: Arena, { items, places, touched, startOf }: Touching, length: number): Colour[] {
  const takenAt = new Int32Array(places)
  const colours = Array.from({ length: bits }, (): number[][] => [])
  for (let first = 0; first < items; first += length) {
    const last = Math.min(first + length, items)
    const [from, to] = [startOf(first), startOf(last)]
    let taken = 0
    for (let at = from; at < to; at++) taken |= takenAt[touched[at]]
    const lowestFree = ~taken & (taken + 1)
    for (let at = from; at < to; at++) takenAt[touched[at]] |= lowestFree
    if (lowestFree === 0) colours.push([[first, last]])
    else colours[bits - 1 - Math.clz32(lowestFree)].push([first, last])
  }
  return colours
    .filter((list) => list.length > 0)
    .map((list) => {
      const runs = arena.indices(2 * list.length)
      runs.set(list.flat())
      return { count: list.length, runs, items: list.reduce((sum, [first, last]) => sum + last - first, 0) }
    })
}
