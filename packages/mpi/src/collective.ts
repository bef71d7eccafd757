// Sums, maxima and gathering, from plain exchanges, so that a failure ends them too. Every rank gets every value in
// ⌈log₂ P⌉ rounds (Bruck and others 1997, IEEE Trans. Parallel Distrib. Syst. 8, 1143–1156) and adds them up itself,
// so all have the same bits.

import { deserialize, serialize } from "node:v8"
import type { Ranks } from "@leray/kernels"

/** The calls of `Ranks` in which all take part. */
export function collectives({
  rank,
  count,
  exchange,
}: Pick<Ranks, "rank" | "count" | "exchange">): Pick<Ranks, "sum" | "max" | "gather"> {
  const numbers = new Float64Array(new SharedArrayBuffer(8 * count))
  const placeOf = (other: number): number => (other - rank + count) % count

  /** Place k of `all` gets the piece of the rank k places on. `startOf` gives each place's first entry. */
  function spread(all: Float64Array | Uint8Array, startOf: (place: number) => number): void {
    for (let known = 1; known < count; known *= 2) {
      const pieces = Math.min(known, count - known)
      const received = all.subarray(startOf(known), startOf(known + pieces))
      exchange(all.subarray(0, startOf(pieces)), (rank - known + count) % count, received, (rank + known) % count)
    }
  }

  function reduce(value: number, combine: (a: number, b: number) => number): number {
    numbers[0] = value
    spread(numbers, (place) => place)
    let result = numbers[placeOf(0)]
    for (let other = 1; other < count; other++) result = combine(result, numbers[placeOf(other)])
    return result
  }

  function gather<Value>(value: Value): Value[] {
    const own = serialize(value)
    reduce(own.length, Math.max)
    const starts = [0]
    for (const length of numbers) starts.push(starts.at(-1)! + length)
    const all = new Uint8Array(new SharedArrayBuffer(starts[count]))
    all.set(own)
    spread(all, (place) => starts[place])
    const pieceAt = (place: number): Value => deserialize(all.slice(starts[place], starts[place + 1])) as Value
    return Array.from({ length: count }, (_, other) => pieceAt(placeOf(other)))
  }

  return { sum: (value) => reduce(value, (a, b) => a + b), max: (value) => reduce(value, Math.max), gather }
}
