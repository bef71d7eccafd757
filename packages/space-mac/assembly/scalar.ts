// Advection and diffusion of a scalar at the cell centres, and its buoyancy.
//
// `scalars/tables.ts` lays out a record of lengths for each cell along each axis. Each number in it fills two lanes:
// along x with the values of this cell and of the next, and otherwise with this cell's twice.

import { blockOf, planeStart, plusProduct, put, rowsOf, strideOf, widthOf } from "./shared/sweep"

const RECORD: usize = 96
const OVER_WIDTH: usize = 0
const OVER_GAP: usize = 16
/** Each is followed by the weight of the difference behind the cell. */
const TOWARD_HIGH: usize = 32
const TOWARD_LOW: usize = 64

// @inline
function address(tables: usize, index: usize): usize {
  return <usize>load<u32>(tables + (index << 2))
}

/**
 * The value on the face between the entries `high` − `stride` and `high`, less that of the first. From the cell
 * upwind it is that of the parabola with three cells' means, but no further off than either neighbour (Koren 1993).
 */
// @inline
function limitedRise(w: v128, high: usize, stride: usize, record: usize): v128 {
  const zero = f64x2.splat(0)
  const forward = f64x2.gt(w, zero)
  const below = v128.load(high - stride)
  const above = v128.load(high)
  const across = f64x2.sub(above, below)
  const behind = v128.bitselect(
    f64x2.sub(below, v128.load(high - 2 * stride)),
    f64x2.sub(v128.load(high + stride), above),
    forward,
  )
  const ofAcross = v128.bitselect(v128.load(record - RECORD + TOWARD_HIGH), v128.load(record + TOWARD_LOW), forward)
  const ofBehind = v128.bitselect(
    v128.load(record - RECORD + TOWARD_HIGH + 16),
    v128.load(record + TOWARD_LOW + 16),
    forward,
  )
  const least = f64x2.pmin(zero, f64x2.pmax(across, behind))
  const most = f64x2.pmax(zero, f64x2.pmin(across, behind))
  const change = f64x2.pmin(f64x2.pmax(plusProduct(f64x2.mul(ofAcross, across), ofBehind, behind), least), most)
  return v128.bitselect(change, f64x2.sub(across, change), forward)
}

/**
 * Along one axis, with the values T⁻ and T⁺ on the faces and the distances d⁻ and d⁺ to the next centres:
 *
 *     (weight (w⁺ (T⁺ − T) − w⁻ (T⁻ − T) + share (w⁺ − w⁻) T) − κ (rise⁺ / d⁺ − rise⁻ / d⁻)) / h
 */
// prettier-ignore
// @inline
function along(
  limited: bool, here: usize, stride: usize, wide: usize, wideStride: usize, record: usize,
  w: usize, weight: v128, share: v128, kappa: v128,
): v128 {
  const centre = v128.load(here)
  const below = f64x2.sub(centre, v128.load(here - stride))
  const above = f64x2.sub(v128.load(here + stride), centre)
  const wLow = v128.load(w)
  const wHigh = v128.load(w + stride)
  let carried = f64x2.mul(f64x2.mul(share, centre), f64x2.sub(wHigh, wLow))
  if (limited) {
    const step = f64x2.sub(centre, v128.load(wide - wideStride))
    carried = plusProduct(carried, wLow, f64x2.sub(step, limitedRise(wLow, wide, wideStride, record)))
    carried = plusProduct(carried, wHigh, limitedRise(wHigh, wide + wideStride, wideStride, record + RECORD))
  } else {
    carried = plusProduct(carried, f64x2.splat(0.5), plusProduct(f64x2.mul(wLow, below), wHigh, above))
  }
  const slopeLow = f64x2.mul(below, v128.load(record + OVER_GAP))
  const bend = f64x2.sub(slopeLow, f64x2.mul(above, v128.load(record + RECORD + OVER_GAP)))
  return f64x2.mul(plusProduct(f64x2.mul(weight, carried), kappa, bend), v128.load(record + OVER_WIDTH))
}

// prettier-ignore
// @inline
function sweep(
  limited: bool, grid: usize, tables: usize, field: usize, wide: usize, w: usize, weight: f64, share: f64, kappa: f64,
  base: usize, a: f64, b: f64, stored: usize, keep: bool, out: usize, from: i32, to: i32,
): void {
  const sy = strideOf(grid, 1)
  const sz = strideOf(grid, 2)
  const wideY = address(tables, 3)
  const wideZ = address(tables, 4)
  const block = blockOf(grid)
  const width = widthOf(grid)
  const rows = <usize>rowsOf(grid)
  const weights = f64x2.splat(-weight)
  const shares = f64x2.splat(share)
  const kappas = f64x2.splat(-kappa)
  for (let plane = from; plane < to; plane++) {
    const z = address(tables, 2) + RECORD * <usize>plane
    for (let row: usize = 0; row < rows; row++) {
      const j = sz ? row : <usize>plane
      const y = address(tables, 1) + RECORD * j
      let x = address(tables, 0)
      let there = wide + j * wideY + <usize>plane * wideZ
      const start = planeStart(grid, plane) + row * sy
      for (let at = start, end = start + width; at < end; at += 16, there += 16, x += 2 * RECORD) {
        let rate = along(limited, field + at, 8, there, 8, x, w + at, weights, shares, kappas)
        rate = f64x2.add(rate, along(limited, field + at, sy, there, wideY, y, w + block + at, weights, shares, kappas))
        if (sz) {
          const third = along(limited, field + at, sz, there, wideZ, z, w + 2 * block + at, weights, shares, kappas)
          rate = f64x2.add(rate, third)
        }
        let value = f64x2.mul(f64x2.splat(a), rate)
        if (base) value = f64x2.add(v128.load(base + at), value)
        if (b !== 0) value = plusProduct(value, f64x2.splat(b), v128.load(stored + at))
        if (keep) v128.store(stored + at, rate)
        v128.store(out + at, value)
      }
    }
  }
}

/**
 * With r = κΔT − weight (w·∇T + share (∇·w) T), sets `out` to base + a r + b stored and then, if `keep`, `stored` to r.
 * `base` may be 0, for none. `wide` is cell 0 of a copy with two layers of ghosts, for limited values on the faces; or
 * 0, for the mean of the two cells.
 */
// prettier-ignore
export function transport(
  grid: usize, tables: usize, field: usize, wide: usize, w: usize, weight: f64, share: f64, kappa: f64,
  base: usize, a: f64, b: f64, stored: usize, keep: bool, out: usize, from: i32, to: i32,
): void {
  if (wide) sweep(true, grid, tables, field, wide, w, weight, share, kappa, base, a, b, stored, keep, out, from, to)
  else sweep(false, grid, tables, field, 0, w, weight, share, kappa, base, a, b, stored, keep, out, from, to)
}

/** out += scale (T − reference) on the faces across one axis, where T is the mean of the cells `back` bytes apart. */
// prettier-ignore
export function addOnFaces(
  grid: usize, field: usize, back: usize, reference: f64, scale: f64, out: usize, from: i32, to: i32,
): void {
  const sy = strideOf(grid, 1)
  const width = widthOf(grid)
  const twice = f64x2.splat(2 * reference)
  const half = f64x2.splat(scale / 2)
  for (let plane = from; plane < to; plane++) {
    for (let row = rowsOf(grid), start = planeStart(grid, plane); row > 0; row--, start += sy) {
      for (let at = start, end = start + width; at < end; at += 16) {
        const sum = f64x2.add(v128.load(field + at), v128.load(field + at - back))
        put(out + at, f64x2.mul(half, f64x2.sub(sum, twice)), true)
      }
    }
  }
}
