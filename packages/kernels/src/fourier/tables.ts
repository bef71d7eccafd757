import type { Arena } from "../arena.ts"

/** A complex number. */
export type Complex = readonly [re: number, im: number]

/** The bytes of a slot: the real parts of two complex numbers, then their imaginary parts. */
export const slotBytes = 32

/** The list of `entry(0)`, …, `entry(length − 1)`. */
export function tabulate<T>(length: number, entry: (index: number) => T): T[] {
  return Array.from({ length }, (_, index) => entry(index))
}

/** exp(2πi turns / period), for integers. The angle is reduced exactly, to within π/4 of an axis. */
export function root(turns: number, period: number): Complex {
  const quarters = Math.round((4 * turns) / period)
  const angle = (Math.PI * (4 * turns - quarters * period)) / (2 * period)
  const cos = Math.cos(angle)
  const sin = Math.sin(angle)
  const turned: Complex[] = [
    [cos, sin],
    [-sin, cos],
    [-cos, -sin],
    [sin, -cos],
  ]
  return turned[quarters & 3]
}

/** Stores 32-bit words, and gives their address. */
export function storeWords(arena: Arena, words: readonly number[]): number {
  const stored = arena.indices(words.length)
  stored.set(words)
  return stored.byteOffset
}

/** A row of a kernel's table, of 48 bytes: up to four byte offsets, then a slot with one factor in both lanes. */
export interface Row {
  readonly offsets: readonly number[]
  readonly factor: Complex
}

/** Stores rows, and gives their address. */
export function storeRows(arena: Arena, rows: readonly Row[]): number {
  const stored = arena.vector(6 * rows.length)
  const words = new Uint32Array(stored.buffer, stored.byteOffset, 2 * stored.length)
  rows.forEach(({ offsets, factor: [re, im] }, index) => {
    words.set(offsets, 12 * index)
    stored.set([re, re, im, im], 6 * index + 2)
  })
  return stored.byteOffset
}

/** Stores each complex number in both lanes of a slot, and gives the address of the first. */
export function storeComplex(arena: Arena, values: readonly Complex[]): number {
  const stored = arena.vector(4 * values.length)
  values.forEach(([re, im], index) => stored.set([re, re, im, im], 4 * index))
  return stored.byteOffset
}
