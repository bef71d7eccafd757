// Solves −u[k−1] + (2 + σ) u[k] − u[k+1] = scale f[k] in place, on lines that lie side by side, each with its own σ.
// A row holds entry k of every line. Arguments are byte addresses, and `stride` may be negative.
//
// This is Gaussian elimination with each pivot kept as 1 + e, where e[k] = σ + e[k−1] / (1 + e[k−1]). Nothing is
// subtracted, so a σ far below round-off of 2 still counts (as in Grassmann, Taksar and Heyman 1985).
//
// An end row reads (1 + leak + share σ) u[0] − u[1] = share scale f[0].

import { prefetch } from "./shared/prefetch"

// @inline
function read(both: bool, at: usize): v128 {
  return both ? v128.load(at) : v128.load64_splat(at)
}

// @inline
function write(both: bool, at: usize, value: v128): void {
  if (both) v128.store(at, value)
  else v128.store64_lane(at, value, 0)
}

/** Four units of round-off. */
const settledWithin = 4 * f64.EPSILON

/** Makes a row of inverse pivots. `state` holds σ, and e / (1 + e) of the row before, for each pair of lines. */
// @inline
function factorRow(state: usize, factors: usize, width: usize, share: f64): void {
  const one = f64x2.splat(1)
  const shares = f64x2.splat(share)
  for (let i: usize = 0; i < width; i += 16) {
    const at = state + 2 * i
    const excess = f64x2.add(f64x2.mul(shares, v128.load(at)), v128.load(at, 16))
    const inverse = f64x2.div(one, f64x2.add(one, excess))
    v128.store(at, f64x2.mul(excess, inverse), 16)
    v128.store(factors + i, inverse)
  }
}

/** Whether e has reached its fixed point on every line, so that all further inner rows share their pivots. */
// @inline
function hasSettled(state: usize, width: usize): bool {
  let settled = true
  for (let at = state; settled && at < state + 2 * width; at += 32) {
    const carried = v128.load(at, 16)
    const excess = f64x2.add(v128.load(at), carried)
    const change = f64x2.sub(excess, f64x2.mul(carried, f64x2.add(f64x2.splat(1), excess)))
    settled = i64x2.all_true(f64x2.le(f64x2.abs(change), f64x2.mul(f64x2.splat(settledWithin), excess)))
  }
  return settled
}

// @inline
function eliminate(both: bool, at: usize, before: usize, factor: usize, scale: v128): void {
  write(both, at, f64x2.mul(v128.load(factor), f64x2.add(f64x2.mul(scale, read(both, at)), read(both, before))))
}

/** The last unknown of a singular line is set to zero. */
// @inline
function finish(both: bool, at: usize, before: usize, state: usize, share: v128, leak: v128, scale: v128): void {
  const pivot = f64x2.add(f64x2.add(f64x2.mul(share, v128.load(state)), leak), v128.load(state, 16))
  const right = f64x2.add(f64x2.mul(f64x2.mul(share, scale), read(both, at)), read(both, before))
  write(both, at, v128.and(f64x2.div(right, pivot), f64x2.ne(pivot, f64x2.splat(0))))
}

// @inline
function substitute(both: bool, at: usize, next: usize, factor: usize): void {
  write(both, at, f64x2.add(read(both, at), f64x2.mul(v128.load(factor), read(both, next))))
}

/** Line i has σ = shift + shifts[i]. `work` holds count + 2 rows, of an even number of lines. */
function sweep(
  data: usize,
  stride: isize,
  count: i32,
  lines: i32,
  shifts: usize,
  shift: f64,
  scale: f64,
  lowLeak: f64,
  lowShare: f64,
  highLeak: f64,
  highShare: f64,
  work: usize,
): void {
  const paired = (<usize>(lines & ~1)) << 3
  const width = (<usize>((lines + 1) & ~1)) << 3
  const odd = paired !== width
  const zeros = work + 2 * width
  for (let i: usize = 0; i < width; i += 16) {
    v128.store(work + 2 * i, f64x2.add(f64x2.splat(shift), read(i < paired, shifts + i)))
    v128.store(work + 2 * i, f64x2.splat(lowLeak), 16)
    v128.store(zeros + i, f64x2.splat(0))
  }

  // The pivots of most lines settle within a few rows. Row `lastFactored` then serves the rest, with no division.
  let lastFactored = count - 2
  let row = data
  let before = zeros
  let factors = zeros
  for (let k = 0; k < count - 1; k++) {
    const share = k === 0 ? lowShare : 1
    if (k <= lastFactored) {
      if (k > 0 && hasSettled(work, width)) lastFactored = k
      factors += width
      factorRow(work, factors, width, share)
    }
    const weight = f64x2.splat(share * scale)
    for (let i: usize = 0; i < paired; i += 16) eliminate(true, row + i, before + i, factors + i, weight)
    if (odd) eliminate(false, row + paired, before + paired, factors + paired, weight)
    before = row
    row += stride
  }

  const share = f64x2.splat(count === 1 ? lowShare * highShare : highShare)
  const leak = f64x2.splat(highLeak)
  for (let i: usize = 0; i < width; i += 16) {
    finish(i < paired, row + i, before + i, work + 2 * i, share, leak, f64x2.splat(scale))
  }

  for (let k = count - 2; k >= 0; k--) {
    const next = row
    row -= stride
    if (k < lastFactored) factors -= width
    for (let i: usize = 0; i < paired; i += 16) substitute(true, row + i, next + i, factors + i)
    if (odd) substitute(false, row + paired, next + paired, factors + paired)
  }
}

// @inline
function sumAndDifference(both: bool, low: usize, high: usize, weight: v128): void {
  const a = read(both, low)
  const b = read(both, high)
  write(both, low, f64x2.mul(weight, f64x2.add(a, b)))
  write(both, high, f64x2.mul(weight, f64x2.sub(a, b)))
}

/** Replaces rows k and count − 1 − k by their sum and their difference, times `weight`. */
function fold(data: usize, stride: isize, count: i32, lines: i32, weight: f64): void {
  const paired = (<usize>(lines & ~1)) << 3
  const weights = f64x2.splat(weight)
  for (let k = 0; k < count >> 1; k++) {
    const low = data + k * stride
    const high = data + (count - 1 - k) * stride
    for (let i: usize = 0; i < paired; i += 16) sumAndDifference(true, low + i, high + i, weights)
    if (lines & 1) sumAndDifference(false, low + paired, high + paired, weights)
  }
}

/** A sweep between the two end rows at `ends`, each a leak and a share. */
// prettier-ignore
// @inline
function sweepBetween(
  ends: usize, data: usize, stride: isize, count: i32, lines: i32, shifts: usize, shift: f64, scale: f64, work: usize,
): void {
  const lowLeak = load<f64>(ends)
  const lowShare = load<f64>(ends, 8)
  const highLeak = load<f64>(ends, 16)
  sweep(data, stride, count, lines, shifts, shift, scale, lowLeak, lowShare, highLeak, load<f64>(ends, 24), work)
}

/**
 * Solves sheets of `lines` lines, `sheetGap` bytes apart, in items of `batch` lines. Sheet j adds `sheetShifts[j]` to σ.
 * About its middle, a periodic line is an even part with zero slopes plus an odd part with zero values; `ends` then
 * holds the rows of both.
 */
// prettier-ignore
export function solveSheets(
  data: usize, stride: isize, count: i32, lines: i32, batch: i32, sheetGap: usize, shifts: usize, sheetShifts: usize,
  periodic: bool, ends: usize, shift: f64, scale: f64, work: usize, from: i32, to: i32,
): void {
  const batches = (lines + batch - 1) / batch
  for (let item = from; item < to; item++) {
    const sheet = item / batches
    const first = (item - sheet * batches) * batch
    const width = min(batch, lines - first)
    const start = data + <usize>sheet * sheetGap + 8 * first
    const own = shifts + 8 * first
    prefetch(start, 8 * <usize>width, count, stride, work)
    const common = shift + load<f64>(sheetShifts + 8 * sheet)
    if (!periodic) {
      sweepBetween(ends, start, stride, count, width, own, common, scale, work)
      continue
    }
    const end = start + (count - 1) * stride
    fold(start, stride, count, width, 0.5)
    sweepBetween(ends, start, stride, (count + 1) >> 1, width, own, common, scale, work)
    if (count > 1) sweepBetween(ends + 32, end, -stride, count >> 1, width, own, common, scale, work)
    fold(start, stride, count, width, 1)
  }
}
