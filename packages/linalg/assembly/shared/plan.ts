// The structure of a supernodal factor. src/direct/factor.ts writes these fields in this order, 32 bits each.

import { index } from "./memory"

export const enum Field {
  supernodes,
  size,
  order,
  position,
  firstColumn,
  firstRow,
  firstValue,
  row,
  owner,
  // Workspace of the factorization.
  place,
  waiting,
  nextWaiting,
  cursor,
  offsets,
  smallestPivot,
  quad,
}

// @inline
export function field(plan: usize, name: Field): usize {
  return index(plan, <usize>name)
}

/** Entry `at` of one of the plan's arrays. */
// @inline
export function read(plan: usize, name: Field, at: usize): usize {
  return index(field(plan, name), at)
}

// @inline
export function write(plan: usize, name: Field, at: usize, value: usize): void {
  store<u32>(field(plan, name) + (at << 2), <u32>value)
}

/** The number of columns of a supernode. */
// @inline
export function widthOf(plan: usize, s: usize): usize {
  return read(plan, Field.firstColumn, s + 1) - read(plan, Field.firstColumn, s)
}

/** The number of rows of a supernode. */
// @inline
export function heightOf(plan: usize, s: usize): usize {
  return read(plan, Field.firstRow, s + 1) - read(plan, Field.firstRow, s)
}

/** The address of a supernode's list of rows. */
// @inline
export function rowsOf(plan: usize, s: usize): usize {
  return field(plan, Field.row) + (read(plan, Field.firstRow, s) << 2)
}

/** The offset of a supernode's panel in a factor, in bytes. */
// @inline
export function panelOf(plan: usize, s: usize): usize {
  return read(plan, Field.firstValue, s) << 3
}
