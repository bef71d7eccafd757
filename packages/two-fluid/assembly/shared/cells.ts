// What the kernels share. `grid` is the address of the numbers that `src/cells.ts` lays out; strides are in bytes.
//
// An entry of the fraction C, which has deep ghosts, lies at an offset called `cell`. The same cell's entry in the
// pressure, or its low face's in a component of the velocity, lies at one called `face`. Every kernel takes a range of
// planes, and writes only there.

// @inline
function whole(grid: usize, index: i32): usize {
  return <usize>load<u32>(grid + 4 * index)
}

// @inline
export function dimensionOf(grid: usize): i32 {
  return <i32>whole(grid, 0)
}

/** The cells in a row (0) or the rows in a plane (1); with `faces`, those on an open high side too. */
// @inline
export function countOf(grid: usize, axis: i32, faces: bool): i32 {
  return <i32>whole(grid, (faces ? 3 : 1) + axis)
}

// @inline
export function faceStride(grid: usize, axis: i32): usize {
  return whole(grid, 5 + axis)
}

/** It is 0 along z in 2D, so a block of 3 × 3 × 3 cells is then three copies of the square. */
// @inline
export function cellStride(grid: usize, axis: i32): usize {
  return whole(grid, 8 + axis)
}

// @inline
export function firstFace(grid: usize, row: i32, plane: i32): usize {
  return whole(grid, 11) + <usize>row * faceStride(grid, 1) + <usize>plane * faceStride(grid, dimensionOf(grid) - 1)
}

// @inline
export function firstCell(grid: usize, row: i32, plane: i32): usize {
  return whole(grid, 12) + <usize>row * cellStride(grid, 1) + <usize>plane * cellStride(grid, dimensionOf(grid) - 1)
}

/** From a velocity's first component to another. */
// @inline
export function componentOf(grid: usize, axis: i32): usize {
  return <usize>axis * whole(grid, 13)
}

// @inline
export function fractionOf(grid: usize): usize {
  return whole(grid, 14)
}

/** The list of a plane's cells near the interface. Each entry is two offsets, `cell` and `face`. */
// @inline
export function bandStart(grid: usize, plane: i32): usize {
  return whole(grid, 15) + 8 * <usize>plane * whole(grid, 1) * whole(grid, 2)
}

/** Where the end of that list is kept. */
// @inline
export function bandMark(grid: usize, plane: i32): usize {
  return whole(grid, 16) + 4 * plane
}

// @inline
export function bandEnd(grid: usize, plane: i32): usize {
  return load<u32>(bandMark(grid, plane))
}

/** 1/h along an axis. */
// @inline
export function overSpacing(grid: usize, axis: i32): f64 {
  return load<f64>(grid + 72 + 8 * axis)
}

/** The density is 1 + C times this. */
// @inline
export function densityRise(grid: usize): f64 {
  return load<f64>(grid + 96)
}

/** The dynamic viscosity is this + C `viscosityRise`. */
// @inline
export function outerViscosity(grid: usize): f64 {
  return load<f64>(grid + 104)
}

// @inline
export function viscosityRise(grid: usize): f64 {
  return load<f64>(grid + 112)
}

/** The offset of one of the 27 cells of a block from its centre. */
// @inline
export function inBlock(grid: usize, index: i32): usize {
  return 8 * ((index % 3) - 1) + cellStride(grid, 1) * (((index / 3) % 3) - 1) + cellStride(grid, 2) * (index / 9 - 1)
}

// @inline
export function isMixed(fraction: f64): bool {
  return fraction > 0 && fraction < 1
}

// @inline
export function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b))
}

/** The density on two faces, from the sums of C in their cells and half of `densityRise`. */
// @inline
export function faceDensity(sum: v128, halfRise: v128): v128 {
  return plusProduct(f64x2.splat(1), halfRise, sum)
}

/** out += a rate and, unless `stored` is 0, stored += rate. */
// @inline
export function addRate(rate: v128, a: v128, out: usize, stored: usize, at: usize): void {
  v128.store(out + at, plusProduct(v128.load(out + at), a, rate))
  if (stored) v128.store(stored + at, f64x2.add(v128.load(stored + at), rate))
}

/** The same for one face. */
// @inline
export function addOneRate(rate: f64, a: f64, out: usize, stored: usize, at: usize): void {
  store<f64>(out + at, load<f64>(out + at) + a * rate)
  if (stored) store<f64>(stored + at, load<f64>(stored + at) + rate)
}
