// Curvature where no axis has a whole set of columns, as on the diagonals of every sphere. A surface is fitted to the
// heights that do close, along any axis (after Popinet 2009, J. Comput. Phys. 228, 5838–5866). With Z along the normal,
//
//     Z = a + b X + k (X² + Y² + Z²)/2 + c Y + d (X² − Y²)/2 + e X Y,    κ = −2k / √(1 + b² + c² − 2ak).
//
// Unlike a paraboloid, it can be a sphere exactly. In 2D it is a circle, of the first three terms, and κ has no 2.
// Lengths are counted in the largest spacing.

import { cellStride, dimensionOf, overSpacing } from "./cells"
import { height, upward } from "./height"
import { addEquation, clearFit, FIT_ROOM, solveFit, termAt } from "./least-squares"
import { findNormal, normalAlong } from "./normal"

/** Columns are taken up to this many cells away. */
const SPREAD = 2
/** A height's weight falls smoothly to 0 at this distance, so κ does not jump when the column stops closing. */
const RADIUS: f64 = 2.7
/** It also falls to 0 where the column grazes the surface, at this square of the cosine to the normal. */
const GRAZING: f64 = 0.1
/** The heights near a smooth surface give pivots of 0.1 and more. */
const LEAST_PIVOT: f64 = 0.02

// The room holds the fit; the unit vectors X, Y and Z; the cell's sides; and points, as X, Y, Z and the column's axis.
const FRAME = FIT_ROOM
const SIDES = FRAME + 72
const POINTS = SIDES + 24
const POINT = 32

/** The bytes that `fromSurface` works in. */
export const SURFACE_ROOM = POINTS + POINT * 3 * (2 * SPREAD + 1) * (2 * SPREAD + 1)

/** The component along `axis` of X (0), Y (1) or Z (2). */
// @inline
function frame(room: usize, vector: i32, axis: i32): f64 {
  return load<f64>(room + FRAME + 24 * vector + 8 * axis)
}

/** It is 0 along z in 2D. */
// @inline
function side(room: usize, axis: i32): f64 {
  return load<f64>(room + SIDES + 8 * axis)
}

function setVector(room: usize, vector: i32, x: f64, y: f64, z: f64): void {
  const size = sqrt(x * x + y * y + z * z)
  store<f64>(room + FRAME + 24 * vector, x / size)
  store<f64>(room + FRAME + 24 * vector, y / size, 8)
  store<f64>(room + FRAME + 24 * vector, z / size, 16)
}

/** Sets the sides, and the frame of the last normal. It gives the inverse of the unit of length. */
function setFrame(grid: usize, room: usize): f64 {
  const solid = dimensionOf(grid) === 3
  const perUnit = min(min(overSpacing(grid, 0), overSpacing(grid, 1)), overSpacing(grid, solid ? 2 : 0))
  for (let axis = 0; axis < 3; axis++) {
    store<f64>(room + SIDES + 8 * axis, axis < 2 || solid ? perUnit / overSpacing(grid, axis) : 0)
  }
  const x = normalAlong(0) / side(room, 0)
  const y = normalAlong(1) / side(room, 1)
  const z = solid ? normalAlong(2) / side(room, 2) : 0
  setVector(room, 2, x, y, z)
  // The fit is the same for any X across the normal. Y = Z × X.
  if (abs(z) <= abs(x)) {
    setVector(room, 0, -y, x, 0)
    setVector(room, 1, -z * x, -z * y, x * x + y * y)
  } else {
    setVector(room, 0, 0, -z, y)
    setVector(room, 1, y * y + z * z, -x * y, -x * z)
  }
  return perUnit
}

/** Stores the tops of the columns that close, from an origin near the interface. It gives the end of the list. */
function gatherPoints(grid: usize, c: usize, room: usize): usize {
  let point = room + POINTS
  for (let axis = 0; axis < dimensionOf(grid); axis++) {
    const first = axis === 0 ? 1 : 0
    const second = axis === 2 ? 1 : 2
    const depth = dimensionOf(grid) === 3 ? SPREAD : 0
    for (let j = -depth; j <= depth; j++) {
      for (let i = -SPREAD; i <= SPREAD; i++) {
        const top = height(c + i * cellStride(grid, first) + j * cellStride(grid, second), upward(grid, axis)) - 0.5
        if (isNaN(top)) continue
        const along = (normalAlong(axis) < 0 ? -top : top) * side(room, axis)
        for (let vector = 0; vector < 3; vector++) {
          const origin = vector === 2 ? load<f64>(c) - 0.5 : 0
          const beside =
            i * side(room, first) * frame(room, vector, first) + j * side(room, second) * frame(room, vector, second)
          store<f64>(point + 8 * vector, along * frame(room, vector, axis) + beside - origin)
        }
        store<i32>(point, axis, 24)
        point += POINT
      }
    }
  }
  return point
}

/** Adds a point's equation, given the surface's normal ν there, of any length, along X, Y and Z. */
function addPoint(room: usize, unknowns: i32, point: usize, nx: f64, ny: f64, nz: f64): void {
  const x = load<f64>(point)
  const y = load<f64>(point, 8)
  const z = load<f64>(point, 16)
  const own = load<i32>(point, 24)
  const distance = x * x + y * y + z * z
  const near = 1 - distance / (RADIUS * RADIUS)
  const size = nx * nx + ny * ny + nz * nz
  // A height is the mean over its column. On a sphere that lies off the surface by k Σ h² (1 + ν²/ν_own²)/24, summed
  // over the axes across the column.
  let cosine: f64 = 0
  let level: f64 = 0
  let tilted: f64 = 0
  for (let axis = 0; axis < 3; axis++) {
    const component = nx * frame(room, 0, axis) + ny * frame(room, 1, axis) + nz * frame(room, 2, axis)
    const square = (component * component) / size
    const area = axis === own ? 0 : side(room, axis) * side(room, axis)
    if (axis === own) cosine = square
    level += area
    tilted += area * square
  }
  if (near <= 0 || cosine <= GRAZING) return
  store<f64>(termAt(room, 0), 1)
  store<f64>(termAt(room, 1), x)
  store<f64>(termAt(room, 2), distance / 2 + (level + tilted / cosine) / 24)
  store<f64>(termAt(room, 3), y)
  store<f64>(termAt(room, 4), (x * x - y * y) / 2)
  store<f64>(termAt(room, 5), x * y)
  addEquation(room, unknowns, z, (cosine - GRAZING) * near * near * near * near)
}

/** κ at a cell, or NaN if too few columns close. The fit is made twice: the first gives the normals for the second. */
export function fromSurface(grid: usize, c: usize, room: usize): f64 {
  findNormal(c, cellStride(grid, 1), cellStride(grid, 2))
  const perUnit = setFrame(grid, room)
  const end = gatherPoints(grid, c, room)
  const solid = dimensionOf(grid) === 3
  const unknowns = solid ? 6 : 3
  let b: f64 = 0
  let k: f64 = 0
  let slopeY: f64 = 0
  let d: f64 = 0
  let e: f64 = 0
  for (let pass = 0; pass < 2; pass++) {
    clearFit(room)
    for (let point = room + POINTS; point < end; point += POINT) {
      const x = load<f64>(point)
      const y = load<f64>(point, 8)
      const z = load<f64>(point, 16)
      addPoint(room, unknowns, point, b + (k + d) * x + e * y, slopeY + (k - d) * y + e * x, k * z - 1)
    }
    if (!solveFit(room, unknowns, LEAST_PIVOT)) return NaN
    b = load<f64>(termAt(room, 1))
    k = load<f64>(termAt(room, 2))
    if (!solid) continue
    slopeY = load<f64>(termAt(room, 3))
    d = load<f64>(termAt(room, 4))
    e = load<f64>(termAt(room, 5))
  }
  const a = load<f64>(termAt(room, 0))
  return ((solid ? -2 : -1) * perUnit * k) / sqrt(1 + b * b + slopeY * slopeY - 2 * a * k)
}
