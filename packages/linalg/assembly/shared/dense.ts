// Dense kernels on panels that are stored row by row. Lengths and strides are in bytes.

import { index, laneSum } from "./memory"

// @inline
function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b))
}

/** The lane sums of two pairs, as a pair. */
// @inline
function laneSums(a: v128, b: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3))
}

/** Σ aₖ bₖ */
// @inline
export function dot(a: usize, b: usize, length: usize): f64 {
  let sum = f64x2.splat(0)
  let k: usize = 0
  for (; k + 8 < length; k += 16) sum = addProduct(sum, v128.load(a + k), v128.load(b + k))
  return k < length ? laneSum(sum) + load<f64>(a + k) * load<f64>(b + k) : laneSum(sum)
}

// @inline
function subtractPair(out: usize, gap: usize, pair: v128): void {
  store<f64>(out, load<f64>(out) - f64x2.extract_lane(pair, 0))
  if (gap) store<f64>(out + gap, load<f64>(out + gap) - f64x2.extract_lane(pair, 1))
}

/**
 * Subtracts the products of up to four rows at `a` with two rows at `b`, all held in registers. Those of row i go to
 * `out` + entry i of `offsets`, and `gap` further on. With a gap of 0 there is only one row at `b`.
 */
// @inline
function subtractTile(
  out: usize,
  offsets: usize,
  gap: usize,
  a: usize,
  rows: usize,
  b: usize,
  stride: usize,
  length: usize,
): void {
  // A tile that hangs over the edge reads its first row again, and drops the result.
  const a1 = rows > 1 ? a + stride : a
  const a2 = rows > 2 ? a + 2 * stride : a
  const a3 = rows > 3 ? a + 3 * stride : a
  const b1 = gap ? b + stride : b
  let sum00 = f64x2.splat(0)
  let sum01 = sum00
  let sum10 = sum00
  let sum11 = sum00
  let sum20 = sum00
  let sum21 = sum00
  let sum30 = sum00
  let sum31 = sum00
  let k: usize = 0
  for (; k + 8 < length; k += 16) {
    const left = v128.load(b + k)
    const right = v128.load(b1 + k)
    let row = v128.load(a + k)
    sum00 = addProduct(sum00, row, left)
    sum01 = addProduct(sum01, row, right)
    row = v128.load(a1 + k)
    sum10 = addProduct(sum10, row, left)
    sum11 = addProduct(sum11, row, right)
    row = v128.load(a2 + k)
    sum20 = addProduct(sum20, row, left)
    sum21 = addProduct(sum21, row, right)
    row = v128.load(a3 + k)
    sum30 = addProduct(sum30, row, left)
    sum31 = addProduct(sum31, row, right)
  }
  sum00 = laneSums(sum00, sum01)
  sum10 = laneSums(sum10, sum11)
  sum20 = laneSums(sum20, sum21)
  sum30 = laneSums(sum30, sum31)
  if (k < length) {
    const last = v128.load64_lane(b1 + k, v128.load64_zero(b + k), 1)
    sum00 = addProduct(sum00, v128.load64_splat(a + k), last)
    sum10 = addProduct(sum10, v128.load64_splat(a1 + k), last)
    sum20 = addProduct(sum20, v128.load64_splat(a2 + k), last)
    sum30 = addProduct(sum30, v128.load64_splat(a3 + k), last)
  }
  subtractPair(out + index(offsets, 0), gap, sum00)
  if (rows > 1) subtractPair(out + index(offsets, 1), gap, sum10)
  if (rows > 2) subtractPair(out + index(offsets, 2), gap, sum20)
  if (rows > 3) subtractPair(out + index(offsets, 3), gap, sum30)
}

/**
 * out[i, j] −= aᵢ · bⱼ for i < rows and j < columns, leaving out most of the places with j > i. Entry [i, j] lies at
 * `out` + entry i of `offsets` + 8 × entry j of `targets`, which ascend.
 */
export function subtractProducts(
  out: usize,
  offsets: usize,
  targets: usize,
  a: usize,
  rows: usize,
  b: usize,
  columns: usize,
  stride: usize,
  length: usize,
): void {
  for (let i: usize = 0; i < rows; i += 4) {
    const end = min(columns, i + 4)
    for (let j: usize = 0; j < end; j += 2) {
      const target = index(targets, j) << 3
      const gap = j + 1 < end ? (index(targets, j + 1) << 3) - target : 0
      subtractTile(out + target, offsets + (i << 2), gap, a + i * stride, rows - i, b + j * stride, stride, length)
    }
  }
}
