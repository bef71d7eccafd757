// Columns of cells across the interface.

import { cellStride } from "./cells"
import { normalAlong } from "./normal"

/** A column reaches this many cells each way, which is the depth of the ghosts. */
const REACH = 4

/** The stride along an axis that leads out of the inner fluid, by the last normal. */
// @inline
export function upward(grid: usize, axis: i32): usize {
  return normalAlong(axis) < 0 ? 0 - cellStride(grid, axis) : cellStride(grid, axis)
}

/** The height of the inner fluid over a cell's floor, in cells; NaN unless the column runs from full to empty. */
export function height(c: usize, up: usize): f64 {
  let sum = load<f64>(c)
  for (let at = c, cells = 0; load<f64>(at) !== 0; cells++) {
    if (cells === REACH) return NaN
    at += up
    sum += load<f64>(at)
  }
  for (let at = c, cells = 0; load<f64>(at) !== 1; cells++) {
    if (cells === REACH) return NaN
    at -= up
    sum += load<f64>(at) - 1
  }
  return sum
}
