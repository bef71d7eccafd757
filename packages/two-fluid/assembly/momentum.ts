// The terms of the momentum equation that depend on the fluid (Dodd and Ferrante 2014, (24) to (33)). The density and
// the viscosity are linear in C, and are worked out from it in passing, since reading them would take longer. On a face
// the density is the mean of two cells, and on an edge the viscosity is the mean of four.
//
// A row is swept two faces at a time, so the entry after its last may be spoilt, as in any load.

import { addOneRate, addRate, bandEnd, bandStart, cellStride, componentOf, countOf, densityRise } from "./shared/cells"
import { dimensionOf, faceDensity, faceStride, firstCell, firstFace, fractionOf, outerViscosity } from "./shared/cells"
import { overSpacing, plusProduct, viscosityRise } from "./shared/cells"

// @inline
function rise(high: usize, low: usize): v128 {
  return f64x2.sub(v128.load(high), v128.load(low))
}

// @inline
function pair(c: usize, back: usize): v128 {
  return f64x2.add(v128.load(c), v128.load(c - back))
}

/** ∂(μ (∂u/∂t + ∂v/∂n))/∂t, for the component u along n, and v along t. `sum` holds C of the face's two cells. */
// prettier-ignore
// @inline
function shear(
  u: usize, v: usize, un: usize, ut: usize, c: usize, cn: usize, ct: usize, sum: v128,
  perN: v128, perT: v128, outer: v128, quarter: v128,
): v128 {
  const low = plusProduct(f64x2.mul(perT, rise(u, u - ut)), perN, rise(v, v - un))
  const high = plusProduct(f64x2.mul(perT, rise(u + ut, u)), perN, rise(v + ut, v + ut - un))
  const below = f64x2.mul(low, plusProduct(outer, quarter, f64x2.add(sum, pair(c - ct, cn))))
  const above = f64x2.mul(high, plusProduct(outer, quarter, f64x2.add(sum, pair(c + ct, cn))))
  return f64x2.mul(perT, f64x2.sub(above, below))
}

/** One row of the component along `axis`. */
function stressRow(
  grid: usize,
  axis: i32,
  row: i32,
  plane: i32,
  velocity: usize,
  a: f64,
  out: usize,
  stored: usize,
): void {
  const first = axis === 0 ? 1 : 0
  const second = axis === 2 ? 1 : 2
  const un = faceStride(grid, axis)
  const us = faceStride(grid, first)
  const ut = faceStride(grid, second)
  const cn = cellStride(grid, axis)
  const cs = cellStride(grid, first)
  const ct = cellStride(grid, second)
  const toS = componentOf(grid, first) - componentOf(grid, axis)
  const toT = componentOf(grid, second) - componentOf(grid, axis)
  const perN = f64x2.splat(overSpacing(grid, axis))
  const perS = f64x2.splat(overSpacing(grid, first))
  const perT = f64x2.splat(overSpacing(grid, second))
  const normal = f64x2.mul(f64x2.add(perN, perN), perN)
  const outer = f64x2.splat(outerViscosity(grid))
  const whole = f64x2.splat(viscosityRise(grid))
  const quarter = f64x2.splat(viscosityRise(grid) / 4)
  const halfRise = f64x2.splat(densityRise(grid) / 2)
  const factor = f64x2.splat(a)
  let c = fractionOf(grid) + firstCell(grid, row, plane)
  let at = componentOf(grid, axis) + firstFace(grid, row, plane)
  for (const end = at + 8 * countOf(grid, 0, true); at < end; at += 16, c += 16) {
    const u = velocity + at
    const ahead = f64x2.mul(rise(u + un, u), plusProduct(outer, whole, v128.load(c)))
    const behind = f64x2.mul(rise(u, u - un), plusProduct(outer, whole, v128.load(c - cn)))
    const sum = pair(c, cn)
    let force = shear(u, u + toS, un, us, c, cn, cs, sum, perN, perS, outer, quarter)
    force = plusProduct(force, normal, f64x2.sub(ahead, behind))
    if (ut) force = f64x2.add(force, shear(u, u + toT, un, ut, c, cn, ct, sum, perN, perT, outer, quarter))
    addRate(f64x2.div(force, faceDensity(sum, halfRise)), factor, out, stored, at)
  }
}

/** The rate ∇·(μ (∇u + ∇uᵀ)) / ρ. */
export function addStress(grid: usize, u: usize, a: f64, out: usize, stored: usize, from: i32, to: i32): void {
  for (let plane = from; plane < to; plane++) {
    for (let row = 0; row < countOf(grid, 1, true); row++) {
      for (let axis = 0; axis < dimensionOf(grid); axis++) stressRow(grid, axis, row, plane, u, a, out, stored)
    }
  }
}

/**
 * The mirrored ghost at an outflow makes 2μ ∂u/∂n − p vanish there, where μ ∂u/∂n − p should. This rate makes up the
 * difference, on the faces `index` across `axis`. `outward` is 1 or −1.
 */
// prettier-ignore
export function addOutflow(
  grid: usize, axis: i32, index: i32, outward: i32, u: usize, a: f64, out: usize, stored: usize, from: i32, to: i32,
): void {
  const acrossPlanes = axis === dimensionOf(grid) - 1
  const acrossRows = axis === 1 && !acrossPlanes
  const scale = 2 * overSpacing(grid, axis) * overSpacing(grid, axis)
  const rowEnd = acrossRows ? index + 1 : countOf(grid, 1, false)
  const cellEnd = axis === 0 ? index + 1 : countOf(grid, 0, false)
  for (let plane = from; plane < to; plane++) {
    if (acrossPlanes && plane !== index) continue
    for (let row = acrossRows ? index : 0; row < rowEnd; row++) {
      for (let i = axis === 0 ? index : 0; i < cellEnd; i++) {
        const c = load<f64>(fractionOf(grid) + firstCell(grid, row, plane) + 8 * i)
        const at = componentOf(grid, axis) + firstFace(grid, row, plane) + 8 * i
        const viscosity = (outerViscosity(grid) + c * viscosityRise(grid)) / (1 + c * densityRise(grid))
        const change = load<f64>(u + at) - load<f64>(u + at - outward * faceStride(grid, axis))
        addOneRate(scale * viscosity * change, a, out, stored, at)
      }
    }
  }
}

/** The rate g (1 − mean / ρ) along an axis. */
// prettier-ignore
export function addGravity(
  grid: usize, axis: i32, g: f64, mean: f64, a: f64, out: usize, stored: usize, from: i32, to: i32,
): void {
  const back = cellStride(grid, axis)
  const halfRise = f64x2.splat(densityRise(grid) / 2)
  for (let plane = from; plane < to; plane++) {
    for (let row = 0; row < countOf(grid, 1, true); row++) {
      let c = fractionOf(grid) + firstCell(grid, row, plane)
      let at = componentOf(grid, axis) + firstFace(grid, row, plane)
      for (const end = at + 8 * countOf(grid, 0, true); at < end; at += 16, c += 16) {
        let rate = f64x2.splat(g)
        if (mean !== 0) rate = f64x2.sub(rate, f64x2.div(f64x2.splat(g * mean), faceDensity(pair(c, back), halfRise)))
        addRate(rate, f64x2.splat(a), out, stored, at)
      }
    }
  }
}

/** u += scale G p / ρ */
export function addGradient(grid: usize, p: usize, scale: f64, u: usize, from: i32, to: i32): void {
  const halfRise = f64x2.splat(densityRise(grid) / 2)
  for (let plane = from; plane < to; plane++) {
    for (let row = 0; row < countOf(grid, 1, true); row++) {
      for (let axis = 0; axis < dimensionOf(grid); axis++) {
        const factor = f64x2.splat(scale * overSpacing(grid, axis))
        const cellBack = cellStride(grid, axis)
        const back = faceStride(grid, axis)
        const out = u + componentOf(grid, axis)
        let c = fractionOf(grid) + firstCell(grid, row, plane)
        let at = firstFace(grid, row, plane)
        for (const end = at + 8 * countOf(grid, 0, true); at < end; at += 16, c += 16) {
          const push = f64x2.div(rise(p + at, p + at - back), faceDensity(pair(c, cellBack), halfRise))
          v128.store(out + at, plusProduct(v128.load(out + at), factor, push))
        }
      }
    }
  }
}

/** 1/ρ on every face of every cell, so there is one more layer along each axis, and one more plane. */
export function invertDensity(grid: usize, out: usize, from: i32, to: i32): void {
  const halfRise = f64x2.splat(densityRise(grid) / 2)
  for (let plane = from; plane < to; plane++) {
    for (let row = 0; row < countOf(grid, 1, false) + dimensionOf(grid) - 2; row++) {
      for (let axis = 0; axis < dimensionOf(grid); axis++) {
        const back = cellStride(grid, axis)
        let c = fractionOf(grid) + firstCell(grid, row, plane)
        let at = out + componentOf(grid, axis) + firstFace(grid, row, plane)
        for (const last = at + 8 * countOf(grid, 0, false); at <= last; at += 16, c += 16) {
          const inverse = f64x2.div(f64x2.splat(1), faceDensity(pair(c, back), halfRise))
          if (at < last) v128.store(at, inverse)
          else v128.store64_lane(at, inverse, 0)
        }
      }
    }
  }
}

/** The largest Σ (μ/ρ − offset) / h² on a face of the band: the weight of its own velocity in its viscous term. */
export function largestViscousRate(grid: usize, offset: f64, largest: usize, from: i32, to: i32): void {
  for (let plane = from; plane < to; plane++) {
    let most: f64 = 0
    for (let entry = bandStart(grid, plane); entry < bandEnd(grid, plane); entry += 8) {
      const high = fractionOf(grid) + load<u32>(entry)
      for (let axis = 0; axis < dimensionOf(grid); axis++) {
        const low = high - cellStride(grid, axis)
        const sum = load<f64>(low) + load<f64>(high)
        const inverse = 1 / (1 + (sum * densityRise(grid)) / 2)
        let rate: f64 = 0
        for (let other = 0; other < dimensionOf(grid); other++) {
          const s = cellStride(grid, other)
          const beside = load<f64>(low - s) + load<f64>(high - s) + load<f64>(low + s) + load<f64>(high + s)
          const mean = other === axis ? sum / 2 : (2 * sum + beside) / 8
          const weight = (other === axis ? 4 : 2) * overSpacing(grid, other) * overSpacing(grid, other)
          rate += weight * ((outerViscosity(grid) + mean * viscosityRise(grid)) * inverse - offset)
        }
        if (rate > most) most = rate
      }
    }
    store<f64>(largest + 8 * plane, most)
  }
}
