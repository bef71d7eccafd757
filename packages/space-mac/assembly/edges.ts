// The update of `update.ts` for the divergence form in 3D, with a fifth less work. The flux of u across y is that of v
// across x, and so on, so each of the three products on the cells' edges is found once (Harlow and Welch 1965):
//
//     xy = (u + u(j − 1)) (v + v(i − 1)),    xz = (u + u(k − 1)) (w + w(i − 1)),    yz = (v + v(k − 1)) (w + w(j − 1)).
//
// A band of rows climbs through the planes. u and v find the products on their high sides, and leave them in the work
// space for the next row, the next plane and the other components. A product is the same bits wherever it is found.
// Every `to…` is the distance from an entry of the component to the matching entry of another array.

import { carrierAt } from "./shared/flux"
import { blockOf, overSpacing, overSpacingSquared, planeStart, plusProduct } from "./shared/sweep"
import { rise, rowsOf, strideOf, widthOf } from "./shared/sweep"

/** Three planes of such a band, with its products, stay in the second-level cache. */
const BAND_BYTES: usize = 40_000

function bandOf(grid: usize): i32 {
  return min(rowsOf(grid), <i32>(BAND_BYTES / strideOf(grid, 1)) + 1)
}

/** The bytes of one product on a band, with the row after it. */
function sheetOf(grid: usize): usize {
  return (<usize>(bandOf(grid) + 1) * strideOf(grid, 1) + 127) & ~63
}

/** The doubles that `update` works in: xy, and the other two products on two planes. */
export function workSize(grid: usize): i32 {
  return <i32>((5 * sheetOf(grid)) / 8)
}

/** Stores a product on the low edges of a stretch of entries. Each component is summed along the other's axis. */
function findProducts(start: usize, bytes: usize, back: usize, toOther: usize, otherBack: usize, out: usize): void {
  for (let at = start, toOut = out - start; at < start + bytes; at += 16) {
    v128.store(at + toOut, f64x2.mul(carrierAt(at, back), carrierAt(at + toOther, otherBack)))
  }
}

/** Finds the product on a high edge, stores it at `kept`, and gives its rise from the one at `low`. */
// @inline
function newRise(centre: v128, after: v128, other: usize, back: usize, kept: usize, low: usize): v128 {
  const product = f64x2.mul(f64x2.add(centre, after), carrierAt(other, back))
  v128.store(kept, product)
  return f64x2.sub(product, v128.load(low))
}

/** One component on a band. `low` and `high` hold xz on the floor and the ceiling, each followed by yz. */
// prettier-ignore
// @inline
function line(
  component: usize, grid: usize, start: usize, bytes: usize, convection: f64, viscosity: f64, a: v128, b: v128,
  xy: usize, low: usize, high: usize, toStored: usize, reads: bool, keep: bool, toOut: usize,
): void {
  const sy = strideOf(grid, 1)
  const sz = strideOf(grid, 2)
  const block = blockOf(grid)
  const own = component === 0 ? 8 : component === 1 ? sy : sz
  const first = component === 0 ? sy : 8
  const second = component === 2 ? sy : sz
  const cOwn = overSpacing(grid, component, -convection / 4)
  const cFirst = overSpacing(grid, component === 0 ? 1 : 0, -convection / 4)
  const cSecond = overSpacing(grid, component === 2 ? 1 : 2, -convection / 4)
  const dOwn = overSpacingSquared(grid, component, viscosity)
  const dFirst = overSpacingSquared(grid, component === 0 ? 1 : 0, viscosity)
  const dSecond = overSpacingSquared(grid, component === 2 ? 1 : 2, viscosity)
  const dCentre = f64x2.mul(f64x2.splat(-2), f64x2.add(f64x2.add(dOwn, dOwn), f64x2.add(dFirst, dSecond)))
  const toFirst = (component === 2 ? low : xy) - start
  const toSecond = low + (component === 0 ? 0 : sheetOf(grid)) - start
  const toKept = toSecond + high - low
  const toW = (2 - component) * block
  const end = start + bytes
  let here = start
  // V8 lifts the constants out of a loop only if its test comes last.
  do {
    const centre = v128.load(here)
    const afterFirst = v128.load(here + first)
    const acrossFirst = component === 0
      ? newRise(centre, afterFirst, here + block + sy, 8, here + toFirst + sy, here + toFirst)
      : rise(here + toFirst, 8)
    const afterSecond = v128.load(here + second)
    const acrossSecond = component === 2
      ? rise(here + toSecond, sy)
      : newRise(centre, afterSecond, here + toW + sz, own, here + toKept, here + toSecond)
    let r = plusProduct(f64x2.mul(cFirst, acrossFirst), cSecond, acrossSecond)
    // As in `update.ts`, stores that are overwritten keep V8 from running out of registers.
    if (component === 2) v128.store(here + toOut, r)
    const diffused = f64x2.mul(dFirst, f64x2.add(v128.load(here - first), afterFirst))
    r = f64x2.add(r, plusProduct(diffused, dSecond, f64x2.add(v128.load(here - second), afterSecond)))
    v128.store(here + toOut, r)
    // With P = u + u⁺ and Q = u + u⁻ along its own axis, c (P² − Q²) + d (P + Q) = (P + Q) (c (P − Q) + d).
    const ahead = f64x2.add(centre, v128.load(here + own))
    const behind = f64x2.add(centre, v128.load(here - own))
    const along = f64x2.mul(f64x2.add(ahead, behind), plusProduct(dOwn, cOwn, f64x2.sub(ahead, behind)))
    r = f64x2.add(plusProduct(r, dCentre, centre), along)
    let next = plusProduct(centre, a, r)
    if (reads) next = plusProduct(next, b, v128.load(here + toStored))
    v128.store(here + toOut, next)
    if (keep) v128.store(here + toStored, r)
    here += 16
  } while (here < end)
}

/** It has the arguments of `update3`, whose form it ignores, and its work space. */
// prettier-ignore
export function update(
  grid: usize, _form: i32, convection: f64, viscosity: f64,
  u: usize, a: f64, b: f64, stored: usize, reads: bool, keep: bool, out: usize, work: usize, from: i32, to: i32,
): void {
  const sy = strideOf(grid, 1)
  const sz = strideOf(grid, 2)
  const block = blockOf(grid)
  const sheet = sheetOf(grid)
  const toStored = stored - u
  const toOut = out - u
  const va = f64x2.splat(a)
  const vb = f64x2.splat(b)
  for (let row = 0; row < rowsOf(grid); row += bandOf(grid)) {
    const bytes = (<usize>(min(bandOf(grid), rowsOf(grid) - row) - 1) * sy + widthOf(grid) + 8) & ~15
    let low = work + sheet
    let high = work + 3 * sheet
    for (let plane = from; plane < to; plane++) {
      const start = u + planeStart(grid, plane) + <usize>row * sy
      // What no sweep has left: the first row of xy, and all of the first plane or the ends of a later one.
      const known = plane === from ? 0 : bytes
      findProducts(start, sy, sy, block, 8, work)
      findProducts(start + known, bytes + 8 - known, sz, 2 * block, 8, low + known)
      findProducts(start + block + known, bytes + sy - known, sz, block, sy, low + sheet + known)
      line(0, grid, start, bytes, convection, viscosity, va, vb, work, low, high, toStored, reads, keep, toOut)
      line(1, grid, start + block, bytes, convection, viscosity, va, vb, work, low, high, toStored, reads, keep, toOut)
      line(2, grid, start + 2 * block, bytes, convection, viscosity, va, vb, work, low, high, toStored, reads, keep, toOut)
      const floor = low
      low = high
      high = floor
    }
  }
}
