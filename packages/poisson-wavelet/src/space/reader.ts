import { lazy, type Box, type FieldReader } from "@leray/core"
import { ActiveSet } from "../adaptive/active-set.ts"
import { makeRebuilding } from "../adaptive/rebuild.ts"
import type { Symbols } from "../basis/family.ts"
import { makeFilters, windowOf } from "../basis/filters.ts"
import { keyOf, type Grid } from "../basis/grid.ts"
import { wholeTransform } from "../basis/whole.ts"

/** Between grid points a field is read from the polynomial through this many of them, along each axis. */
const stencil = 6
/** A single point is rebuilt from the wavelets within this distance, on each level. */
const reach = 72

interface Nodes {
  readonly first: number
  readonly weights: readonly number[]
}

/** The grid points about a coordinate, and their Lagrange weights. */
function nodesAt({ origin, size, cells }: Box, point: readonly number[], axis: number): Nodes {
  if (axis >= cells.length) return { first: 0, weights: [1] }
  const s = ((point[axis] - origin[axis]) / size[axis]) * cells[axis]
  const first = Math.floor(s) - stencil / 2 + 1
  const weights = Array.from({ length: stencil }, (_, i) => {
    let weight = 1
    for (let other = 0; other < stencil; other++) if (other !== i) weight *= (s - first - other) / (i - other)
    return weight
  })
  return { first, weights }
}

function interpolate(across: Nodes, down: Nodes, value: (x: number, y: number) => number): number[] {
  let sum = 0
  down.weights.forEach((b, j) =>
    across.weights.forEach((a, i) => (sum += a * b * value(across.first + i, down.first + j))),
  )
  return [sum]
}

/** Reads one point at a cost that grows with the number of levels, not of points. */
function pointReader(box: Box, grid: Grid, symbols: Symbols): FieldReader["at"] {
  const set = new ActiveSet(grid)
  const widths = { analysis: reach, operator: reach, synthesis: reach }
  const rebuilding = makeRebuilding(set, makeFilters(grid, symbols, widths, false))
  const top = grid.levels.length - 1
  return (field, point) => {
    const [across, down] = [nodesAt(box, point, 0), nodesAt(box, point, 1)]
    set.clear()
    for (const level of grid.levels) {
      const [columns, rows] = [windowOf(level.nx, reach), windowOf(level.ny, reach)]
      for (let j = 0; j < rows.length; j++) {
        for (let i = 0; i < columns.length; i++) {
          const x = ((across.first >> level.shift) + columns.from + i) & (level.nx - 1)
          const y = ((down.first >> level.shift) + rows.from + j) & (level.ny - 1)
          const key = keyOf(grid, level, x, y)
          if ((x | y) & 1 && field[key] !== 0) set.add(key)
        }
      }
    }
    set.seal()
    rebuilding.plan(top, (j, wanted) => {
      if (j === top) down.weights.forEach((_, row) => wanted.add(across.first, down.first + row, stencil))
    })
    rebuilding.rebuild(Float64Array.from(set.keys, (key) => (key === 0 ? 0 : field[key])))
    return interpolate(across, down, (x, y) => field[0] + rebuilding.values[top][rebuilding.points[top].placeOf(x, y)])
  }
}

/** Reads fields of wavelet coefficients. Their geometry repeats the first points at the far ends of the box. */
export function makeReader(box: Box, grid: Grid, symbols: Symbols): FieldReader {
  const { nx, ny } = grid
  const whole = wholeTransform(grid, symbols)
  const work = lazy(() => new Float64Array(nx * ny))
  const at = lazy(() => pointReader(box, grid, symbols))
  const weight = (grid.size[0] * grid.size[1]) / (nx * ny)

  function valuesOf(field: Float64Array, values: Float64Array): (x: number, y: number) => number {
    values.set(field)
    whole.rebuild(values)
    return (x, y) => values[(x & (nx - 1)) + nx * (y & (ny - 1))]
  }

  return {
    components: 1,
    at: (field, point) => at()(field, point),
    prepare(field) {
      const value = valuesOf(field, new Float64Array(nx * ny))
      return (point) => interpolate(nodesAt(box, point, 0), nodesAt(box, point, 1), value)
    },
    sample(field) {
      const value = valuesOf(field, work())
      const length = (nx + 1) * (box.dimension === 1 ? 1 : ny + 1)
      return new Float64Array(length).map((_, i) => value(i % (nx + 1), Math.floor(i / (nx + 1))))
    },
    visit(field, visitor) {
      const value = valuesOf(field, work())
      for (let y = 0; y < ny; y++) {
        for (let x = 0; x < nx; x++) {
          visitor(coordinate(box, 0, x), coordinate(box, 1, y), 0, 0, value(x, y), weight)
        }
      }
    },
  }
}

/** Where a point of the finest grid lies along an axis. It is 0 along an axis that the box lacks. */
export function coordinate({ origin, size, cells }: Box, axis: number, index: number): number {
  return axis < cells.length ? origin[axis] + (size[axis] * index) / cells[axis] : 0
}
