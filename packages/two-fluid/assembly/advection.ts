// Split geometric advection, EI-EA-LE (Baraldi, Dodd and Ferrante 2014, Comput. Fluids 96, 322–337), in the cells
// near the interface. With s = u δt / h on faces, a = s⁺ − s⁻ in cells, and the flux F = s × the mean C of the slab
// that leaves the upwind cell, the sweeps are
//
//     EI: C ← (C − ΔF) / (1 − a₁),    EA: C ← (C (1 − a₁) − ΔF) / (1 − a₁ − a₂),    LE: C ← C (1 + a₃) − ΔF.
//
// As a₁ + a₂ + a₃ = 0 their sum telescopes. In LE a slab is measured before its cell is stretched by 1 + a₃.

import { bandEnd, bandMark, bandStart, cellStride, componentOf, countOf, faceStride } from "./shared/cells"
import { firstCell, firstFace, fractionOf, inBlock, isMixed, overSpacing } from "./shared/cells"
import { findNormal, normalAlong } from "./shared/normal"
import { levelFor, volumeUnder } from "./shared/plane"

const IMPLICIT = 0
const ALGEBRAIC = 1
const LAGRANGIAN = 2

/** A share of a cell below this is round-off, which would otherwise drift about as wisps. */
const WISP: f64 = 1e-12

// @inline
function column(c: usize, sy: usize): v128 {
  return f64x2.add(f64x2.add(v128.load(c - sy), v128.load(c + sy)), v128.load(c))
}

// @inline
function layer(c: usize, sy: usize, sz: usize): v128 {
  return sz ? f64x2.add(f64x2.add(column(c - sz, sy), column(c + sz, sy)), column(c, sy)) : column(c, sy)
}

/** Lists the cells whose block of 3 × 3 × 3 is neither full nor empty. No other can change in a step. It sums C. */
export function findBand(grid: usize, sums: usize, from: i32, to: i32): void {
  const c = fractionOf(grid)
  const sy = cellStride(grid, 1)
  const sz = cellStride(grid, 2)
  const full = f64x2.splat(sz ? 27 : 9)
  for (let plane = from; plane < to; plane++) {
    let entry = bandStart(grid, plane)
    let sum = f64x2.splat(0)
    for (let row = 0; row < countOf(grid, 1, false); row++) {
      let cell = firstCell(grid, row, plane)
      const toFace = firstFace(grid, row, plane) - cell
      let here = layer(c + cell, sy, sz)
      let before = v128.shuffle<f64>(layer(c + cell - 16, sy, sz), here, 1, 2)
      for (let left = countOf(grid, 0, false); left > 0; left -= 2, cell += 16) {
        const next = layer(c + cell + 16, sy, sz)
        const after = v128.shuffle<f64>(here, next, 1, 2)
        const block = f64x2.add(f64x2.add(before, after), here)
        sum = f64x2.add(sum, left > 1 ? v128.load(c + cell) : v128.load64_zero(c + cell))
        let lanes = i64x2.bitmask(v128.and(f64x2.ne(block, f64x2.splat(0)), f64x2.ne(block, full))) & (left > 1 ? 3 : 1)
        for (let at = cell; lanes; lanes >>= 1, at += 8) {
          if (!(lanes & 1)) continue
          store<u32>(entry, at)
          store<u32>(entry, at + toFace, 4)
          entry += 8
        }
        before = after
        here = next
      }
    }
    store<u32>(bandMark(grid, plane), entry)
    store<f64>(sums + 8 * plane, f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1))
  }
}

/** The mean C of a slab across an axis, under the last normal's plane. */
function slab(axis: i32, alpha: f64, start: f64, width: f64): f64 {
  const x = normalAlong(0) * (axis === 0 ? width : 1)
  const y = normalAlong(1) * (axis === 1 ? width : 1)
  const z = normalAlong(2) * (axis === 2 ? width : 1)
  return volumeUnder(x, y, z, alpha - normalAlong(axis) * start)
}

/** Fits a plane to each mixed cell, and stores the mean C of the slabs at its two faces. It finds the largest |s|. */
// prettier-ignore
export function cutSlabs(
  grid: usize, sweep: i32, axis: i32, u: usize, step: f64, lows: usize, highs: usize, largest: usize,
  from: i32, to: i32,
): void {
  const scale = step * overSpacing(grid, axis)
  for (let plane = from; plane < to; plane++) {
    let most: f64 = 0
    for (let entry = bandStart(grid, plane); entry < bandEnd(grid, plane); entry += 8) {
      const cell: usize = load<u32>(entry)
      const face = u + componentOf(grid, axis) + load<u32>(entry, 4)
      const low = scale * load<f64>(face)
      if (abs(low) > most) most = abs(low)
      const fraction = load<f64>(fractionOf(grid) + cell)
      if (!isMixed(fraction)) continue
      const high = scale * load<f64>(face + faceStride(grid, axis))
      const stretch: f64 = sweep === LAGRANGIAN ? 1 + (high - low) : 1
      findNormal(fractionOf(grid) + cell, cellStride(grid, 1), cellStride(grid, 2))
      const alpha = levelFor(normalAlong(0), normalAlong(1), normalAlong(2), fraction)
      const width = abs(high) / stretch
      store<f64>(lows + cell, low === 0 ? 0 : slab(axis, alpha, 0, abs(low) / stretch))
      store<f64>(highs + cell, high === 0 ? 0 : slab(axis, alpha, 1 - width, width))
    }
    store<f64>(largest + 8 * plane, most)
  }
}

// @inline
function carried(c: usize, slabs: usize, cell: usize): f64 {
  return isMixed(load<f64>(c + cell)) ? load<f64>(slabs + cell) : load<f64>(c + cell)
}

/** One sweep along `axis`, into `next`. `first` is the axis of the step's first sweep. */
// prettier-ignore
export function sweepAxis(
  grid: usize, sweep: i32, axis: i32, first: i32, u: usize, step: f64, lows: usize, highs: usize, next: usize,
  from: i32, to: i32,
): void {
  const c = fractionOf(grid)
  const stride = cellStride(grid, axis)
  const scale = step * overSpacing(grid, axis)
  for (let plane = from; plane < to; plane++) {
    for (let entry = bandStart(grid, plane); entry < bandEnd(grid, plane); entry += 8) {
      const cell: usize = load<u32>(entry)
      const faces = u + load<u32>(entry, 4)
      const low = scale * load<f64>(faces + componentOf(grid, axis))
      const high = scale * load<f64>(faces + componentOf(grid, axis) + faceStride(grid, axis))
      const entering = low * (low > 0 ? carried(c, highs, cell - stride) : carried(c, lows, cell))
      const loss = high * (high > 0 ? carried(c, highs, cell) : carried(c, lows, cell + stride)) - entering
      let keep: f64 = sweep === IMPLICIT ? 1 : 1 + (high - low)
      if (sweep === ALGEBRAIC) {
        const before = faces + componentOf(grid, first)
        keep = 1 - step * overSpacing(grid, first) * (load<f64>(before + faceStride(grid, first)) - load<f64>(before))
      }
      store<f64>(next + cell, (load<f64>(c + cell) * keep - loss) / (sweep === LAGRANGIAN ? 1 : keep - (high - low)))
    }
  }
}

/** C = next, without wisps. With `clips`, it is also brought into [0, 1]. */
export function accept(grid: usize, next: usize, clips: bool, from: i32, to: i32): void {
  for (let plane = from; plane < to; plane++) {
    for (let entry = bandStart(grid, plane); entry < bandEnd(grid, plane); entry += 8) {
      const cell: usize = load<u32>(entry)
      const value = load<f64>(next + cell)
      const isEmpty = value < WISP && (clips || value > -WISP)
      const isFull = value > 1 - WISP && (clips || value < 1 + WISP)
      store<f64>(fractionOf(grid) + cell, isEmpty ? 0 : isFull ? 1 : value)
    }
  }
}

/** For a cell that EA has left outside [0, 1]: what is over or short, per unit of its mixed neighbours' room or C. */
export function offerExcess(grid: usize, shares: usize, from: i32, to: i32): void {
  const c = fractionOf(grid)
  for (let plane = from; plane < to; plane++) {
    for (let entry = bandStart(grid, plane); entry < bandEnd(grid, plane); entry += 8) {
      const cell: usize = load<u32>(entry)
      const own = load<f64>(c + cell)
      if (own >= 0 && own <= 1) continue
      let room: f64 = 0
      for (let index = 0; index < 27; index++) {
        const other = load<f64>(c + cell + inBlock(grid, index))
        if (isMixed(other)) room += own > 1 ? 1 - other : other
      }
      store<f64>(shares + cell, room > 0 ? (own > 1 ? own - 1 : own) / room : 0)
    }
  }
}

/** Each mixed cell gathers what its neighbours offer, into `next`. */
export function takeExcess(grid: usize, shares: usize, next: usize, from: i32, to: i32): void {
  const c = fractionOf(grid)
  const sy = cellStride(grid, 1)
  const sz = cellStride(grid, 2)
  for (let plane = from; plane < to; plane++) {
    for (let entry = bandStart(grid, plane); entry < bandEnd(grid, plane); entry += 8) {
      const cell: usize = load<u32>(entry)
      const own = load<f64>(c + cell)
      let value = own
      for (let k = 0, start = cell - 8 - sy - sz; k < 3 && isMixed(own); k++, start += sz) {
        for (let j = 0, row = start; j < 3; j++, row += sy) {
          for (let at = row; at < row + 24; at += 8) {
            if (load<f64>(c + at) > 1) value += load<f64>(shares + at) * (1 - own)
            else if (load<f64>(c + at) < 0) value += load<f64>(shares + at) * own
          }
        }
      }
      store<f64>(next + cell, value)
    }
  }
}
