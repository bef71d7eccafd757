// The range of a scalar, and its return into a range. At the end of an odd row, the second lane is a ghost.

import { planeStart, plusProduct, rowsOf, strideOf, widthOf } from "./shared/sweep"

// @inline
function clip(value: v128, low: v128, high: v128): v128 {
  return f64x2.pmin(f64x2.pmax(value, low), high)
}

/** (T − low)(high − T), which is zero but in a front. */
// @inline
function roomOf(value: v128, low: v128, high: v128): v128 {
  return f64x2.mul(f64x2.sub(value, low), f64x2.sub(high, value))
}

/** Writes minus the least value, and the largest, of each plane. */
export function extremes(grid: usize, field: usize, lows: usize, highs: usize, from: i32, to: i32): void {
  const sy = strideOf(grid, 1)
  const width = widthOf(grid)
  for (let plane = from; plane < to; plane++) {
    let low = f64x2.splat(Infinity)
    let high = f64x2.splat(-Infinity)
    for (let row = rowsOf(grid), start = field + planeStart(grid, plane); row > 0; row--, start += sy) {
      for (let at = start, end = start + width; at < end; at += 16) {
        const value = at + 8 === end ? v128.load64_splat(at) : v128.load(at)
        low = f64x2.pmin(low, value)
        high = f64x2.pmax(high, value)
      }
    }
    store<f64>(lows + 8 * plane, -min(f64x2.extract_lane(low, 0), f64x2.extract_lane(low, 1)))
    store<f64>(highs + 8 * plane, max(f64x2.extract_lane(high, 0), f64x2.extract_lane(high, 1)))
  }
}

/**
 * With T̄ the nearest value in the range, writes the integrals of T − T̄ and of (T̄ − low)(high − T̄) over each plane.
 * `widths` has the cells' widths along x, and then a zero; `depths` has those from row to row in a plane.
 */
// prettier-ignore
export function measureExcess(
  grid: usize, widths: usize, depths: usize, field: usize, least: f64, most: f64,
  excesses: usize, rooms: usize, from: i32, to: i32,
): void {
  const sy = strideOf(grid, 1)
  const width = widthOf(grid)
  const low = f64x2.splat(least)
  const high = f64x2.splat(most)
  for (let plane = from; plane < to; plane++) {
    let excess = f64x2.splat(0)
    let room = excess
    for (let row = 0, start = field + planeStart(grid, plane); row < rowsOf(grid); row++, start += sy) {
      const depth = v128.load64_splat(depths + 8 * row)
      for (let at: usize = 0; at < width; at += 16) {
        const area = f64x2.mul(depth, v128.load(widths + at))
        const value = v128.load(start + at)
        const inside = clip(value, low, high)
        excess = plusProduct(excess, area, f64x2.sub(value, inside))
        room = plusProduct(room, area, roomOf(inside, low, high))
      }
    }
    store<f64>(excesses + 8 * plane, f64x2.extract_lane(excess, 0) + f64x2.extract_lane(excess, 1))
    store<f64>(rooms + 8 * plane, f64x2.extract_lane(room, 0) + f64x2.extract_lane(room, 1))
  }
}

/** T ← T̄ + share (T̄ − low)(high − T̄) */
export function confine(grid: usize, field: usize, least: f64, most: f64, share: f64, from: i32, to: i32): void {
  const sy = strideOf(grid, 1)
  const width = widthOf(grid)
  const low = f64x2.splat(least)
  const high = f64x2.splat(most)
  for (let plane = from; plane < to; plane++) {
    for (let row = rowsOf(grid), start = field + planeStart(grid, plane); row > 0; row--, start += sy) {
      for (let at = start, end = start + width; at < end; at += 16) {
        const inside = clip(v128.load(at), low, high)
        v128.store(at, plusProduct(inside, f64x2.splat(share), roomOf(inside, low, high)))
      }
    }
  }
}
