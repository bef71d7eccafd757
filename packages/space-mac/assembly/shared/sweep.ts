// What the stencil kernels share. `grid` is the address of the numbers that `makeSweep` lays out; strides are in bytes.
//
// A sweep takes the planes `from` up to `to` of the last axis, so that threads can split it. It goes along each row
// two entries at a time. The second of the last two may be a ghost, which a load is free to spoil.

// @inline
function whole(grid: usize, index: usize): usize {
  return <usize>load<u32>(grid + (index << 2))
}

/** The distance from one component to the next. */
// @inline
export function blockOf(grid: usize): usize {
  return whole(grid, 0)
}

/** The length of a row. */
// @inline
export function widthOf(grid: usize): usize {
  return whole(grid, 1)
}

/** The number of rows in a plane, which is 1 in 2D. */
// @inline
export function rowsOf(grid: usize): i32 {
  return <i32>whole(grid, 2)
}

/** The distance between neighbours along y (1) or z (2). The second is 0 in 2D. */
// @inline
export function strideOf(grid: usize, axis: usize): usize {
  return whole(grid, 2 + axis)
}

/** Where the first row of a plane starts. */
// @inline
export function planeStart(grid: usize, plane: i32): usize {
  return whole(grid, 5) + <usize>plane * whole(grid, 6)
}

/** scale / h along an axis, in both lanes. */
// @inline
export function overSpacing(grid: usize, axis: usize, scale: f64): v128 {
  return f64x2.splat(scale * load<f64>(grid + 32 + (axis << 3)))
}

/** scale / h² along an axis, times the axis's weight in diffusion, in both lanes. */
// @inline
export function overSpacingSquared(grid: usize, axis: usize, scale: f64): v128 {
  return f64x2.mul(overSpacing(grid, axis, scale), overSpacing(grid, axis + 3, 1))
}

/** The kinds of table, which `PointWeights` explains. */
export const OVER = 0
export const LOW = 1
export const HIGH = 2
export const BEFORE = 3
export const AFTER = 4

/** The address of a table of one number for each cell along an axis or, with `faces`, for each face. */
// @inline
export function tableOf(grid: usize, axis: usize, faces: bool, kind: usize): usize {
  return whole(grid, 20 + 10 * axis + (faces ? 5 : 0) + kind)
}

/** `scale` times the number that a table of y (1) or z (2) has for a row, in both lanes. In 2D that of z is 0. */
// @inline
export function ofRow(grid: usize, axis: usize, faces: bool, kind: usize, plane: i32, row: i32, scale: f64): v128 {
  const solid = strideOf(grid, 2) !== 0
  if (axis === 2 && !solid) return f64x2.splat(0)
  const index = <usize>(axis === 1 && solid ? row : plane)
  return f64x2.splat(scale * load<f64>(tableOf(grid, axis, faces, kind) + (index << 3)))
}

/** Whether the cells differ in width along any axis. */
// @inline
export function isStretched(grid: usize): bool {
  return whole(grid, 7) !== 0
}

/** scale / h along x. On even cells `factor` is that already; otherwise it is the scale, and `table` has 1 / h. */
// @inline
export function alongRow(uneven: bool, factor: v128, table: usize): v128 {
  return uneven ? f64x2.mul(factor, v128.load(table)) : factor
}

/** The `factor` of `alongRow`. */
// @inline
export function rowFactor(uneven: bool, grid: usize, scale: f64): v128 {
  return uneven ? f64x2.splat(scale) : overSpacing(grid, 0, scale)
}

/** The entries one stride on, less those at `low`. */
// @inline
export function rise(low: usize, stride: usize): v128 {
  return f64x2.sub(v128.load(low + stride), v128.load(low))
}

/** sum + a b */
// @inline
export function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b))
}

/** Stores a value, or adds it to what is there. */
// @inline
export function put(address: usize, value: v128, adding: bool): void {
  v128.store(address, adding ? f64x2.add(v128.load(address), value) : value)
}
