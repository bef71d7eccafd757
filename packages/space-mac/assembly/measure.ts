// Maxima over each plane of cells of a velocity field. They are NaN if a value is not finite.
//
// `pmax` is fast but drops NaN, so each kernel also keeps a sum of all that it reads.

import { alongRow, blockOf, isStretched, ofRow, OVER, planeStart, plusProduct } from "./shared/sweep"
import { overSpacing, rise, rowFactor, rowsOf, strideOf, tableOf, widthOf } from "./shared/sweep"

// @inline
function size(address: usize): v128 {
  return f64x2.abs(v128.load(address))
}

/** The first lane twice. At the end of an odd row, the second is a ghost. */
// @inline
function firstLane(pair: v128): v128 {
  return f64x2.splat(f64x2.extract_lane(pair, 0))
}

// @inline
function largerLane(pair: v128, sum: v128): f64 {
  if (!isFinite(f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1))) return NaN
  return max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1))
}

// prettier-ignore
// @inline
function sweepSpeeds(
  uneven: bool, grid: usize, u: usize, speeds: usize, courants: usize, from: i32, to: i32,
): void {
  const sy = strideOf(grid, 1)
  const sz = strideOf(grid, 2)
  const v = u + blockOf(grid)
  const w = v + blockOf(grid)
  const rows = rowsOf(grid)
  const factor = rowFactor(uneven, grid, 1)
  const evenY = overSpacing(grid, 1, 1)
  const evenZ = overSpacing(grid, 2, 1)
  const table = tableOf(grid, 0, false, OVER)
  const width = widthOf(grid)
  for (let plane = from; plane < to; plane++) {
    let speed = f64x2.splat(0)
    let courant = speed
    let sum = speed
    for (let row = 0, start = planeStart(grid, plane); row < rows; row++, start += sy) {
      const cy = uneven ? ofRow(grid, 1, false, OVER, plane, row, 1) : evenY
      const cz = uneven ? ofRow(grid, 2, false, OVER, plane, row, 1) : evenZ
      for (let at = start, end = start + width; at < end; at += 16) {
        const cx = alongRow(uneven, factor, table + at - start)
        // `pmax` keeps a NaN in its first argument, so only the second needs to go into the sum.
        const right = size(u + at + 8)
        const top = size(v + at + sy)
        const alongX = f64x2.pmax(size(u + at), right)
        const alongY = f64x2.pmax(size(v + at), top)
        let fastest = f64x2.pmax(alongX, alongY)
        let cell = plusProduct(f64x2.mul(cx, alongX), cy, alongY)
        let seconds = f64x2.add(right, top)
        if (sz) {
          const front = size(w + at + sz)
          const alongZ = f64x2.pmax(size(w + at), front)
          fastest = f64x2.pmax(fastest, alongZ)
          cell = plusProduct(cell, cz, alongZ)
          seconds = f64x2.add(seconds, front)
        }
        if (at + 8 === end) {
          fastest = firstLane(fastest)
          cell = firstLane(cell)
          seconds = firstLane(seconds)
        }
        speed = f64x2.pmax(speed, fastest)
        courant = f64x2.pmax(courant, cell)
        sum = f64x2.add(sum, f64x2.add(cell, seconds))
      }
    }
    store<f64>(speeds + 8 * plane, largerLane(speed, sum))
    store<f64>(courants + 8 * plane, largerLane(courant, sum))
  }
}

/** Writes the largest |uᵢ|, and the largest Σ |uᵢ| / hᵢ over the faster faces of a cell. */
export function speeds(grid: usize, u: usize, speeds: usize, courants: usize, from: i32, to: i32): void {
  if (isStretched(grid)) sweepSpeeds(true, grid, u, speeds, courants, from, to)
  else sweepSpeeds(false, grid, u, speeds, courants, from, to)
}

// prettier-ignore
// @inline
function sweepDivergence(
  uneven: bool, grid: usize, u: usize, results: usize, from: i32, to: i32,
): void {
  const sy = strideOf(grid, 1)
  const sz = strideOf(grid, 2)
  const v = u + blockOf(grid)
  const w = v + blockOf(grid)
  const rows = rowsOf(grid)
  const factor = rowFactor(uneven, grid, 1)
  const evenY = overSpacing(grid, 1, 1)
  const evenZ = overSpacing(grid, 2, 1)
  const table = tableOf(grid, 0, false, OVER)
  const width = widthOf(grid)
  for (let plane = from; plane < to; plane++) {
    let largest = f64x2.splat(0)
    let sum = largest
    for (let row = 0, start = planeStart(grid, plane); row < rows; row++, start += sy) {
      const cy = uneven ? ofRow(grid, 1, false, OVER, plane, row, 1) : evenY
      const cz = uneven ? ofRow(grid, 2, false, OVER, plane, row, 1) : evenZ
      for (let at = start, end = start + width; at < end; at += 16) {
        const cx = alongRow(uneven, factor, table + at - start)
        let cell = plusProduct(f64x2.mul(cx, rise(u + at, 8)), cy, rise(v + at, sy))
        if (sz) cell = plusProduct(cell, cz, rise(w + at, sz))
        if (at + 8 === end) cell = firstLane(cell)
        largest = f64x2.pmax(largest, f64x2.abs(cell))
        sum = f64x2.add(sum, cell)
      }
    }
    store<f64>(results + 8 * plane, largerLane(largest, sum))
  }
}

/** The largest |∇·u|. */
export function maxDivergence(grid: usize, u: usize, results: usize, from: i32, to: i32): void {
  if (isStretched(grid)) sweepDivergence(true, grid, u, results, from, to)
  else sweepDivergence(false, grid, u, results, from, to)
}
