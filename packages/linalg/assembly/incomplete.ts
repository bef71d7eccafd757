// ILU(0), A ≈ (I + L)(D + U) on A's own pattern (Saad 2003, Algorithm 10.4). L and U are kept apart, each in
// compressed rows, so that a sweep reads only its own triangle. `reciprocal` holds D⁻¹.

import { index, rowAt, single } from "./shared/memory"

/** A pivot that is a smaller share of its diagonal entry would make the sweeps unstable. */
const smallestShare: f64 = 1e-6

/** Moves the entries of a triangle's row out of the dense row `work`. */
// @inline
function storeRow(work: usize, start: usize, column: usize, values: usize, row: usize): void {
  const end = index(start, row + 1)
  for (let at = index(start, row); at < end; at++) {
    store<f64>(values + (at << 3), load<f64>(work + (index(column, at) << 3)))
  }
}

/**
 * Factors A, with its diagonal multiplied by `boost`. If `definite`, pivots must be positive. `work` is a dense row.
 * Gives the row of a bad pivot, or −1.
 */
export function factor(
  rowStart: usize,
  column: usize,
  values: usize,
  lowerStart: usize,
  lowerColumn: usize,
  lower: usize,
  upperStart: usize,
  upperColumn: usize,
  upper: usize,
  reciprocal: usize,
  work: usize,
  rows: usize,
  boost: f64,
  definite: bool,
): i32 {
  for (let row: usize = 0; row < rows; row++) {
    const own = work + (row << 3)
    store<f64>(own, 0)
    const rowEnd = index(rowStart, row + 1)
    for (let at = index(rowStart, row); at < rowEnd; at++) {
      store<f64>(work + (index(column, at) << 3), load<f64>(values + (at << 3)))
    }
    const diagonal = boost * load<f64>(own)
    store<f64>(own, diagonal)
    // Fill lands in places of `work` that this row never reads, which drops it without a test.
    const lowerEnd = index(lowerStart, row + 1)
    for (let at = index(lowerStart, row); at < lowerEnd; at++) {
      const k = index(lowerColumn, at)
      const multiplier = load<f64>(work + (k << 3)) * load<f64>(reciprocal + (k << 3))
      store<f64>(lower + (at << 3), multiplier)
      const end = index(upperStart, k + 1)
      for (let other = index(upperStart, k); other < end; other++) {
        const target = work + (index(upperColumn, other) << 3)
        store<f64>(target, load<f64>(target) - multiplier * load<f64>(upper + (other << 3)))
      }
    }
    storeRow(work, upperStart, upperColumn, upper, row)
    const pivot = load<f64>(own)
    const size = definite ? pivot : abs(pivot)
    if (!(size > smallestShare * abs(diagonal) && size < Infinity)) return <i32>row
    store<f64>(reciprocal + (row << 3), 1 / pivot)
  }
  return -1
}

/** Forward: x = (I + L)⁻¹ b. Backward: x = (D + U)⁻¹ b. The entry that was solved last is used last. */
// @inline
function sweep(
  x: usize,
  b: usize,
  start: usize,
  column: usize,
  values: usize,
  reciprocal: usize,
  rows: usize,
  width: usize,
  backward: bool,
): void {
  let at = column + (backward ? (index(start, rows) << 2) - 4 : 0)
  let value = values + (backward ? (index(start, rows) << 3) - 8 : 0)
  for (let step: usize = 0; step < rows; step++) {
    const row = backward ? rows - 1 - step : step
    const end = column + (backward ? (index(start, row) << 2) - 4 : index(start, row + 1) << 2)
    const offset = row * (width << 3)
    let pair = v128.load(b + offset)
    let last = load<f64>(b + offset + single(width))
    while (at !== end) {
      const known = rowAt(x, at, width)
      if (width > 1) pair = f64x2.sub(pair, f64x2.mul(v128.load64_splat(value), v128.load(known)))
      if (width & 1) last -= load<f64>(value) * load<f64>(known + single(width))
      at = backward ? at - 4 : at + 4
      value = backward ? value - 8 : value + 8
    }
    const scale = reciprocal + (row << 3)
    if (width > 1) v128.store(x + offset, backward ? f64x2.mul(pair, v128.load64_splat(scale)) : pair)
    if (width & 1) store<f64>(x + offset + single(width), backward ? last * load<f64>(scale) : last)
  }
}

/** x = (I + L)⁻¹ b. They may be the same vector. */
export function forward(x: usize, b: usize, start: usize, column: usize, lower: usize, rows: usize, width: i32): void {
  if (width === 1) sweep(x, b, start, column, lower, 0, rows, 1, false)
  else if (width === 2) sweep(x, b, start, column, lower, 0, rows, 2, false)
  else sweep(x, b, start, column, lower, 0, rows, 3, false)
}

/** x = (D + U)⁻¹ x */
export function backward(
  x: usize,
  start: usize,
  column: usize,
  upper: usize,
  reciprocal: usize,
  rows: usize,
  width: i32,
): void {
  if (width === 1) sweep(x, x, start, column, upper, reciprocal, rows, 1, true)
  else if (width === 2) sweep(x, x, start, column, upper, reciprocal, rows, 2, true)
  else sweep(x, x, start, column, upper, reciprocal, rows, 3, true)
}

/** x = D⁻¹ b. They may be the same vector. */
export function scaleRows(x: usize, b: usize, reciprocal: usize, rows: usize, width: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    const offset = row * (width << 3)
    const scale = reciprocal + (row << 3)
    if (width > 1) v128.store(x + offset, f64x2.mul(v128.load64_splat(scale), v128.load(b + offset)))
    if (width & 1) store<f64>(x + offset + single(width), load<f64>(scale) * load<f64>(b + offset + single(width)))
  }
}
