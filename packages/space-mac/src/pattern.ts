// Where the stencils' coefficients go in a sparse matrix over the packed unknowns.

import type { Arena, SparseMatrix } from "@leray/core"
import type { Grid } from "./grid.ts"
import { entryOf, forEachPoint, unknownsOf, volumeOf, type Lattice, type Line } from "./lattice.ts"

/** A matrix with room for a stencil of `arms` points: the centre, then the low and the high neighbour on each axis. */
export interface Pattern {
  readonly matrix: SparseMatrix
  readonly arms: number
  /** By row: its entry in a field. */
  readonly entries: Int32Array
  /** By entry in a field: its row. */
  readonly rows: Int32Array
  /** By `arms * row + arm`: the place in the matrix's values. */
  readonly places: Int32Array
  /** Likewise: the row's volume, times the sign of a ghost. It is 0 for a fixed face. */
  readonly factors: Float64Array
}

/** The unknown that a neighbour stands for when the boundary data is zero, and its sign. */
function resolve(line: Line, index: number, step: number): { index: number; sign: number } {
  const inside = (at: number): boolean => at >= line.first && at < line.first + line.count
  if (inside(index + step)) return { index: index + step, sign: 1 }
  const end = step > 0 ? line.high : line.low
  if (end === "periodic") return { index: (index + step + line.count) % line.count, sign: 1 }
  if (line.centring === "cell") return { index, sign: end === "value" ? -1 : 1 }
  return end === "slope" && inside(index - step) ? { index: index - step, sign: 1 } : { index, sign: 0 }
}

/** The pattern of a layout with these components and `count` unknowns. */
export function makePattern(arena: Arena, grid: Grid, lattices: readonly Lattice[], count: number): Pattern {
  const arms = 1 + 2 * grid.dimension
  const entries = new Int32Array(count)
  const rows = new Int32Array(lattices.length * grid.block)
  const places = new Int32Array(arms * count)
  const factors = new Float64Array(arms * count)
  const columns = new Int32Array(arms * count)
  const rowStart = arena.indices(count + 1)

  let row = 0
  for (const lattice of lattices) {
    const [x, y] = lattice.lines
    const rowStrides = [1, x.count, x.count * y.count]
    forEachPoint(unknownsOf(lattice), (...point) => {
      const volume = volumeOf(lattice, ...point)
      const targets = [row]
      factors[arms * row] = volume
      for (let arm = 1; arm < arms; arm++) {
        const axis = (arm - 1) >> 1
        const { index, sign } = resolve(lattice.lines[axis], point[axis], arm % 2 === 1 ? -1 : 1)
        targets.push(row + (index - point[axis]) * rowStrides[axis])
        factors[arms * row + arm] = sign * volume
      }
      const distinct = targets.filter((target, arm) => targets.indexOf(target) === arm).sort((a, b) => a - b)
      for (let arm = 0; arm < arms; arm++) places[arms * row + arm] = rowStart[row] + distinct.indexOf(targets[arm])
      columns.set(distinct, rowStart[row])
      rowStart[row + 1] = rowStart[row] + distinct.length
      entries[row] = entryOf(lattice, ...point)
      rows[entries[row]] = row
      row++
    })
  }

  const column = arena.indices(rowStart[count])
  column.set(columns.subarray(0, column.length))
  const matrix = { rows: count, columns: count, rowStart, column, values: arena.vector(column.length) }
  return { matrix, arms, entries, rows, places, factors }
}
