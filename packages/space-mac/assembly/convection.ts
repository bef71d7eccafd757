// Convection of one component by a separate carrier.

import { ADVECTIVE, carrierAt, DIVERGENCE, factorOf, SKEW, transport } from "./shared/flux"
import { blockOf, overSpacing, planeStart, plusProduct, put, rowsOf, strideOf, widthOf } from "./shared/sweep"

// @inline
function along(form: i32, u: usize, w: usize, stride: usize, back: usize): v128 {
  // Along its own axis the advective form takes the carrier where it is stored, with no mean.
  const stored = form === ADVECTIVE && stride === back
  const wLow = carrierAt(w, stored ? 0 : back)
  const wHigh = stored ? wLow : carrierAt(w + stride, back)
  return transport(form, wLow, wHigh, v128.load(u - stride), v128.load(u), v128.load(u + stride))
}

// prettier-ignore
// @inline
function sweep(
  form: i32, grid: usize, from: i32, to: i32, carrier: usize, back: usize, u: usize, scale: f64, adding: bool, out: usize,
): void {
  const sy = strideOf(grid, 1)
  const sz = strideOf(grid, 2)
  const block = blockOf(grid)
  const cx = overSpacing(grid, 0, scale * factorOf(form))
  const cy = overSpacing(grid, 1, scale * factorOf(form))
  const cz = overSpacing(grid, 2, scale * factorOf(form))
  const width = widthOf(grid)
  for (let plane = from; plane < to; plane++) {
    for (let row = rowsOf(grid), start = planeStart(grid, plane); row > 0; row--, start += sy) {
      for (let at = start, end = start + width; at < end; at += 16) {
        let sum = f64x2.mul(cx, along(form, u + at, carrier + at, 8, back))
        sum = plusProduct(sum, cy, along(form, u + at, carrier + block + at, sy, back))
        if (sz) sum = plusProduct(sum, cz, along(form, u + at, carrier + 2 * block + at, sz, back))
        put(out + at, sum, adding)
      }
    }
  }
}

/**
 * Sets `out` to `scale` N(carrier, u) or, if `adding`, adds that to it. `back` is the stride of the axis on whose
 * faces the component lies, or 0 if it lies at cell centres.
 */
// prettier-ignore
export function convect(
  grid: usize, form: i32, carrier: usize, back: usize, u: usize, scale: f64, adding: bool, out: usize, from: i32, to: i32,
): void {
  if (form === ADVECTIVE) sweep(ADVECTIVE, grid, from, to, carrier, back, u, scale, adding, out)
  else if (form === DIVERGENCE) sweep(DIVERGENCE, grid, from, to, carrier, back, u, scale, adding, out)
  else sweep(SKEW, grid, from, to, carrier, back, u, scale, adding, out)
}
