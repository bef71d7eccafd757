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

/** A row of a kernel's table: an even number of byte offsets, then a complex number. */
export interface Row {
  readonly offsets: readonly number[]
  readonly factor: Complex
}

/** Stores rows of one size, and gives their address. */
export function storeRows(arena: Arena, rows: readonly Row[]): number {
  const doubles = (rows[0]?.offsets.length ?? 0) / 2 + 2
  const stored = arena.vector(rows.length * doubles)
  const words = new Uint32Array(stored.buffer, stored.byteOffset, 2 * stored.length)
  rows.forEach(({ offsets, factor }, index) => {
    words.set(offsets, 2 * index * doubles)
    stored.set(factor, (index + 1) * doubles - 2)
  })
  return stored.byteOffset
}

/** Stores complex numbers, and gives their address. */
export function storeComplex(arena: Arena, values: readonly Complex[]): number {
  const stored = arena.vector(2 * values.length)
  stored.set(values.flat())
  return stored.byteOffset
}
