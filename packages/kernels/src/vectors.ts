import type { Arena, Vector } from "./arena.ts"
import { vectorModule } from "./generated/vector.ts"

/**
 * SIMD operations on vectors of one arena and of equal length. With several ranks, those that give a number take in
 * the parts of all of them.
 */
export interface VectorOps {
  /** out = a x */
  scale(out: Vector, a: number, x: Vector): void
  /** out += a x */
  add(out: Vector, a: number, x: Vector): void
  /** out = a x + b y */
  blend(out: Vector, a: number, x: Vector, b: number, y: Vector): void
  /** out = Σ weights[k] terms[k]. Only the first term may be `out` itself. With no terms, out = 0. */
  combine(out: Vector, weights: ArrayLike<number>, terms: readonly Vector[]): void
  /** out = x ∘ y, entry by entry */
  multiply(out: Vector, x: Vector, y: Vector): void
  /** x += a, in every entry */
  shift(x: Vector, a: number): void
  dot(x: Vector, y: Vector): number
  sum(x: Vector): number
  mean(x: Vector): number
  /** max |xᵢ|, or NaN if an entry is NaN. */
  maxAbs(x: Vector): number
}

const mostBlocks = 256

/** Sums are taken block by block. The blocks depend on the length alone, so the threads do not change a bit. */
const blockOf = (length: number): number => Math.max(8192, 8 * Math.ceil(length / (8 * mostBlocks)))
const blocksOf = (length: number): number => Math.ceil(length / blockOf(length))

function reductions(arena: Arena): Pick<VectorOps, "dot" | "sum" | "maxAbs"> {
  const { ranks } = arena
  const dot = arena.shared(vectorModule, "dot")
  const sum = arena.shared(vectorModule, "sum")
  const maxAbs = arena.shared(vectorModule, "maxAbs")
  const results = arena.vector(mostBlocks)
  return {
    dot({ byteOffset, length }, y) {
      dot(blocksOf(length), length, results.byteOffset, byteOffset, y.byteOffset, length, blockOf(length))
      return ranks.sum(sumOfFirst(results, blocksOf(length)))
    },
    sum({ byteOffset, length }) {
      sum(blocksOf(length), length, results.byteOffset, byteOffset, length, blockOf(length))
      return ranks.sum(sumOfFirst(results, blocksOf(length)))
    },
    maxAbs({ byteOffset, length }) {
      maxAbs(blocksOf(length), length, results.byteOffset, byteOffset, length, blockOf(length))
      return ranks.max(largestOfFirst(results, blocksOf(length)))
    },
  }
}

/** Adds up, in order, what a shared kernel has kept by item. */
export function sumOfFirst(results: Float64Array, count: number): number {
  let total = 0
  for (let k = 0; k < count; k++) total += results[k]
  return total
}

/** The largest of the sizes that a shared kernel has kept by item, or NaN if one is NaN. */
export function largestOfFirst(results: Float64Array, count: number): number {
  let largest = 0
  for (let k = 0; k < count; k++) largest = Math.max(largest, results[k])
  return largest
}

/** The vector operations of an arena. */
export function vectorOps(arena: Arena): VectorOps {
  const combine1 = arena.shared(vectorModule, "combine1")
  const combine2 = arena.shared(vectorModule, "combine2")
  const combine3 = arena.shared(vectorModule, "combine3")
  const multiply = arena.shared(vectorModule, "multiply")
  const shift = arena.shared(vectorModule, "shift")
  const totals = reductions(arena)

  const scale: VectorOps["scale"] = ({ byteOffset, length }, a, x) =>
    combine1(blocksOf(length), length, byteOffset, a, x.byteOffset, length, blockOf(length))
  const blend: VectorOps["blend"] = ({ byteOffset, length }, a, x, b, y) =>
    combine2(blocksOf(length), length, byteOffset, a, x.byteOffset, b, y.byteOffset, length, blockOf(length))

  function combine(out: Vector, weights: ArrayLike<number>, terms: readonly Vector[]): void {
    if (terms.length === 0) return void out.fill(0)
    if (terms.length === 1) return scale(out, weights[0], terms[0])
    const { byteOffset, length } = out
    const block = blockOf(length)
    // Each pass folds two more terms into the running sum.
    let a = weights[0]
    let running = terms[0]
    for (let k = 1; k < terms.length; k += 2) {
      if (k + 1 === terms.length) return blend(out, a, running, weights[k], terms[k])
      const x = running.byteOffset
      const y = terms[k].byteOffset
      const z = terms[k + 1].byteOffset
      combine3(blocksOf(length), length, byteOffset, a, x, weights[k], y, weights[k + 1], z, length, block)
      a = 1
      running = out
    }
  }

  return {
    scale,
    blend,
    combine,
    add: (out, a, x) => blend(out, 1, out, a, x),
    multiply: ({ byteOffset, length }, x, y) =>
      multiply(blocksOf(length), length, byteOffset, x.byteOffset, y.byteOffset, length, blockOf(length)),
    shift: ({ byteOffset, length }, a) => shift(blocksOf(length), length, byteOffset, a, length, blockOf(length)),
    ...totals,
    mean: (x) => totals.sum(x) / arena.ranks.sum(x.length),
  }
}
