// Sums over the inner fluid, one for each plane.

import { bandEnd, bandStart, cellStride, componentOf, countOf, dimensionOf, faceStride } from "./shared/cells"
import { firstCell, firstFace, fractionOf, isMixed, overSpacing, plusProduct } from "./shared/cells"
import { findNormal, normalAlong } from "./shared/normal"

// @inline
function total(sum: v128): f64 {
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1)
}

/**
 * Σ C f, for a function f of the position along an axis that `table` holds, and Σ C (u⁻ + u⁺) for the velocity along
 * that axis, unless `u` is 0.
 */
// prettier-ignore
export function sumMoments(
  grid: usize, axis: i32, table: usize, u: usize, moments: usize, speeds: usize, from: i32, to: i32,
): void {
  const stride = faceStride(grid, axis)
  const count = countOf(grid, 0, false)
  for (let plane = from; plane < to; plane++) {
    let moment = f64x2.splat(0)
    let speed = moment
    for (let row = 0; row < countOf(grid, 1, false); row++) {
      const c = fractionOf(grid) + firstCell(grid, row, plane)
      const faces = u + componentOf(grid, axis) + firstFace(grid, row, plane)
      const across = v128.load64_splat(table + 8 * (axis === 0 ? 0 : axis === dimensionOf(grid) - 1 ? plane : row))
      for (let i = 0; i < count; i += 2) {
        const fraction = i + 1 < count ? v128.load(c + 8 * i) : v128.load64_zero(c + 8 * i)
        if (!v128.any_true(fraction)) continue
        moment = plusProduct(moment, fraction, axis === 0 ? v128.load(table + 8 * i) : across)
        const low = faces + 8 * i
        if (u) speed = plusProduct(speed, fraction, f64x2.add(v128.load(low), v128.load(low + stride)))
      }
    }
    store<f64>(moments + 8 * plane, total(moment))
    store<f64>(speeds + 8 * plane, total(speed))
  }
}

/** A cell's share of a face, by how mixed it and the cell beyond are. */
// @inline
function shareOf(own: f64, other: f64): f64 {
  const both = own * (1 - own) + other * (1 - other)
  return both > 0 ? (own * (1 - own)) / both : 0.5
}

/**
 * Σ −n·G C over the faces, which is the interface's area over a cell's volume. An error in the unit normal n counts
 * only by its square. Between a full cell and an empty one, n is the face's own.
 */
export function sumArea(grid: usize, areas: usize, from: i32, to: i32): void {
  for (let plane = from; plane < to; plane++) {
    let sum: f64 = 0
    for (let entry = bandStart(grid, plane); entry < bandEnd(grid, plane); entry += 8) {
      const c = fractionOf(grid) + load<u32>(entry)
      const own = load<f64>(c)
      if (isMixed(own)) findNormal(c, cellStride(grid, 1), cellStride(grid, 2))
      let square: f64 = 0
      let along: f64 = 0
      for (let axis = 0; axis < dimensionOf(grid); axis++) {
        const low = load<f64>(c - cellStride(grid, axis))
        const high = load<f64>(c + cellStride(grid, axis))
        const behind = overSpacing(grid, axis) * shareOf(own, low) * (low - own)
        const ahead = overSpacing(grid, axis) * shareOf(own, high) * (own - high)
        const normal = normalAlong(axis) * overSpacing(grid, axis)
        square += normal * normal
        along += isMixed(own) ? abs(normal) * (abs(behind) + abs(ahead)) : abs(behind) + abs(ahead)
      }
      sum += isMixed(own) ? along / sqrt(square) : along
    }
    store<f64>(areas + 8 * plane, sum)
  }
}
