// Small sparse matrices along one axis, for set-up. A condition at an end empties rows and columns but keeps their
// places, so that all arrays of a grid have one shape.

import type { LineMatrix } from "@leray/core"

/** One row: its values by column. */
export type Row = LineMatrix[number]

/** How many functions are left out at the low and at the high end of an axis. */
export type Dropped = readonly [low: number, high: number]

/** 0, 1, …, count − 1 */
export function range(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i)
}

/** A row from entries. Those of one column add up. */
export function rowOf(entries: Iterable<readonly [number, number]>): Row {
  const row = new Map<number, number>()
  for (const [column, value] of entries) if (value !== 0) row.set(column, (row.get(column) ?? 0) + value)
  return row
}

/** The matrix with these values on its diagonal. */
export function diagonal(values: readonly number[]): LineMatrix {
  return values.map((value, i) => rowOf([[i, value]]))
}

/** The identity. */
export function identity(count: number): LineMatrix {
  return diagonal(range(count).map(() => 1))
}

/** Aᵀ, for a matrix of `columns` columns. */
export function transposed(a: LineMatrix, columns = a.length): LineMatrix {
  const result = range(columns).map(() => new Map<number, number>())
  a.forEach((row, i) => row.forEach((value, j) => result[j].set(i, value)))
  return result
}

/** A B */
export function times(a: LineMatrix, b: LineMatrix): LineMatrix {
  return a.map((row) => {
    const result = new Map<number, number>()
    row.forEach((left, k) => b[k].forEach((right, j) => result.set(j, (result.get(j) ?? 0) + left * right)))
    return result
  })
}

/** Aᵀ B A, for a matrix A of `columns` columns. */
export function sandwiched(b: LineMatrix, a: LineMatrix, columns: number): LineMatrix {
  return times(transposed(a, columns), times(b, a))
}

/** The entries that pass a test. */
export function filtered(a: LineMatrix, keeps: (row: number, column: number) => boolean): LineMatrix {
  return a.map((row, i) => new Map([...row].filter(([j]) => keeps(i, j))))
}

/** A square matrix without the rows and columns at its ends. */
export function restricted(a: LineMatrix, [low, high]: Dropped): LineMatrix {
  return filtered(a, (i, j) => Math.min(i, j) >= low && Math.max(i, j) < a.length - high)
}

/** Σ row[j] values[offset + j] */
export function rowTimes(row: Row, values: ArrayLike<number>, offset = 0): number {
  let sum = 0
  row.forEach((value, j) => (sum += value * values[offset + j]))
  return sum
}
