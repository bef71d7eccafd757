import type { Arena, LineMatrix } from "@leray/core"
import { range } from "../line/rows.ts"

/** Rows that were integrated over different cells differ by this much, relative to their largest entry. */
const roundOff = 1e-14

/**
 * Stores, for the kernel `alongRows`, the mask that the middle rows of a matrix are shifts of. Gives its address, or
 * nothing if there is no short mask that stands for most rows.
 */
export function storeBand(arena: Arena, matrix: LineMatrix): number | undefined {
  const centre = matrix.length >> 1
  const columns = [...matrix[centre].keys()]
  const first = Math.min(...columns)
  const taps = Math.max(...columns) - first + 1
  if (!(taps >= 1 && taps <= 5)) return undefined
  const mask = range(taps).map((k) => matrix[centre].get(first + k) ?? 0)
  const noise = roundOff * matrix.length * Math.max(...mask.map(Math.abs))
  const isShift = (i: number): boolean =>
    matrix[i]?.size === columns.length &&
    columns.every((column) => Math.abs(matrix[i].get(column + i - centre)! - mask[column - first]) <= noise)
  let [low, high] = [centre, centre]
  while (isShift(low - 1)) low--
  while (isShift(high)) high++
  const count = 4 * Math.floor((high - low) / 4)
  if (count < 0.7 * matrix.length) return undefined
  const values = arena.vector(5)
  const table = arena.indices(5)
  values.set(mask)
  table.set([values.byteOffset, taps, low, count, first + low - centre])
  return table.byteOffset
}
