// Products of a matrix in compressed rows with 1, 2 or 3 interleaved columns. Arguments are byte addresses.

import { gather, index, laneSum, rowAt, single } from "./shared/memory"

// @inline
function multiplyRows(
  y: usize,
  keep: f64,
  scale: f64,
  rowStart: usize,
  column: usize,
  values: usize,
  x: usize,
  width: usize,
  from: usize,
  to: usize,
): void {
  let at = column + (index(rowStart, from) << 2)
  let value = values + (index(rowStart, from) << 3)
  for (let row = from; row < to; row++) {
    const end = column + (index(rowStart, row + 1) << 2)
    let even = f64x2.splat(0)
    let odd = f64x2.splat(0)
    let singles = f64x2.splat(0)
    for (; at + 4 < end; at += 8, value += 16) {
      const first = rowAt(x, at, width)
      const second = rowAt(x, at + 4, width)
      if (width > 1) {
        even = f64x2.add(even, f64x2.mul(v128.load64_splat(value), v128.load(first)))
        odd = f64x2.add(odd, f64x2.mul(v128.load64_splat(value, 8), v128.load(second)))
      }
      if (width & 1) {
        singles = f64x2.add(singles, f64x2.mul(v128.load(value), gather(first + single(width), second + single(width))))
      }
    }
    let last = laneSum(singles)
    if (at < end) {
      const first = rowAt(x, at, width)
      if (width > 1) even = f64x2.add(even, f64x2.mul(v128.load64_splat(value), v128.load(first)))
      if (width & 1) last += load<f64>(value) * load<f64>(first + single(width))
      at += 4
      value += 8
    }
    const out = y + row * (width << 3)
    if (width > 1) {
      const pair = f64x2.mul(f64x2.splat(scale), f64x2.add(even, odd))
      v128.store(out, keep === 0 ? pair : f64x2.add(pair, f64x2.mul(f64x2.splat(keep), v128.load(out))))
    }
    if (width & 1) {
      const target = out + single(width)
      store<f64>(target, keep === 0 ? scale * last : scale * last + keep * load<f64>(target))
    }
  }
}

/** y = keep y + scale A x, in the rows `from` up to `to`. If keep is 0, y is not read. */
export function multiply(
  y: usize,
  keep: f64,
  scale: f64,
  rowStart: usize,
  column: usize,
  values: usize,
  x: usize,
  width: i32,
  from: usize,
  to: usize,
): void {
  if (width === 1) multiplyRows(y, keep, scale, rowStart, column, values, x, 1, from, to)
  else if (width === 2) multiplyRows(y, keep, scale, rowStart, column, values, x, 2, from, to)
  else multiplyRows(y, keep, scale, rowStart, column, values, x, 3, from, to)
}

// @inline
function setEntry(out: usize, keep: f64, value: f64): void {
  store<f64>(out, keep === 0 ? value : value + keep * load<f64>(out))
}

// @inline
// prettier-ignore
function multiplyBlockRows(
  y: usize, keep: f64, scale: f64, rowStart: usize, column: usize, values: usize, x: usize,
  high: usize, wide: usize, from: usize, to: usize,
): void {
  let at = column + (index(rowStart, from) << 2)
  let value = values + index(rowStart, from) * ((high * wide) << 3)
  for (let row = from; row < to; row++) {
    const end = column + (index(rowStart, row + 1) << 2)
    const gap = (end - at) * (wide << 1)
    let pair0 = f64x2.splat(0)
    let pair1 = pair0
    let pair2 = pair0
    let last0: f64 = 0
    let last1: f64 = 0
    let last2: f64 = 0
    for (; at < end; at += 4, value += wide << 3) {
      const known = rowAt(x, at, wide)
      if (wide > 1) {
        pair0 = f64x2.add(pair0, f64x2.mul(v128.load(value), v128.load(known)))
        if (high > 1) pair1 = f64x2.add(pair1, f64x2.mul(v128.load(value + gap), v128.load(known)))
        if (high > 2) pair2 = f64x2.add(pair2, f64x2.mul(v128.load(value + 2 * gap), v128.load(known)))
      }
      if (wide & 1) {
        const factor = load<f64>(known + single(wide))
        last0 += load<f64>(value + single(wide)) * factor
        if (high > 1) last1 += load<f64>(value + gap + single(wide)) * factor
        if (high > 2) last2 += load<f64>(value + 2 * gap + single(wide)) * factor
      }
    }
    value += (high - 1) * gap
    const out = y + row * (high << 3)
    setEntry(out, keep, scale * (laneSum(pair0) + last0))
    if (high > 1) setEntry(out + 8, keep, scale * (laneSum(pair1) + last1))
    if (high > 2) setEntry(out + 16, keep, scale * (laneSum(pair2) + last2))
  }
}

/**
 * The same for one column, where each entry of the pattern stands for a block of `high` × `wide` values: 2 × 2, 3 × 3,
 * or one row or column of those. The values are still stored by whole rows of the matrix.
 */
// prettier-ignore
export function multiplyBlocks(
  y: usize, keep: f64, scale: f64, rowStart: usize, column: usize, values: usize, x: usize,
  high: i32, wide: i32, from: usize, to: usize,
): void {
  if (high === 1 && wide === 2) multiplyBlockRows(y, keep, scale, rowStart, column, values, x, 1, 2, from, to)
  else if (high === 1) multiplyBlockRows(y, keep, scale, rowStart, column, values, x, 1, 3, from, to)
  else if (high === 2 && wide === 1) multiplyBlockRows(y, keep, scale, rowStart, column, values, x, 2, 1, from, to)
  else if (high === 2) multiplyBlockRows(y, keep, scale, rowStart, column, values, x, 2, 2, from, to)
  else if (wide === 1) multiplyBlockRows(y, keep, scale, rowStart, column, values, x, 3, 1, from, to)
  else multiplyBlockRows(y, keep, scale, rowStart, column, values, x, 3, 3, from, to)
}

// @inline
function scatterRows(
  y: usize,
  scale: f64,
  rowStart: usize,
  column: usize,
  values: usize,
  x: usize,
  rows: usize,
  width: usize,
): void {
  let at = column
  let value = values
  for (let row: usize = 0; row < rows; row++) {
    const end = column + (index(rowStart, row + 1) << 2)
    const source = x + row * (width << 3)
    const pair = f64x2.mul(f64x2.splat(scale), v128.load(source))
    const last = scale * load<f64>(source + single(width))
    for (; at < end; at += 4, value += 8) {
      const out = rowAt(y, at, width)
      if (width > 1) v128.store(out, f64x2.add(v128.load(out), f64x2.mul(v128.load64_splat(value), pair)))
      if (width & 1) store<f64>(out + single(width), load<f64>(out + single(width)) + load<f64>(value) * last)
    }
  }
}

/** y += scale Aᵀ x */
export function addTransposed(
  y: usize,
  scale: f64,
  rowStart: usize,
  column: usize,
  values: usize,
  x: usize,
  rows: usize,
  width: i32,
): void {
  if (width === 1) scatterRows(y, scale, rowStart, column, values, x, rows, 1)
  else if (width === 2) scatterRows(y, scale, rowStart, column, values, x, rows, 2)
  else scatterRows(y, scale, rowStart, column, values, x, rows, 3)
}
