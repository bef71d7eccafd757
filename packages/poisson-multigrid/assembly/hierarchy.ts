// The coefficients of each level of geometric multigrid.

import { arrayOf, CONDUCTANCE, countOf, DIAGONAL, entryOf, FACTORS, rowStart } from "./shared/level"
import { shiftOf, strideOf, WIDTHS } from "./shared/level"

/**
 * T = factor × (uniform + weight β) on the faces of the finest level across one axis. `beta` is 0 if there is no β.
 * Across the planes there is one more layer of faces than of cells.
 */
// prettier-ignore
export function weigh(
  level: usize, axis: i32, uniform: f64, weight: f64, beta: usize, rowStride: usize, planeStride: usize,
  from: i32, to: i32,
): void {
  const factors = arrayOf(level, FACTORS + axis)
  const count = countOf(level, 0) + i32(axis === 0)
  for (let plane = from; plane < to; plane++) {
    for (let row = 0; row < countOf(level, 1) + i32(axis === 1); row++) {
      const out = arrayOf(level, CONDUCTANCE + axis) + rowStart(level, row, plane)
      const source = beta + <usize>row * rowStride + <usize>plane * planeStride
      const across = v128.load32_splat(factors + 4 * (axis === 1 ? row : axis === 2 ? plane : 0))
      for (let i = 0; i < count; i += 2) {
        let value = f64x2.splat(uniform)
        if (beta) value = f64x2.add(value, f64x2.mul(f64x2.splat(weight), v128.load(source + 8 * i)))
        const factor = axis === 0 ? v128.load64_zero(factors + 4 * i) : across
        v128.store64_lane(out + 4 * i, f32x4.mul(f32x4.demote_f64x2_zero(value), factor), 0)
      }
    }
  }
}

/** The first fine cell in a coarse one, or the fine face at a coarse one. */
// @inline
function firstIn(fine: usize, coarse: usize, axis: i32, index: i32): i32 {
  return min(index << shiftOf(coarse, axis), countOf(fine, axis))
}

/** T = factor × the sum over the fine faces that a coarse face covers. The factor allows for the greater distance. */
export function coarsen(fine: usize, coarse: usize, axis: i32, from: i32, to: i32): void {
  const count = countOf(coarse, 0) + i32(axis === 0)
  for (let plane = from; plane < to; plane++) {
    const firstPlane = firstIn(fine, coarse, 2, plane)
    const lastPlane = axis === 2 ? firstPlane + 1 : firstIn(fine, coarse, 2, plane + 1)
    for (let row = 0; row < countOf(coarse, 1) + i32(axis === 1); row++) {
      const firstRow = firstIn(fine, coarse, 1, row)
      const lastRow = axis === 1 ? firstRow + 1 : firstIn(fine, coarse, 1, row + 1)
      const out = arrayOf(coarse, CONDUCTANCE + axis) + rowStart(coarse, row, plane)
      for (let i = 0; i < count; i++) {
        const first = firstIn(fine, coarse, 0, i)
        const hasTwo = axis !== 0 && firstIn(fine, coarse, 0, i + 1) - first === 2
        let sum: f32 = 0
        for (let k = firstPlane; k < lastPlane; k++) {
          for (let j = firstRow; j < lastRow; j++) {
            const at = arrayOf(fine, CONDUCTANCE + axis) + rowStart(fine, j, k) + 4 * first
            sum += load<f32>(at) + (hasTwo ? load<f32>(at, 4) : 0)
          }
        }
        store<f32>(out + 4 * i, sum * entryOf(coarse, FACTORS + axis, axis === 0 ? i : axis === 1 ? row : plane))
      }
    }
  }
}

// @inline
function bothFaces(level: usize, axis: i32, at: usize): v128 {
  const low = arrayOf(level, CONDUCTANCE + axis) + at
  return f32x4.add(v128.load(low), v128.load(low + strideOf(level, axis)))
}

/** d = mass × volume + Σ T. A cell that nothing ties down gets d = ∞, and so x = 0. */
export function sumDiagonal(level: usize, mass: f32, from: i32, to: i32): void {
  for (let plane = from; plane < to; plane++) {
    for (let row = 0; row < countOf(level, 1); row++) {
      const share = f32x4.splat(mass * entryOf(level, WIDTHS + 1, row) * entryOf(level, WIDTHS + 2, plane))
      for (let i = 0; i < countOf(level, 0); i += 4) {
        const at = rowStart(level, row, plane) + 4 * i
        let sum = f32x4.mul(share, v128.load(arrayOf(level, WIDTHS) + 4 * i))
        sum = f32x4.add(sum, f32x4.add(bothFaces(level, 0, at), bothFaces(level, 2, at)))
        if (strideOf(level, 1)) sum = f32x4.add(sum, bothFaces(level, 1, at))
        const isFree = f32x4.eq(sum, f32x4.splat(0))
        v128.store(arrayOf(level, DIAGONAL) + at, v128.bitselect(f32x4.splat(Infinity), sum, isFree))
      }
    }
  }
}
