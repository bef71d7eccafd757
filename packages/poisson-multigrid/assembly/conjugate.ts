// The passes of conjugate gradients, in double precision, around the finest level of geometric multigrid.
//
// A vector is given by the address of its cell (0, 0, 0), and has the strides `sr` and `sp` between rows and planes.
// A pass leaves its sums in `first` and `second`, one for each plane. Past the end of a row, r and q stay zero.

import { arrayOf, countOf, LOAD, rowStart, SOLUTION } from "./shared/level"

// @inline
function inRow(value: v128, left: i32): v128 {
  return left > 1 ? value : v128.and(value, i64x2(-1, 0))
}

// @inline
function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b))
}

// @inline
function keep(partials: usize, plane: i32, sum: v128): void {
  store<f64>(partials + 8 * plane, f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1))
}

// @inline
function widened(address: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(address))
}

/** r = scale (source − mean), and the level's load is r. It sums r and r². */
// prettier-ignore
export function shift(
  level: usize, sr: usize, sp: usize, source: usize, mean: f64, scale: f64, r: usize, first: usize, second: usize,
  from: i32, to: i32,
): void {
  for (let plane = from; plane < to; plane++) {
    let sum = f64x2.splat(0)
    let squares = sum
    for (let row = 0; row < countOf(level, 1); row++) {
      let b = arrayOf(level, LOAD) + rowStart(level, row, plane)
      for (let at = row * sr + plane * sp, left = countOf(level, 0); left > 0; at += 16, b += 8, left -= 2) {
        const value = inRow(f64x2.mul(f64x2.splat(scale), f64x2.sub(v128.load(source + at), f64x2.splat(mean))), left)
        v128.store(r + at, value)
        v128.store64_lane(b, f32x4.demote_f64x2_zero(value), 0)
        sum = f64x2.add(sum, value)
        squares = plusProduct(squares, value, value)
      }
    }
    keep(first, plane, sum)
    keep(second, plane, squares)
  }
}

/** With the level's solution z, it sums z r and z q. */
// prettier-ignore
export function project(
  level: usize, sr: usize, sp: usize, r: usize, q: usize, first: usize, second: usize, from: i32, to: i32,
): void {
  for (let plane = from; plane < to; plane++) {
    let onR = f64x2.splat(0)
    let onQ = onR
    for (let row = 0; row < countOf(level, 1); row++) {
      let z = arrayOf(level, SOLUTION) + rowStart(level, row, plane)
      for (let at = row * sr + plane * sp, left = countOf(level, 0); left > 0; at += 16, z += 8, left -= 2) {
        const value = widened(z)
        onR = plusProduct(onR, value, v128.load(r + at))
        onQ = plusProduct(onQ, value, v128.load(q + at))
      }
    }
    keep(first, plane, onR)
    keep(second, plane, onQ)
  }
}

/** p = z + share p. With a share of 0, p is not read. */
export function turn(level: usize, sr: usize, sp: usize, p: usize, share: f64, from: i32, to: i32): void {
  for (let plane = from; plane < to; plane++) {
    for (let row = 0; row < countOf(level, 1); row++) {
      let z = arrayOf(level, SOLUTION) + rowStart(level, row, plane)
      for (let at = p + row * sr + plane * sp, left = countOf(level, 0); left > 0; at += 16, z += 8, left -= 2) {
        v128.store(at, share === 0 ? widened(z) : plusProduct(widened(z), f64x2.splat(share), v128.load(at)))
      }
    }
  }
}

/** Σ (uniform + weight β) (p − p(neighbour)) over the two faces across one axis. */
// @inline
function outflow(p: usize, centre: v128, stride: usize, beta: usize, varies: bool, uniform: v128, weight: v128): v128 {
  const low = f64x2.sub(centre, v128.load(p - stride))
  const high = f64x2.sub(centre, v128.load(p + stride))
  if (!varies) return f64x2.mul(uniform, f64x2.add(low, high))
  const lowFlux = f64x2.mul(low, plusProduct(uniform, weight, v128.load(beta)))
  return plusProduct(lowFlux, high, plusProduct(uniform, weight, v128.load(beta + stride)))
}

/** q = mass p − D ((uniform + weight β) G p), with 1/h² along each axis in `cx`, `cr` and `cp`. It sums p q. */
// prettier-ignore
export function apply(
  level: usize, sr: usize, sp: usize, p: usize, mass: f64, uniform: f64, weight: f64, beta: usize, block: usize,
  cx: f64, cr: f64, cp: f64, q: usize, first: usize, from: i32, to: i32,
): void {
  const u = f64x2.splat(uniform)
  const w = f64x2.splat(weight)
  const varies = beta !== 0
  const acrossPlanes = beta + (sr ? 2 * block : block)
  for (let plane = from; plane < to; plane++) {
    let sum = f64x2.splat(0)
    for (let row = 0; row < countOf(level, 1); row++) {
      for (let at = row * sr + plane * sp, left = countOf(level, 0); left > 0; at += 16, left -= 2) {
        const centre = v128.load(p + at)
        let value = f64x2.mul(f64x2.splat(mass), centre)
        value = plusProduct(value, f64x2.splat(cx), outflow(p + at, centre, 8, beta + at, varies, u, w))
        if (sr) value = plusProduct(value, f64x2.splat(cr), outflow(p + at, centre, sr, beta + block + at, varies, u, w))
        value = plusProduct(value, f64x2.splat(cp), outflow(p + at, centre, sp, acrossPlanes + at, varies, u, w))
        value = inRow(value, left)
        v128.store(q + at, value)
        sum = plusProduct(sum, value, centre)
      }
    }
    keep(first, plane, sum)
  }
}

/** x += gain p and r −= step q + mean, and the level's load is r. It sums r and r². */
// prettier-ignore
export function advance(
  level: usize, sr: usize, sp: usize, x: usize, gain: f64, p: usize, r: usize, step: f64, q: usize, mean: f64,
  first: usize, second: usize, from: i32, to: i32,
): void {
  for (let plane = from; plane < to; plane++) {
    let sum = f64x2.splat(0)
    let squares = sum
    for (let row = 0; row < countOf(level, 1); row++) {
      let b = arrayOf(level, LOAD) + rowStart(level, row, plane)
      for (let at = row * sr + plane * sp, left = countOf(level, 0); left > 0; at += 16, b += 8, left -= 2) {
        v128.store(x + at, plusProduct(v128.load(x + at), f64x2.splat(gain), v128.load(p + at)))
        const change = plusProduct(f64x2.splat(mean), f64x2.splat(step), v128.load(q + at))
        const value = inRow(f64x2.sub(v128.load(r + at), change), left)
        v128.store(r + at, value)
        v128.store64_lane(b, f32x4.demote_f64x2_zero(value), 0)
        sum = f64x2.add(sum, value)
        squares = plusProduct(squares, value, value)
      }
    }
    keep(first, plane, sum)
    keep(second, plane, squares)
  }
}
