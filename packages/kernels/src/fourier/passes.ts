// Plans a mixed-radix transform in place. Powers of different primes are the axes of an array, and need no twiddle
// factors between them (Good 1958). Within each, the passes decimate in frequency (Gentleman and Sande 1966).

import type { Arena } from "../arena.ts"
import { root, slotBytes, storeComplex, storeWords, tabulate, type Complex } from "./tables.ts"

/** The passes of one length. Nothing is reordered, so inputs and outputs lie in slots of the plan's choosing. */
export interface Passes {
  readonly table: number
  readonly input: readonly number[]
  readonly output: readonly number[]
  /** The slots of work space that the butterflies need. */
  readonly spare: number
}

/** The prime factors of a number, each with its exponent. */
export function factorize(number: number): Map<number, number> {
  const exponents = new Map<number, number>()
  let rest = number
  for (let prime = 2; prime * prime <= rest; prime++) {
    for (; rest % prime === 0; rest /= prime) exponents.set(prime, (exponents.get(prime) ?? 0) + 1)
  }
  if (rest > 1) exponents.set(rest, 1)
  return exponents
}

function radicesOf(prime: number, exponent: number): number[] {
  if (prime !== 2 || exponent === 1) return tabulate(exponent, () => prime)
  const fours = [0, 2, 1][exponent % 3]
  return [...tabulate((exponent - 2 * fours) / 3, () => 8), ...tabulate(fours, () => 4)]
}

/** Radices up to this one have butterflies of their own. */
const largestUnrolled = 8

function rootsOf(radix: number): Complex[] {
  if (radix <= largestUnrolled) return tabulate(radix, (q) => root(q, radix))
  const half = (radix - 1) / 2
  return tabulate(half, (k) => tabulate(half, (q) => root((k + 1) * (q + 1), radix))).flat()
}

/** The time of the passes, in units of one sweep over one slot. */
export function costOfPasses(length: number): number {
  const radices = [...factorize(length)].flatMap(([prime, exponent]) => radicesOf(prime, exponent))
  return (
    length * radices.reduce((cost, radix) => cost + (radix > largestUnrolled ? 3 + 0.42 * radix : 0.5 + 0.2 * radix), 0)
  )
}

/** Writes the table of passes for a length. */
export function planPasses(arena: Arena, length: number): Passes {
  const words: number[] = []
  const input = tabulate(length, () => 0)
  // The passes are planned from the last to the first. This is the frequency that ends up in each slot.
  let order = [0]
  let spare = 0
  for (const [prime, exponent] of factorize(length)) {
    const stride = order.length
    let done = 1
    for (const radix of radicesOf(prime, exponent)) {
      const period = done * radix
      const twiddles = tabulate((done - 1) * stride, (place) => 1 + Math.floor(place / stride)).flatMap((k) =>
        tabulate(radix - 1, (q) => root(-(q + 1) * k, period)),
      )
      const tables = [storeComplex(arena, twiddles), storeComplex(arena, rootsOf(radix))]
      words.unshift(radix, done * stride * slotBytes, stride * slotBytes, ...tables)
      const before = order
      order = tabulate(radix, (q) => before.map((index) => (index + (q * length) / period) % length)).flat()
      done = period
      spare = Math.max(spare, radix)
    }
    for (let k = 0; k < length; k++) input[k] += (k % done) * stride
  }
  const output = tabulate(length, () => 0)
  order.forEach((index, slot) => (output[index] = slot))
  return { table: storeWords(arena, [...words, 0]), input, output, spare }
}
