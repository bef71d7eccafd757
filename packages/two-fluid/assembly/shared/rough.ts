// A curvature that needs no columns, for tips, films and drops that the grid does not resolve.

import { cellStride, inBlock, overSpacing } from "./cells"

/** A corner with less than this rise of C, as in the middle of a flat film, has no normal but that of round-off. */
const LEVEL: f64 = 1e-6

/** Σ (C − C(next along `stride`)) over the four pairs round a corner. */
// @inline
function drop(c: usize, stride: usize, s: usize, t: usize): f64 {
  const near = load<f64>(c) + load<f64>(c + s) + load<f64>(c + t) + load<f64>(c + s + t)
  c += stride
  return near - (load<f64>(c) + load<f64>(c + s) + load<f64>(c + t) + load<f64>(c + s + t))
}

/**
 * κ = ∇·n with unit normals at the cell's corners (Brackbill, Kothe and Zemach 1992): rough, but never undefined. A
 * corner that has no normal takes the mean of the others, so a flat film on a side has no curvature.
 */
function fromCorners(grid: usize, c: usize): f64 {
  const sy = cellStride(grid, 1)
  const sz = cellStride(grid, 2)
  let sum: f64 = 0
  let normals: f64 = 0
  // The sums of the normals, and of the weights that those corners have in the divergence.
  let nx: f64 = 0
  let ny: f64 = 0
  let nz: f64 = 0
  let wx: f64 = 0
  let wy: f64 = 0
  let wz: f64 = 0
  for (let corner = 0; corner < 8; corner++) {
    const low = c - (corner & 1 ? 0 : 8) - (corner & 2 ? 0 : sy) - (corner & 4 ? 0 : sz)
    const x = overSpacing(grid, 0) * drop(low, 8, sy, sz)
    const y = overSpacing(grid, 1) * drop(low, sy, 8, sz)
    const z = overSpacing(grid, 2) * drop(low, sz, 8, sy)
    const size = sqrt(x * x + y * y + z * z)
    if (size < LEVEL * overSpacing(grid, 0)) continue
    sum += (overSpacing(grid, 0) * (corner & 1 ? x : -x) + overSpacing(grid, 1) * (corner & 2 ? y : -y)) / size
    sum += (overSpacing(grid, 2) * (corner & 4 ? z : -z)) / size
    normals++
    nx += x / size
    ny += y / size
    nz += z / size
    wx += corner & 1 ? 1 : -1
    wy += corner & 2 ? 1 : -1
    wz += corner & 4 ? 1 : -1
  }
  const ofMean = overSpacing(grid, 0) * wx * nx + overSpacing(grid, 1) * wy * ny + overSpacing(grid, 2) * wz * nz
  return (sum - ofMean / max(normals, 1)) / 4
}

/** The mean of that over a cell's block, in which a cell counts by how mixed it is. */
export function roughCurvature(grid: usize, c: usize): f64 {
  let sum: f64 = 0
  let total: f64 = 0
  for (let index = 0, cells = cellStride(grid, 2) ? 27 : 9; index < cells; index++) {
    const other = c + inBlock(grid, index)
    const weight = load<f64>(other) * (1 - load<f64>(other))
    if (weight > 0) sum += weight * fromCorners(grid, other)
    total += weight
  }
  return total > 0 ? sum / total : fromCorners(grid, c)
}
