// Diffusion, convection and the fused update on stretched cells. They take the arguments of the kernels for even ones.
//
// Every term is a balance of fluxes over a control volume. The carrier's flux through one of its faces is the sum of
// the fluxes through the two half faces, and what is carried is the plain mean of its two values. Convection then stays
// skew and diffusion symmetric, in the product that the volumes weight (Verstappen and Veldman 2003).

import { ADVECTIVE, DIVERGENCE, factorOf, NONE, SKEW, transport } from "./shared/flux"
import { AFTER, BEFORE, blockOf, HIGH, LOW, ofRow, OVER, planeStart, plusProduct, put } from "./shared/sweep"
import { rowsOf, strideOf, tableOf, widthOf } from "./shared/sweep"

/** low (u⁻ − u) + high (u⁺ − u) */
// @inline
function bend(here: usize, centre: v128, stride: usize, low: v128, high: v128): v128 {
  const below = f64x2.mul(low, f64x2.sub(v128.load(here - stride), centre))
  return plusProduct(below, high, f64x2.sub(v128.load(here + stride), centre))
}

/** Twice the carrier on a face of a control volume. Along the component's `own` axis, that face is a cell's centre. */
// @inline
function carrierOn(own: bool, w: usize, back: usize, before: v128, after: v128): v128 {
  if (own) return f64x2.add(v128.load(w - back), v128.load(w))
  return plusProduct(f64x2.mul(before, v128.load(w - back)), after, v128.load(w))
}

// prettier-ignore
// @inline
function carried(
  form: i32, own: bool, here: usize, centre: v128, w: usize, stride: usize, back: usize, before: v128, after: v128,
): v128 {
  const stored = form === ADVECTIVE && own
  const wLow = carrierOn(own, w, stored ? 0 : back, before, after)
  const wHigh = stored ? wLow : carrierOn(own, w + stride, back, before, after)
  return transport(form, wLow, wHigh, v128.load(here - stride), centre, v128.load(here + stride))
}

// @inline
function diffusesAlong(grid: usize, axis: usize): bool {
  return load<f64>(tableOf(grid, axis, false, LOW)) !== 0
}

/** The axis on whose faces a component lies, or −1. */
// @inline
function faceAxisOf(grid: usize, back: usize): i32 {
  return back === 0 ? -1 : back === 8 ? 0 : back === strideOf(grid, 1) ? 1 : 2
}

/**
 * One plane of r = −convection N(carrier, u) + viscosity Δu, for the component on the faces of `axis`. If `fused`, the
 * rest is as in `update.ts`. If not, r is put into `out`, and `reads` says that it is added.
 */
// prettier-ignore
// @inline
function sweep(
  form: i32, diffuses: bool, fused: bool, axis: i32, grid: usize, plane: i32, convection: f64, viscosity: f64,
  carrier: usize, u: usize, a: f64, b: f64, stored: usize, reads: bool, keep: bool, out: usize,
): void {
  const sy = strideOf(grid, 1)
  const sz = strideOf(grid, 2)
  const block = blockOf(grid)
  const back: usize = axis < 0 ? 0 : axis === 0 ? 8 : axis === 1 ? sy : sz
  const scale = -convection * factorOf(form)
  const scales = f64x2.splat(scale)
  const viscosities = f64x2.splat(viscosity)
  // The tables of an axis lie evenly apart.
  const table = tableOf(grid, 0, axis === 0, OVER)
  const next = tableOf(grid, 0, axis === 0, LOW) - table
  const width = widthOf(grid)
  const alongX = diffuses && (fused || diffusesAlong(grid, 0))
  const alongY = diffuses && (fused || diffusesAlong(grid, 1))
  const alongZ = diffuses && sz !== 0 && (fused || diffusesAlong(grid, 2))
  for (let row = 0, start = planeStart(grid, plane); row < rowsOf(grid); row++, start += sy) {
    const cy = ofRow(grid, 1, axis === 1, OVER, plane, row, scale)
    const cz = ofRow(grid, 2, axis === 2, OVER, plane, row, scale)
    const lowY = ofRow(grid, 1, axis === 1, LOW, plane, row, viscosity)
    const highY = ofRow(grid, 1, axis === 1, HIGH, plane, row, viscosity)
    const lowZ = ofRow(grid, 2, axis === 2, LOW, plane, row, viscosity)
    const highZ = ofRow(grid, 2, axis === 2, HIGH, plane, row, viscosity)
    const rowBefore = ofRow(grid, axis === 2 ? 2 : 1, axis > 0, BEFORE, plane, row, 1)
    const rowAfter = ofRow(grid, axis === 2 ? 2 : 1, axis > 0, AFTER, plane, row, 1)
    for (let at = start, end = start + width, x = table; at < end; at += 16, x += 16) {
      const here = u + at
      const centre = v128.load(here)
      let r = f64x2.splat(0)
      if (alongX) r = bend(here, centre, 8, v128.load(x + LOW * next), v128.load(x + HIGH * next))
      if (alongX) r = f64x2.mul(viscosities, r)
      if (alongY) r = f64x2.add(r, bend(here, centre, sy, lowY, highY))
      if (alongZ) r = f64x2.add(r, bend(here, centre, sz, lowZ, highZ))
      if (form !== NONE) {
        const w = carrier + at
        const before = axis === 0 ? v128.load(x + BEFORE * next) : rowBefore
        const after = axis === 0 ? v128.load(x + AFTER * next) : rowAfter
        const cx = f64x2.mul(scales, v128.load(x))
        r = plusProduct(r, cx, carried(form, axis === 0, here, centre, w, 8, back, before, after))
        r = plusProduct(r, cy, carried(form, axis === 1, here, centre, w + block, sy, back, before, after))
        if (sz) r = plusProduct(r, cz, carried(form, axis === 2, here, centre, w + 2 * block, sz, back, before, after))
      }
      if (!fused) {
        put(out + at, r, reads)
        continue
      }
      const moved = plusProduct(centre, f64x2.splat(a), r)
      v128.store(out + at, reads ? plusProduct(moved, f64x2.splat(b), v128.load(stored + at)) : moved)
      if (keep) v128.store(stored + at, r)
    }
  }
}

/** −Δu, for one component. */
// prettier-ignore
export function diffusion(
  grid: usize, back: usize, u: usize, scale: f64, adding: bool, out: usize, from: i32, to: i32,
): void {
  const axis = faceAxisOf(grid, back)
  for (let plane = from; plane < to; plane++) {
    sweep(NONE, true, false, axis, grid, plane, 0, -scale, 0, u, 0, 0, 0, adding, false, out)
  }
}

/** The axis is a constant in each inlined copy of the loop. */
// prettier-ignore
// @inline
function convectPlane(
  form: i32, axis: i32, grid: usize, k: i32, scale: f64, w: usize, u: usize, adding: bool, out: usize,
): void {
  if (axis === 0) sweep(form, false, false, 0, grid, k, -scale, 0, w, u, 0, 0, 0, adding, false, out)
  else if (axis === 1) sweep(form, false, false, 1, grid, k, -scale, 0, w, u, 0, 0, 0, adding, false, out)
  else if (axis === 2) sweep(form, false, false, 2, grid, k, -scale, 0, w, u, 0, 0, 0, adding, false, out)
  else sweep(form, false, false, -1, grid, k, -scale, 0, w, u, 0, 0, 0, adding, false, out)
}

/** N(carrier, u), for one component. */
// prettier-ignore
export function convect(
  grid: usize, form: i32, w: usize, back: usize, u: usize, scale: f64, adding: bool, out: usize, from: i32, to: i32,
): void {
  const axis = faceAxisOf(grid, back)
  for (let k = from; k < to; k++) {
    if (form === ADVECTIVE) convectPlane(ADVECTIVE, axis, grid, k, scale, w, u, adding, out)
    else if (form === SKEW) convectPlane(SKEW, axis, grid, k, scale, w, u, adding, out)
    else convectPlane(DIVERGENCE, axis, grid, k, scale, w, u, adding, out)
  }
}

/** The components take turns on a plane, which stays in the cache. */
// prettier-ignore
// @inline
function updatePlane(
  form: i32, grid: usize, k: i32, c: f64, nu: f64,
  u: usize, a: f64, b: f64, stored: usize, reads: bool, keep: bool, out: usize,
): void {
  const y = blockOf(grid)
  const z = 2 * y
  sweep(form, true, true, 0, grid, k, c, nu, u, u, a, b, stored, reads, keep, out)
  sweep(form, true, true, 1, grid, k, c, nu, u, u + y, a, b, stored + y, reads, keep, out + y)
  if (strideOf(grid, 2)) sweep(form, true, true, 2, grid, k, c, nu, u, u + z, a, b, stored + z, reads, keep, out + z)
}

/** The explicit update of `update.ts`, in 2D or 3D. */
// prettier-ignore
export function update(
  grid: usize, form: i32, convection: f64, nu: f64,
  u: usize, a: f64, b: f64, stored: usize, reads: bool, keep: bool, out: usize, from: i32, to: i32,
): void {
  for (let k = from; k < to; k++) {
    if (form === NONE) updatePlane(NONE, grid, k, convection, nu, u, a, b, stored, reads, keep, out)
    else if (form === SKEW) updatePlane(SKEW, grid, k, convection, nu, u, a, b, stored, reads, keep, out)
    else if (form === ADVECTIVE) updatePlane(ADVECTIVE, grid, k, convection, nu, u, a, b, stored, reads, keep, out)
    else updatePlane(DIVERGENCE, grid, k, convection, nu, u, a, b, stored, reads, keep, out)
  }
}
