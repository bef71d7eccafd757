// Curvature from height functions (Cummins, Francois and Kothe 2005, Comput. Struct. 83, 425–434), and the force that
// it gives. It is positive for a drop of the inner fluid, and NaN in a cell that has none.

import { addOneRate, bandEnd, bandStart, cellStride, componentOf, dimensionOf } from "./shared/cells"
import { fractionOf, isMixed, overSpacing } from "./shared/cells"
import { height, upward } from "./shared/height"
import { findNormal, normalAlong } from "./shared/normal"
import { roughCurvature } from "./shared/rough"
import { fromSurface, SURFACE_ROOM } from "./shared/surface"

/** 1/cos² of 0.8 radians. Columns that are further from the normal have their differences smoothed, with the weight γ. */
const STEEP: f64 = 2.06
const GAMMA: f64 = 0.2
/** How far the curvature from corners may be off, times the spacing. It does not converge. */
const ROUGHNESS: f64 = 0.07

/** Whether a cell is mixed, or is full or empty and shares a face with its opposite. */
function holdsInterface(c: usize, sy: usize, sz: usize): bool {
  if (isMixed(load<f64>(c))) return true
  const opposite = 1 - load<f64>(c)
  if (load<f64>(c - 8) === opposite || load<f64>(c + 8) === opposite) return true
  if (load<f64>(c - sy) === opposite || load<f64>(c + sy) === opposite) return true
  return load<f64>(c - sz) === opposite || load<f64>(c + sz) === opposite
}

/**
 * κ = −(Hₛₛ (1 + Hₜ²) + Hₜₜ (1 + Hₛ²) − 2 Hₛₜ Hₛ Hₜ) / (1 + Hₛ² + Hₜ²)^(3/2), from the columns along an axis. On a steep
 * surface a difference also takes in the rows beside it (López et al. 2009, Comput. Methods Appl. Mech. Engrg. 198,
 * 2555–2564).
 */
function fromHeights(grid: usize, c: usize, axis: i32): f64 {
  const up = upward(grid, axis)
  const first = axis === 0 ? 1 : 0
  const second = axis === 2 ? 1 : 2
  const s = cellStride(grid, first)
  const t = cellStride(grid, second)
  const unit = 1 / overSpacing(grid, axis)
  const perS = overSpacing(grid, first)
  const perT = overSpacing(grid, second)
  const centre = height(c, up)
  const lowS = height(c - s, up)
  const highS = height(c + s, up)
  let hs = (unit * perS * (highS - lowS)) / 2
  let hss = unit * perS * perS * (highS + lowS - 2 * centre)
  if (t === 0 || isNaN(hss)) return -hss / ((1 + hs * hs) * sqrt(1 + hs * hs))
  const lowT = height(c - t, up)
  const highT = height(c + t, up)
  let ht = (unit * perT * (highT - lowT)) / 2
  let htt = unit * perT * perT * (highT + lowT - 2 * centre)
  const lowLow = height(c - s - t, up)
  const highLow = height(c + s - t, up)
  const lowHigh = height(c - s + t, up)
  const highHigh = height(c + s + t, up)
  const hst = (unit * perS * perT * (highHigh + lowLow - (highLow + lowHigh))) / 4
  if (1 + hs * hs + ht * ht > STEEP) {
    const corners = highHigh + lowLow + (highLow + lowHigh)
    hs = smoothed(hs, (unit * perS * (highHigh - lowLow + (highLow - lowHigh))) / 2)
    ht = smoothed(ht, (unit * perT * (highHigh - lowLow - (highLow - lowHigh))) / 2)
    hss = smoothed(hss, unit * perS * perS * (corners - 2 * (highT + lowT)))
    htt = smoothed(htt, unit * perT * perT * (corners - 2 * (highS + lowS)))
  }
  const tilt = 1 + hs * hs + ht * ht
  return -(hss * (1 + ht * ht) + htt * (1 + hs * hs) - 2 * hst * hs * ht) / (tilt * sqrt(tilt))
}

/** Blends a difference with the sum of the two beside it. */
// @inline
function smoothed(own: f64, beside: f64): f64 {
  return (own + GAMMA * beside) / (1 + 2 * GAMMA)
}

/** Tries the axes in the order of the normal's components. */
export function measureHeights(grid: usize, found: usize, from: i32, to: i32): void {
  const sy = cellStride(grid, 1)
  const sz = cellStride(grid, 2)
  for (let plane = from; plane < to; plane++) {
    for (let entry = bandStart(grid, plane); entry < bandEnd(grid, plane); entry += 8) {
      const cell: usize = load<u32>(entry)
      const c = fractionOf(grid) + cell
      if (!holdsInterface(c, sy, sz)) continue
      findNormal(c, sy, sz)
      let curvature: f64 = NaN
      for (let untried = sz ? 7 : 3; untried && isNaN(curvature);) {
        let axis = ctz(untried)
        for (let other = axis + 1; other < 3; other++) {
          if (untried & (1 << other) && abs(normalAlong(other)) > abs(normalAlong(axis))) axis = other
        }
        untried ^= 1 << axis
        curvature = fromHeights(grid, c, axis)
      }
      store<f64>(found + cell, curvature)
    }
  }
}

/** The mean of what the heights have found up to `reach` cells away along each axis. */
function fromNeighbours(grid: usize, cell: usize, found: usize, reach: i32): f64 {
  const sy = cellStride(grid, 1)
  const sz = cellStride(grid, 2)
  let sum: f64 = 0
  let count: f64 = 0
  const depth = sz ? reach : 0
  for (let k = -depth; k <= depth; k++) {
    for (let j = -reach; j <= reach; j++) {
      for (let i = -reach; i <= reach; i++) {
        const other = cell + 8 * i + sy * j + sz * k
        if (!holdsInterface(fractionOf(grid) + other, sy, sz) || isNaN(load<f64>(found + other))) continue
        sum += load<f64>(found + other)
        count++
      }
    }
  }
  return sum / count
}

/**
 * Where no axis has its columns, a fitted surface stands in. The neighbours' mean is the last resort, for it does not
 * feel a bump in the cell itself, which can then grow. At a sharp tip either is too small, and the tip would grow into
 * a cusp, so they are kept near the rough curvature.
 */
function withoutHeights(grid: usize, cell: usize, found: usize, room: usize): f64 {
  const rough = roughCurvature(grid, fractionOf(grid) + cell)
  let mean = fromSurface(grid, fractionOf(grid) + cell, room)
  if (isNaN(mean)) mean = fromNeighbours(grid, cell, found, 1)
  if (isNaN(mean)) mean = fromNeighbours(grid, cell, found, 2)
  let margin: f64 = 0
  for (let axis = 0; axis < dimensionOf(grid); axis++) margin = max(margin, ROUGHNESS * overSpacing(grid, axis))
  return isNaN(mean) ? rough : max(rough - margin, min(rough + margin, mean))
}

/** The doubles that `settleCurvature` works in. */
export function workSize(): i32 {
  return SURFACE_ROOM / 8
}

/** Gives each cell of the band its κ: `imposed`, unless that is NaN. It sums w κ², and w = the rise of C across it. */
// prettier-ignore
export function settleCurvature(
  grid: usize, found: usize, imposed: f64, out: usize, squares: usize, weights: usize, room: usize, from: i32, to: i32,
): void {
  const sy = cellStride(grid, 1)
  const sz = cellStride(grid, 2)
  for (let plane = from; plane < to; plane++) {
    let sum: f64 = 0
    let total: f64 = 0
    for (let entry = bandStart(grid, plane); entry < bandEnd(grid, plane); entry += 8) {
      const cell: usize = load<u32>(entry)
      const c = fractionOf(grid) + cell
      let curvature: f64 = NaN
      if (holdsInterface(c, sy, sz)) {
        curvature = isNaN(imposed) ? load<f64>(found + cell) : imposed
        if (isNaN(curvature)) curvature = withoutHeights(grid, cell, found, room)
        const inPlane = abs(load<f64>(c + 8) - load<f64>(c - 8)) + abs(load<f64>(c + sy) - load<f64>(c - sy))
        const weight = inPlane + abs(load<f64>(c + sz) - load<f64>(c - sz))
        sum += weight * curvature * curvature
        total += weight
      }
      store<f64>(out + cell, curvature)
    }
    store<f64>(squares + 8 * plane, sum)
    store<f64>(weights + 8 * plane, total)
  }
}

/** The rate `tension` κ G C, on the low faces of the band's cells. κ is the mean of those that the two cells have. */
// prettier-ignore
export function addTension(
  grid: usize, curvature: usize, tension: f64, a: f64, out: usize, stored: usize, from: i32, to: i32,
): void {
  const c = fractionOf(grid)
  for (let plane = from; plane < to; plane++) {
    for (let entry = bandStart(grid, plane); entry < bandEnd(grid, plane); entry += 8) {
      const cell: usize = load<u32>(entry)
      for (let axis = 0; axis < dimensionOf(grid); axis++) {
        const other = cell - cellStride(grid, axis)
        const rise = load<f64>(c + cell) - load<f64>(c + other)
        if (rise === 0) continue
        const high = load<f64>(curvature + cell)
        const low = load<f64>(curvature + other)
        const mean = isNaN(low) ? high : isNaN(high) ? low : (low + high) / 2
        const face = componentOf(grid, axis) + load<u32>(entry, 4)
        addOneRate(tension * mean * rise * overSpacing(grid, axis), a, out, stored, face)
      }
    }
  }
}
