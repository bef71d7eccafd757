// Builds patterns and matrices from typed arrays, with no object for each entry.

import type { Arena } from "@leray/kernels"
import { entryIndex, matrixOn, type SparseMatrix, type SparsePattern } from "./sparse.ts"

/** The size of a matrix. */
export interface Shape {
  readonly rows: number
  readonly columns: number
}

/** Elements of one kind. Each couples all its rows with all its columns. A negative index is left out. */
export interface ElementList {
  /** The rows of every element, one element after another. */
  readonly rows: ArrayLike<number>
  readonly rowsPerElement: number
  /** The columns of every element, in the same way. */
  readonly columns: ArrayLike<number>
  readonly columnsPerElement: number
}

/** Entries in any order. Those at the same place add up. */
export interface Triplets {
  readonly row: ArrayLike<number>
  readonly column: ArrayLike<number>
  readonly value: ArrayLike<number>
}

const longestInsertionSort = 40

/** Sorts the entries from `start` up to `end`. */
export function sortRange(list: Int32Array, start: number, end: number): void {
  if (end - start > longestInsertionSort) return void list.subarray(start, end).sort()
  for (let next = start + 1; next < end; next++) {
    const item = list[next]
    let at = next
    for (; at > start && list[at - 1] > item; at--) list[at] = list[at - 1]
    list[at] = item
  }
}

/** The places in `keys`, grouped by key: group g is `places` from `start[g]` up to `start[g + 1]`. Negative keys are left out. */
export function groupBy(keys: ArrayLike<number>, groups: number): { start: Int32Array; places: Int32Array } {
  const start = new Int32Array(groups + 1)
  for (let at = 0; at < keys.length; at++) {
    if (keys[at] >= groups) throw new RangeError(`The index ${keys[at]} must be less than ${groups}.`)
    if (keys[at] >= 0) start[keys[at] + 1]++
  }
  for (let group = 0; group < groups; group++) start[group + 1] += start[group]
  const next = start.slice()
  const places = new Int32Array(start[groups])
  for (let at = 0; at < keys.length; at++) {
    if (keys[at] >= 0) places[next[keys[at]]++] = at
  }
  return { start, places }
}

/** A pattern whose row i has the columns that `visit(i, add)` adds, in any order. Repeated and negative ones are left out. */
export function patternFromRows(
  arena: Arena,
  { rows, columns }: Shape,
  visit: (row: number, add: (column: number) => void) => void,
): SparsePattern {
  const rowStart = arena.indices(rows + 1)
  const lastRow = new Int32Array(columns).fill(-1)
  let found = new Int32Array(8 * rows + 8)
  let count = 0
  let row = 0

  function add(column: number): void {
    if (column < 0 || lastRow[column] === row) return
    if (!(column < columns)) throw new RangeError(`Row ${row} has the column ${column}; there are only ${columns}.`)
    if (count === found.length) {
      const larger = new Int32Array(2 * count)
      larger.set(found)
      found = larger
    }
    lastRow[column] = row
    found[count++] = column
  }

  for (; row < rows; row++) {
    visit(row, add)
    sortRange(found, rowStart[row], count)
    rowStart[row + 1] = count
  }
  const column = arena.indices(count)
  column.set(found.subarray(0, count))
  return { rows, columns, rowStart, column }
}

/** The pattern that assembling these elements gives. */
export function patternFromElements(arena: Arena, shape: Shape, lists: readonly ElementList[]): SparsePattern {
  const groups = lists.map((list) => groupBy(list.rows, shape.rows))
  return patternFromRows(arena, shape, (row, add) => {
    for (let k = 0; k < lists.length; k++) {
      const { rowsPerElement, columns, columnsPerElement } = lists[k]
      const { start, places } = groups[k]
      for (let at = start[row]; at < start[row + 1]; at++) {
        const first = Math.floor(places[at] / rowsPerElement) * columnsPerElement
        for (let local = 0; local < columnsPerElement; local++) add(columns[first + local])
      }
    }
  })
}

/** The matrix with these entries. One with a negative row or column is left out. */
export function matrixFromTriplets(arena: Arena, shape: Shape, { row, column, value }: Triplets): SparseMatrix {
  const list = { rows: row, rowsPerElement: 1, columns: column, columnsPerElement: 1 }
  const matrix = matrixOn(arena, patternFromElements(arena, shape, [list]))
  for (let at = 0; at < row.length; at++) {
    if (row[at] >= 0 && column[at] >= 0) matrix.values[entryIndex(matrix, row[at], column[at])] += value[at]
  }
  return matrix
}

/**
 * A matrix whose row i has the entries that `visit(i, add)` adds, in any order; it is called twice for each row.
 * Entries at the same place add up, and those with a negative column are left out.
 */
export function matrixFromRows(
  arena: Arena,
  shape: Shape,
  visit: (row: number, add: (column: number, value: number) => void) => void,
): SparseMatrix {
  const matrix = matrixOn(arena, patternFromRows(arena, shape, visit))
  let row = 0
  const add = (column: number, value: number): void => {
    if (column >= 0) matrix.values[entryIndex(matrix, row, column)] += value
  }
  for (; row < shape.rows; row++) visit(row, add)
  return matrix
}
