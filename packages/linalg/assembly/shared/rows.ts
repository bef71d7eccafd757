// Products of the rows of a panel with 1, 2 or 3 interleaved columns. Lengths and strides are in bytes. Four rows at a
// time share the loads of x, and their sums do not wait for each other.

import { dot } from "./dense"
import { laneSum, single } from "./memory"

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

// @inline
function subtractFrom(out: usize, pair: v128, last: f64, width: usize): void {
  if (width > 1) v128.store(out, f64x2.sub(v128.load(out), pair))
  if (width === 1) last += laneSum(pair)
  if (width & 1) store<f64>(out + single(width), load<f64>(out + single(width)) - last)
}

/** With one column, two entries of a row. Otherwise one entry, twice. */
// @inline
function entries(a: usize, width: usize): v128 {
  return width === 1 ? v128.load(a) : v128.load64_splat(a)
}

/** `subtractSum` for four rows of a. */
// @inline
// prettier-ignore
export function subtractFourSums(
  out0: usize, out1: usize, out2: usize, out3: usize, a: usize, stride: usize, x: usize, length: usize, width: usize,
): void {
  let pair0 = f64x2.splat(0)
  let pair1 = pair0
  let pair2 = pair0
  let pair3 = pair0
  let last0: f64 = 0
  let last1: f64 = 0
  let last2: f64 = 0
  let last3: f64 = 0
  const twice = stride << 1
  const thrice = twice + stride
  const end = a + (width === 1 ? length & ~15 : length)
  for (; a < end; a += width === 1 ? 16 : 8, x += width === 1 ? 16 : width << 3) {
    const known = v128.load(x)
    pair0 = f64x2.add(pair0, f64x2.mul(entries(a, width), known))
    pair1 = f64x2.add(pair1, f64x2.mul(entries(a + stride, width), known))
    pair2 = f64x2.add(pair2, f64x2.mul(entries(a + twice, width), known))
    pair3 = f64x2.add(pair3, f64x2.mul(entries(a + thrice, width), known))
    if (width === 3) {
      last0 += load<f64>(a) * load<f64>(x, 16)
      last1 += load<f64>(a + stride) * load<f64>(x, 16)
      last2 += load<f64>(a + twice) * load<f64>(x, 16)
      last3 += load<f64>(a + thrice) * load<f64>(x, 16)
    }
  }
  if (width === 1 && length & 8) {
    last0 = load<f64>(a) * load<f64>(x)
    last1 = load<f64>(a + stride) * load<f64>(x)
    last2 = load<f64>(a + twice) * load<f64>(x)
    last3 = load<f64>(a + thrice) * load<f64>(x)
  }
  subtractFrom(out0, pair0, last0, width)
  subtractFrom(out1, pair1, last1, width)
  subtractFrom(out2, pair2, last2, width)
  subtractFrom(out3, pair3, last3, width)
}

/** `subtractMultiples` for four rows of a. */
// @inline
// prettier-ignore
export function subtractFourMultiples(
  x: usize, a: usize, stride: usize, of0: usize, of1: usize, of2: usize, of3: usize, length: usize, width: usize,
): void {
  const pair0 = width === 1 ? v128.load64_splat(of0) : v128.load(of0)
  const pair1 = width === 1 ? v128.load64_splat(of1) : v128.load(of1)
  const pair2 = width === 1 ? v128.load64_splat(of2) : v128.load(of2)
  const pair3 = width === 1 ? v128.load64_splat(of3) : v128.load(of3)
  const last0 = load<f64>(of0 + single(width))
  const last1 = load<f64>(of1 + single(width))
  const last2 = load<f64>(of2 + single(width))
  const last3 = load<f64>(of3 + single(width))
  const twice = stride << 1
  const thrice = twice + stride
  const end = a + (width === 1 ? length & ~15 : length)
  for (; a < end; a += width === 1 ? 16 : 8, x += width === 1 ? 16 : width << 3) {
    const upper = f64x2.add(f64x2.mul(entries(a, width), pair0), f64x2.mul(entries(a + stride, width), pair1))
    const lower = f64x2.add(f64x2.mul(entries(a + twice, width), pair2), f64x2.mul(entries(a + thrice, width), pair3))
    v128.store(x, f64x2.sub(v128.load(x), f64x2.add(upper, lower)))
    if (width === 3) {
      const sum = load<f64>(a) * last0 + load<f64>(a + stride) * last1
      store<f64>(x, load<f64>(x, 16) - (sum + (load<f64>(a + twice) * last2 + load<f64>(a + thrice) * last3)), 16)
    }
  }
  if (width === 1 && length & 8) {
    const sum = load<f64>(a) * last0 + load<f64>(a + stride) * last1
    store<f64>(x, load<f64>(x) - (sum + (load<f64>(a + twice) * last2 + load<f64>(a + thrice) * last3)))
  }
}
