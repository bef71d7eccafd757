// The linear stencils. Each sets `out` to `scale` times its result or, if `adding`, adds that to it.

import { alongRow, blockOf, isStretched, ofRow, OVER, overSpacingSquared, planeStart } from "./shared/sweep"
import { overSpacing, plusProduct, put, rise, rowFactor, rowsOf, strideOf, tableOf, widthOf } from "./shared/sweep"

// prettier-ignore
// @inline
function sweepDivergence(
  uneven: bool, grid: usize, u: usize, scale: f64, adding: bool, out: usize, from: i32, to: i32,
): void {
  const sy = strideOf(grid, 1)
  const sz = strideOf(grid, 2)
  const v = u + blockOf(grid)
  const w = v + blockOf(grid)
  const rows = rowsOf(grid)
  const factor = rowFactor(uneven, grid, scale)
  const evenY = overSpacing(grid, 1, scale)
  const evenZ = overSpacing(grid, 2, scale)
  const table = tableOf(grid, 0, false, OVER)
  const width = widthOf(grid)
  for (let plane = from; plane < to; plane++) {
    for (let row = 0, start = planeStart(grid, plane); row < rows; row++, start += sy) {
      const cy = uneven ? ofRow(grid, 1, false, OVER, plane, row, scale) : evenY
      const cz = uneven ? ofRow(grid, 2, false, OVER, plane, row, scale) : evenZ
      for (let at = start, end = start + width; at < end; at += 16) {
        const cx = alongRow(uneven, factor, table + at - start)
        let sum = plusProduct(f64x2.mul(cx, rise(u + at, 8)), cy, rise(v + at, sy))
        if (sz) sum = plusProduct(sum, cz, rise(w + at, sz))
        put(out + at, sum, adding)
      }
    }
  }
}

/** Σ (u⁺ − u⁻) / h over the faces of each cell. */
export function divergence(grid: usize, u: usize, scale: f64, adding: bool, out: usize, from: i32, to: i32): void {
  if (isStretched(grid)) sweepDivergence(true, grid, u, scale, adding, out, from, to)
  else sweepDivergence(false, grid, u, scale, adding, out, from, to)
}

// prettier-ignore
// @inline
function sweepGradient(
  uneven: bool, solid: bool, grid: usize, p: usize, scale: f64, adding: bool, out: usize, from: i32, to: i32,
): void {
  const sy = strideOf(grid, 1)
  const sz = strideOf(grid, 2)
  const outY = out + blockOf(grid)
  const outZ = outY + blockOf(grid)
  const rows = rowsOf(grid)
  const factor = rowFactor(uneven, grid, scale)
  const evenY = overSpacing(grid, 1, scale)
  const evenZ = overSpacing(grid, 2, scale)
  const table = tableOf(grid, 0, true, OVER)
  const width = widthOf(grid)
  for (let plane = from; plane < to; plane++) {
    for (let row = 0, start = planeStart(grid, plane); row < rows; row++, start += sy) {
      const cy = uneven ? ofRow(grid, 1, true, OVER, plane, row, scale) : evenY
      const cz = uneven ? ofRow(grid, 2, true, OVER, plane, row, scale) : evenZ
      for (let at = start, end = start + width; at < end; at += 16) {
        const cx = alongRow(uneven, factor, table + at - start)
        const here = p + at
        const centre = v128.load(here)
        put(out + at, f64x2.mul(cx, f64x2.sub(centre, v128.load(here - 8))), adding)
        put(outY + at, f64x2.mul(cy, f64x2.sub(centre, v128.load(here - sy))), adding)
        if (solid) put(outZ + at, f64x2.mul(cz, f64x2.sub(centre, v128.load(here - sz))), adding)
      }
    }
  }
}

/** (p⁺ − p⁻) / h across each face. */
export function gradient(grid: usize, p: usize, scale: f64, adding: bool, out: usize, from: i32, to: i32): void {
  const solid = strideOf(grid, 2) !== 0
  // The correction of a velocity in 3D gets a loop that tests nothing.
  if (isStretched(grid)) sweepGradient(true, solid, grid, p, scale, adding, out, from, to)
  else if (solid && adding) sweepGradient(false, true, grid, p, scale, true, out, from, to)
  else sweepGradient(false, solid, grid, p, scale, adding, out, from, to)
}

// @inline
function excess(twice: v128, here: usize, stride: usize): v128 {
  return f64x2.sub(twice, f64x2.add(v128.load(here - stride), v128.load(here + stride)))
}

/** Σ (2u − u⁻ − u⁺) / h², for one component. On even cells it does not matter where that lies. */
// prettier-ignore
export function diffusion(
  grid: usize, _back: usize, u: usize, scale: f64, adding: bool, out: usize, from: i32, to: i32,
): void {
  const sy = strideOf(grid, 1)
  const sz = strideOf(grid, 2)
  const cx = overSpacingSquared(grid, 0, scale)
  const cy = overSpacingSquared(grid, 1, scale)
  const cz = overSpacingSquared(grid, 2, scale)
  const width = widthOf(grid)
  for (let plane = from; plane < to; plane++) {
    for (let row = rowsOf(grid), start = planeStart(grid, plane); row > 0; row--, start += sy) {
      for (let at = start, end = start + width; at < end; at += 16) {
        const here = u + at
        const centre = v128.load(here)
        const twice = f64x2.add(centre, centre)
        let sum = plusProduct(f64x2.mul(cx, excess(twice, here, 8)), cy, excess(twice, here, sy))
        if (sz) sum = plusProduct(sum, cz, excess(twice, here, sz))
        put(out + at, sum, adding)
      }
    }
  }
}
