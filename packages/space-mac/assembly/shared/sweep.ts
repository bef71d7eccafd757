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

/** scale / h² along an axis, in both lanes. */
// @inline
export function overSpacingSquared(grid: usize, axis: usize, scale: f64): v128 {
  return f64x2.mul(overSpacing(grid, axis, scale), overSpacing(grid, axis, 1))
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
