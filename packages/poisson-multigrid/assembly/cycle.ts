// The parts of a V-cycle, four cells at a time. A cell obeys d x − Σ T x(neighbour) = b, with one T for each face.

import { arrayOf, CONDUCTANCE, countOf, DIAGONAL, LOAD, parityOf, rowStart } from "./shared/level"
import { shiftOf, SOLUTION, strideOf } from "./shared/level"

/** Which of four lanes lie in the row, when so many bytes of it are left. */
// @inline
function within(left: usize): v128 {
  return i32x4.lt_s(i32x4(0, 4, 8, 12), i32x4.splat(<i32>left))
}

// @inline
function lanesOf(level: usize, colour: i32, row: i32, plane: i32): v128 {
  return (parityOf(level) + colour + row + plane) & 1 ? i32x4(0, -1, 0, -1) : i32x4(-1, 0, -1, 0)
}

// @inline
function pull(t: usize, x: usize, stride: usize): v128 {
  const low = f32x4.mul(v128.load(t), v128.load(x - stride))
  return f32x4.add(low, f32x4.mul(v128.load(t + stride), v128.load(x + stride)))
}

/** b + Σ T x(neighbour). `west` holds the neighbours before these four along x. */
// prettier-ignore
// @inline
function supply(
  x: usize, west: v128, b: usize, tx: usize, tr: usize, tp: usize, rowStride: usize, planeStride: usize,
): v128 {
  const alongX = f32x4.add(f32x4.mul(v128.load(tx), west), f32x4.mul(v128.load(tx, 4), v128.load(x, 4)))
  const sum = f32x4.add(f32x4.add(v128.load(b), alongX), pull(tp, x, planeStride))
  return rowStride ? f32x4.add(sum, pull(tr, x, rowStride)) : sum
}

/** The sweep of colour 0 from x = 0. It sets the other colour to zero. */
export function start(level: usize, from: i32, to: i32): void {
  const x = arrayOf(level, SOLUTION)
  const b = arrayOf(level, LOAD)
  const d = arrayOf(level, DIAGONAL)
  for (let plane = from; plane < to; plane++) {
    for (let row = 0; row < countOf(level, 1); row++) {
      const lanes = lanesOf(level, 0, row, plane)
      for (let at = rowStart(level, row, plane), end = at + 4 * countOf(level, 0); at < end; at += 16) {
        const value = f32x4.div(v128.load(b + at), v128.load(d + at))
        v128.store(x + at, v128.and(value, v128.and(lanes, within(end - at))))
      }
    }
  }
}

/** A Gauss–Seidel sweep over the cells of one colour. */
export function relax(level: usize, colour: i32, from: i32, to: i32): void {
  const x = arrayOf(level, SOLUTION)
  const b = arrayOf(level, LOAD)
  const d = arrayOf(level, DIAGONAL)
  const tx = arrayOf(level, CONDUCTANCE)
  const tr = arrayOf(level, CONDUCTANCE + 1)
  const tp = arrayOf(level, CONDUCTANCE + 2)
  const rowStride = strideOf(level, 1)
  const planeStride = strideOf(level, 2)
  for (let plane = from; plane < to; plane++) {
    for (let row = 0; row < countOf(level, 1); row++) {
      const lanes = lanesOf(level, colour, row, plane)
      let at = rowStart(level, row, plane)
      let west = v128.load(x + at - 4)
      for (const end = at + 4 * countOf(level, 0); at < end; at += 16) {
        const sum = supply(x + at, west, b + at, tx + at, tr + at, tp + at, rowStride, planeStride)
        // A load that overlaps a store just made would stall, so this one comes first. Only the other colour is used.
        west = v128.load(x + at, 12)
        const value = f32x4.div(sum, v128.load(d + at))
        v128.store(x + at, v128.bitselect(value, v128.load(x + at), v128.and(lanes, within(end - at))))
      }
    }
  }
}

/** Adds the residuals of a row to the row of the coarser level at `out`. */
function addResiduals(level: usize, row: i32, plane: i32, halved: bool, out: usize): void {
  const x = arrayOf(level, SOLUTION)
  const b = arrayOf(level, LOAD)
  const d = arrayOf(level, DIAGONAL)
  const tx = arrayOf(level, CONDUCTANCE)
  const tr = arrayOf(level, CONDUCTANCE + 1)
  const tp = arrayOf(level, CONDUCTANCE + 2)
  const rowStride = strideOf(level, 1)
  const planeStride = strideOf(level, 2)
  for (let at = rowStart(level, row, plane), end = at + 4 * countOf(level, 0); at < end; at += 16) {
    const sum = supply(x + at, v128.load(x + at - 4), b + at, tx + at, tr + at, tp + at, rowStride, planeStride)
    const r = v128.and(f32x4.sub(sum, f32x4.mul(v128.load(d + at), v128.load(x + at))), within(end - at))
    if (halved) {
      const pairs = f32x4.add(v128.shuffle<f32>(r, r, 0, 2, 0, 2), v128.shuffle<f32>(r, r, 1, 3, 1, 3))
      v128.store64_lane(out, f32x4.add(v128.load64_zero(out), pairs), 0)
    } else v128.store(out, f32x4.add(v128.load(out), r))
    out += halved ? 8 : 16
  }
}

/** The load of each coarse cell is the sum of the residuals in it. The range is of coarse planes. */
export function restrict(fine: usize, coarse: usize, from: i32, to: i32): void {
  const rowShift = shiftOf(coarse, 1)
  const planeShift = shiftOf(coarse, 2)
  for (let plane = from; plane < to; plane++) {
    for (let row = 0; row < countOf(coarse, 1); row++) {
      const out = arrayOf(coarse, LOAD) + rowStart(coarse, row, plane)
      for (let at = out, end = out + 4 * countOf(coarse, 0); at < end; at += 16) v128.store(at, f32x4.splat(0))
      for (let k = plane << planeShift; k < min((plane + 1) << planeShift, countOf(fine, 2)); k++) {
        for (let j = row << rowShift; j < min((row + 1) << rowShift, countOf(fine, 1)); j++) {
          addResiduals(fine, j, k, shiftOf(coarse, 0) === 1, out)
        }
      }
    }
  }
}

/** Adds to each fine cell the solution of the coarse cell that holds it. The range is of fine planes. */
export function prolong(fine: usize, coarse: usize, from: i32, to: i32): void {
  const halved = shiftOf(coarse, 0) === 1
  const x = arrayOf(fine, SOLUTION)
  for (let plane = from; plane < to; plane++) {
    for (let row = 0; row < countOf(fine, 1); row++) {
      let source = arrayOf(coarse, SOLUTION) + rowStart(coarse, row >> shiftOf(coarse, 1), plane >> shiftOf(coarse, 2))
      for (let at = rowStart(fine, row, plane), end = at + 4 * countOf(fine, 0); at < end; at += 16) {
        const four = v128.load(source)
        const gain = halved ? v128.shuffle<f32>(four, four, 0, 0, 1, 1) : four
        v128.store(x + at, f32x4.add(v128.load(x + at), v128.and(gain, within(end - at))))
        source += halved ? 8 : 16
      }
    }
  }
}
