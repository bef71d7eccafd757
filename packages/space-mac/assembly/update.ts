// The explicit update in one pass over memory. With r = −convection N(u, u) + viscosity Δu, it sets
// out = u + a r, plus b stored if `reads`, and then, if `keep`, stored = r.
//
// The components take turns on each band of rows, which stays in the cache. A band is swept as one line, over the
// ghosts between its rows, because long lines are fetched faster. The form, the dimension and the component are
// constants in each inlined copy of the loop.

import { ADVECTIVE, carrierAt, DIVERGENCE, factorOf, NONE, SKEW, transport } from "./shared/flux"
import { blockOf, overSpacing, overSpacingSquared, planeStart, plusProduct } from "./shared/sweep"
import { rowsOf, strideOf, widthOf } from "./shared/sweep"

const BAND_BYTES: usize = 1 << 16

/** The part of r from one axis, but for the centre's share of Δu. `own` says that the component points along it. */
// prettier-ignore
// @inline
function along(
  form: i32, own: bool, here: usize, centre: v128, carrier: usize, stride: usize, back: usize, c: v128, d: v128,
): v128 {
  const low = v128.load(here - stride)
  const high = v128.load(here + stride)
  const diffused = f64x2.mul(d, f64x2.add(low, high))
  if (form === NONE) return diffused
  const wLow = own ? f64x2.add(centre, form === ADVECTIVE ? centre : low) : carrierAt(carrier, back)
  const wHigh = own ? f64x2.add(centre, form === ADVECTIVE ? centre : high) : carrierAt(carrier + stride, back)
  return plusProduct(diffused, c, transport(form, wLow, wHigh, low, centre, high))
}

// prettier-ignore
// @inline
function sweep(
  form: i32, dimension: i32, grid: usize, from: i32, to: i32, convection: f64, viscosity: f64,
  u: usize, a: f64, b: f64, stored: usize, reads: bool, keep: bool, out: usize,
): void {
  const sy = strideOf(grid, 1)
  const sz = strideOf(grid, 2)
  const block = blockOf(grid)
  const rows = rowsOf(grid)
  const band = <i32>(BAND_BYTES / sy) + 1
  const cx = overSpacing(grid, 0, -convection * factorOf(form))
  const cy = overSpacing(grid, 1, -convection * factorOf(form))
  const cz = overSpacing(grid, 2, -convection * factorOf(form))
  const dx = overSpacingSquared(grid, 0, viscosity)
  const dy = overSpacingSquared(grid, 1, viscosity)
  const dz = overSpacingSquared(grid, 2, viscosity)
  const d0 = f64x2.mul(f64x2.splat(-2), f64x2.add(f64x2.add(dx, dy), dz))
  const va = f64x2.splat(a)
  const vb = f64x2.splat(b)
  for (let plane = from; plane < to; plane++) {
    for (let row = 0; row < rows; row += band) {
      const start = u + planeStart(grid, plane) + <usize>row * sy
      const width = <usize>(min(band, rows - row) - 1) * sy + widthOf(grid)
      line(form, dimension, 0, start, width, block, sy, sz, cx, cy, cz, dx, dy, dz, d0, va, vb, reads, keep, stored - u, out - u)
      line(form, dimension, 1, start, width, block, sy, sz, cx, cy, cz, dx, dy, dz, d0, va, vb, reads, keep, stored - u, out - u)
      if (dimension === 2) continue
      line(form, dimension, 2, start, width, block, sy, sz, cx, cy, cz, dx, dy, dz, d0, va, vb, reads, keep, stored - u, out - u)
    }
  }
}

/** One line of one component. `toStored` and `toOut` lead from an entry of u to the same entry of those vectors. */
// prettier-ignore
// @inline
function line(
  form: i32, dimension: i32, component: usize, start: usize, width: usize, block: usize, sy: usize, sz: usize,
  cx: v128, cy: v128, cz: v128, dx: v128, dy: v128, dz: v128, d0: v128,
  a: v128, b: v128, reads: bool, keep: bool, toStored: usize, toOut: usize,
): void {
  const back: usize = component === 0 ? 8 : component === 1 ? sy : sz
  for (let at = start, end = start + width; at < end; at += 16) {
    const here = at + component * block
    const centre = v128.load(here)
    let r = plusProduct(along(form, component === 0, here, centre, at, 8, back, cx, dx), d0, centre)
    // V8 puts arithmetic off until a store needs it, and then runs out of registers. These two stores save a fifth.
    v128.store(here + toOut, r)
    r = f64x2.add(r, along(form, component === 1, here, centre, at + block, sy, back, cy, dy))
    if (dimension === 3) v128.store(here + toOut, r)
    if (dimension === 3) r = f64x2.add(r, along(form, component === 2, here, centre, at + 2 * block, sz, back, cz, dz))
    let next = plusProduct(centre, a, r)
    if (reads) next = plusProduct(next, b, v128.load(here + toStored))
    v128.store(here + toOut, next)
    if (keep) v128.store(here + toStored, r)
  }
}

/** The update on a grid of two dimensions. */
// prettier-ignore
export function update2(
  grid: usize, form: i32, convection: f64, viscosity: f64,
  u: usize, a: f64, b: f64, stored: usize, reads: bool, keep: bool, out: usize, from: i32, to: i32,
): void {
  if (form === NONE) sweep(NONE, 2, grid, from, to, convection, viscosity, u, a, b, stored, reads, keep, out)
  else if (form === ADVECTIVE) sweep(ADVECTIVE, 2, grid, from, to, convection, viscosity, u, a, b, stored, reads, keep, out)
  else if (form === DIVERGENCE) sweep(DIVERGENCE, 2, grid, from, to, convection, viscosity, u, a, b, stored, reads, keep, out)
  else sweep(SKEW, 2, grid, from, to, convection, viscosity, u, a, b, stored, reads, keep, out)
}

/** The update on a grid of three dimensions. `edges.ts` has that of the divergence form. */
// prettier-ignore
export function update3(
  grid: usize, form: i32, convection: f64, viscosity: f64,
  u: usize, a: f64, b: f64, stored: usize, reads: bool, keep: bool, out: usize, from: i32, to: i32,
): void {
  if (form === NONE) sweep(NONE, 3, grid, from, to, convection, viscosity, u, a, b, stored, reads, keep, out)
  else if (form === ADVECTIVE) sweep(ADVECTIVE, 3, grid, from, to, convection, viscosity, u, a, b, stored, reads, keep, out)
  else sweep(SKEW, 3, grid, from, to, convection, viscosity, u, a, b, stored, reads, keep, out)
}
