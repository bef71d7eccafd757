// A level of geometric multigrid, as `src/geometric/level.ts` lays it out. Its arrays hold single precision.
//
// Its axes are x (0), the rows of a plane (1) and the planes (2). In 2D a plane is one row, and axis 1 has stride 0.

export const SOLUTION = 0
export const LOAD = 1
export const DIAGONAL = 2
/** Of the low faces across axis 0; those of the other axes follow. */
export const CONDUCTANCE = 3
/** Tables along axis 0; those of the other axes follow. */
export const FACTORS = 6
export const WIDTHS = 9

/** The address of an array's cell (0, 0, 0), or of a table. */
// @inline
export function arrayOf(level: usize, name: i32): usize {
  return load<u32>(level + 4 * name)
}

/** The number of cells along an axis. */
// @inline
export function countOf(level: usize, axis: i32): i32 {
  return load<i32>(level + 48 + 4 * axis)
}

/** The distance between neighbours along an axis, in bytes. */
// @inline
export function strideOf(level: usize, axis: i32): usize {
  return load<u32>(level + 60 + 4 * axis)
}

/** 1 if the level has half as many cells along an axis as the finer one, and otherwise 0. */
// @inline
export function shiftOf(level: usize, axis: i32): i32 {
  return load<i32>(level + 72 + 4 * axis)
}

/** The colour of cell (0, 0, 0). */
// @inline
export function parityOf(level: usize): i32 {
  return load<i32>(level + 84)
}

/** From cell (0, 0, 0) to the first of a row. */
// @inline
export function rowStart(level: usize, row: i32, plane: i32): usize {
  return <usize>row * strideOf(level, 1) + <usize>plane * strideOf(level, 2)
}

/** An entry of a table. */
// @inline
export function entryOf(level: usize, table: i32, index: i32): f32 {
  return load<f32>(arrayOf(level, table) + 4 * index)
}
