import type { Vector, VectorOps } from "@leray/kernels"

/** Takes from each of `width` interleaved columns its mean. A singular problem whose null space is the constants needs this of its load. */
export function dropMeans(vectors: VectorOps, x: Vector, width = 1): void {
  if (width === 1) return vectors.shift(x, -vectors.mean(x))
  for (let column = 0; column < width; column++) {
    let sum = 0
    for (let at = column; at < x.length; at += width) sum += x[at]
    const mean = (sum * width) / x.length
    for (let at = column; at < x.length; at += width) x[at] -= mean
  }
}
