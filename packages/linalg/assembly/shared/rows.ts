// Products of the rows of a panel with 1, 2 or 3 interleaved columns. Lengths are in bytes of one row. A *quad* is four
// rows, stored column by column. They share the loads of x, and memory is read in one stream, which the processor can
// fetch ahead: that nearly doubles the speed of a factor that is larger than the cache.

import { dot } from "./dense"
import { gather, laneSum, single } from "./memory"

/** out −= Σ aₖ xₖ, over `length` bytes of a. */
// @inline
export function subtractSum(out: usize, a: usize, x: usize, length: usize, width: usize): void {
  if (width === 1) {
    store<f64>(out, load<f64>(out) - dot(a, x, length))
    return
  }
  let pair = v128.load(out)
  let last = load<f64>(out + single(width))
  for (let k: usize = 0; k < length; k += 8) {
    pair = f64x2.sub(pair, f64x2.mul(v128.load64_splat(a + k), v128.load(x + k * width)))
    if (width === 3) last -= load<f64>(a + k) * load<f64>(x + k * width, 16)
  }
  v128.store(out, pair)
  if (width === 3) store<f64>(out, last, 16)
}

/** xₖ −= aₖ source, over `length` bytes of a. */
// @inline
export function subtractMultiples(x: usize, a: usize, source: usize, length: usize, width: usize): void {
  const pair = width === 1 ? v128.load64_splat(source) : v128.load(source)
  const last = load<f64>(source + single(width))
  let k: usize = 0
  if (width === 1) {
    for (; k + 8 < length; k += 16) v128.store(x + k, f64x2.sub(v128.load(x + k), f64x2.mul(v128.load(a + k), pair)))
  }
  for (; k < length; k += 8) {
    const out = x + k * width
    if (width > 1) v128.store(out, f64x2.sub(v128.load(out), f64x2.mul(v128.load64_splat(a + k), pair)))
    if (width & 1) store<f64>(out + single(width), load<f64>(out + single(width)) - load<f64>(a + k) * last)
  }
}

/** out −= a x, for the one entry at a. */
// @inline
export function subtractOne(out: usize, a: usize, x: usize, width: usize): void {
  const pair = width > 1 ? f64x2.mul(v128.load64_splat(a), v128.load(x)) : f64x2.splat(0)
  subtractFrom(out, pair, width & 1 ? load<f64>(a) * load<f64>(x + single(width)) : 0, width)
}

// @inline
function subtractFrom(out: usize, pair: v128, last: f64, width: usize): void {
  if (width > 1) v128.store(out, f64x2.sub(v128.load(out), pair))
  if (width & 1) store<f64>(out + single(width), load<f64>(out + single(width)) - last)
}

// @inline
function addTimes(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b))
}

/** `subtractSum` for the rows of a quad. */
// @inline
// prettier-ignore
export function subtractFourSums(
  out0: usize, out1: usize, out2: usize, out3: usize, quad: usize, x: usize, length: usize, width: usize,
): void {
  let pair0 = f64x2.splat(0)
  let pair1 = pair0
  let pair2 = pair0
  let pair3 = pair0
  let upper = pair0
  let lower = pair0
  for (let a = quad, end = quad + (length << 2); a < end; a += 32, x += width << 3) {
    if (width > 1) {
      const known = v128.load(x)
      pair0 = addTimes(pair0, v128.load64_splat(a), known)
      pair1 = addTimes(pair1, v128.load64_splat(a, 8), known)
      pair2 = addTimes(pair2, v128.load64_splat(a, 16), known)
      pair3 = addTimes(pair3, v128.load64_splat(a, 24), known)
    }
    if (width & 1) {
      const known = v128.load64_splat(x + single(width))
      upper = addTimes(upper, v128.load(a), known)
      lower = addTimes(lower, v128.load(a, 16), known)
    }
  }
  subtractFrom(out0, pair0, f64x2.extract_lane(upper, 0), width)
  subtractFrom(out1, pair1, f64x2.extract_lane(upper, 1), width)
  subtractFrom(out2, pair2, f64x2.extract_lane(lower, 0), width)
  subtractFrom(out3, pair3, f64x2.extract_lane(lower, 1), width)
}

/** `subtractMultiples` for the rows of a quad, from its last column to its first. */
// @inline
// prettier-ignore
export function subtractFourMultiples(
  x: usize, quad: usize, of0: usize, of1: usize, of2: usize, of3: usize, length: usize, width: usize,
): void {
  const zero = f64x2.splat(0)
  const pair0 = width > 1 ? v128.load(of0) : zero
  const pair1 = width > 1 ? v128.load(of1) : zero
  const pair2 = width > 1 ? v128.load(of2) : zero
  const pair3 = width > 1 ? v128.load(of3) : zero
  const upper = width & 1 ? gather(of0 + single(width), of1 + single(width)) : zero
  const lower = width & 1 ? gather(of2 + single(width), of3 + single(width)) : zero
  for (let a = quad + (length << 2), out = x + length * width; a > quad;) {
    a -= 32
    out -= width << 3
    let pair = zero
    let last: f64 = 0
    if (width > 1) {
      const firstTwo = addTimes(f64x2.mul(v128.load64_splat(a), pair0), v128.load64_splat(a, 8), pair1)
      pair = f64x2.add(firstTwo, addTimes(f64x2.mul(v128.load64_splat(a, 16), pair2), v128.load64_splat(a, 24), pair3))
    }
    if (width & 1) last = laneSum(addTimes(f64x2.mul(v128.load(a), upper), v128.load(a, 16), lower))
    subtractFrom(out, pair, last, width)
  }
}
