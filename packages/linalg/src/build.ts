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

function checkBelow(indices: ArrayLike<number>, limit: number): void {
  for (let at = 0; at < indices.length; at++) {
    if (!(indices[at] < limit)) throw new RangeError(`The index ${indices[at]} must be less than ${limit}.`)
  }
}

/** The places of the keys that are not negative. Those of key g are `places` from `start[g]` up to `start[g + 1]`. */
function groupBy(keys: ArrayLike<number>, groups: number): { start: Int32Array; places: Int32Array } {
  checkBelow(keys, groups)
  const start = new Int32Array(groups + 1)
  for (let at = 0; at < keys.length; at++) {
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
    if (!(column < columns)) throw new RangeError(`Row ${row} has the column ${column}; it must be below ${columns}.`)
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

/** A list, with the places of its columns grouped by column, and where its slots go. */
type GroupedList = ElementList & ReturnType<typeof groupBy> & { readonly slots: Int32Array | undefined }

/**
 * Appends each column in turn to the rows that share an element with it, so rows need no sorting. `next` has the end
 * of each row so far. Without `column`, it only counts.
 */
function appendColumns(columns: number, lists: readonly GroupedList[], next: Int32Array, column?: Int32Array): void {
  const lastColumn = new Int32Array(next.length).fill(-1)
  for (let j = 0; j < columns; j++) {
    for (let k = 0; k < lists.length; k++) {
      const { rows, rowsPerElement, columnsPerElement, start, places, slots } = lists[k]
      for (let at = start[j], end = start[j + 1]; at < end; at++) {
        const element = (places[at] / columnsPerElement) | 0
        const local = places[at] - element * columnsPerElement
        for (let i = element * rowsPerElement, last = i + rowsPerElement; i < last; i++) {
          const row = rows[i]
          if (row < 0) continue
          next[row] += Number(lastColumn[row] !== j)
          lastColumn[row] = j
          if (!column) continue
          column[next[row] - 1] = j
          if (slots) slots[i * columnsPerElement + local] = next[row] - 1
        }
      }
    }
  }
}

/**
 * The pattern that assembling these elements gives. For each list, `slots` gets the place of every entry that is not
 * left out, element by element and row by row.
 */
export function patternFromElements(
  arena: Arena,
  { rows, columns }: Shape,
  lists: readonly ElementList[],
  slots: readonly Int32Array[] = [],
): SparsePattern {
  for (const list of lists) checkBelow(list.rows, rows)
  const grouped = lists.map((list, k) => ({ ...list, ...groupBy(list.columns, columns), slots: slots[k] }))
  const next = new Int32Array(rows)
  appendColumns(columns, grouped, next)
  const rowStart = arena.indices(rows + 1)
  for (let row = 0; row < rows; row++) rowStart[row + 1] = rowStart[row] + next[row]
  const column = arena.indices(rowStart[rows])
  next.set(rowStart.subarray(0, rows))
  appendColumns(columns, grouped, next, column)
  return { rows, columns, rowStart, column }
}

/** The matrix with these entries. One with a negative row or column is left out. */
export function matrixFromTriplets(arena: Arena, shape: Shape, { row, column, value }: Triplets): SparseMatrix {
  const list = { rows: row, rowsPerElement: 1, columns: column, columnsPerElement: 1 }
  const slots = new Int32Array(row.length).fill(-1)
  const matrix = matrixOn(arena, patternFromElements(arena, shape, [list], [slots]))
  for (let at = 0; at < row.length; at++) {
    if (slots[at] >= 0) matrix.values[slots[at]] += value[at]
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
