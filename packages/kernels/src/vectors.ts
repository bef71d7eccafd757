import type { Arena, Vector } from "./arena.ts"
import { vectorModule } from "./generated/vector.ts"

/** SIMD operations on vectors of one arena and of equal length. */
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
  /** max |xᵢ|, or NaN if an entry is NaN. */
  maxAbs(x: Vector): number
}

/** The vector operations of an arena. */
export function vectorOps(arena: Arena): VectorOps {
  const kernels = arena.kernels(vectorModule)

  const scale: VectorOps["scale"] = (out, a, x) => kernels.combine1(out.byteOffset, a, x.byteOffset, out.length)
  const blend: VectorOps["blend"] = (out, a, x, b, y) =>
    kernels.combine2(out.byteOffset, a, x.byteOffset, b, y.byteOffset, out.length)

  function combine(out: Vector, weights: ArrayLike<number>, terms: readonly Vector[]): void {
    if (terms.length === 0) return void out.fill(0)
    if (terms.length === 1) return scale(out, weights[0], terms[0])
    // Each pass folds two more terms into the running sum.
    let weight = weights[0]
    let running = terms[0]
    for (let k = 1; k < terms.length; k += 2) {
      if (k + 1 === terms.length) return blend(out, weight, running, weights[k], terms[k])
      const second = terms[k].byteOffset
      const third = terms[k + 1].byteOffset
      kernels.combine3(
        out.byteOffset,
        weight,
        running.byteOffset,
        weights[k],
        second,
        weights[k + 1],
        third,
        out.length,
      )
      weight = 1
      running = out
    }
  }

  return {
    scale,
    blend,
    combine,
    add: (out, a, x) => blend(out, 1, out, a, x),
    multiply: (out, x, y) => kernels.multiply(out.byteOffset, x.byteOffset, y.byteOffset, out.length),
    shift: (x, a) => kernels.shift(x.byteOffset, a, x.length),
    dot: (x, y) => kernels.dot(x.byteOffset, y.byteOffset, x.length),
    sum: (x) => kernels.sum(x.byteOffset, x.length),
    maxAbs: (x) => kernels.maxAbs(x.byteOffset, x.length),
  }
}
