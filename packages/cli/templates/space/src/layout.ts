// How a field is stored and read. The grid has no sides, so every entry is an unknown.

import type { FieldReader, Form, Layout, Sampler, Vector, VectorOps } from "leray"
import { lagrangeWeights } from "leray/core"
import type { Grid } from "./grid.ts"

/** Where each component lies in its cell, in units of the spacing. */
type Offsets = readonly (readonly number[])[]

/** A linear map, from the function that adds it to a load. */
export function makeForm(row: Layout, column: Layout, add: Form["add"], symmetric = false): Form {
  const set: Form["set"] = (field, scale, load) => add(field, scale, load.fill(0))
  return { row, column, symmetric, ignoresConstants: true, revision: 0, add, set }
}

/** Calls `visit` with the place, the component and the index of every entry. */
function eachEntry(grid: Grid, offsets: Offsets, visit: (x: number, y: number, c: number, n: number) => void): void {
  const { cells, origin, spacing, count } = grid
  offsets.forEach(([dx, dy], c) => {
    for (let n = 0; n < count; n++) {
      const x = origin[0] + ((n % cells[0]) + dx) * spacing[0]
      const y = origin[1] + (Math.floor(n / cells[0]) + dy) * spacing[1]
      visit(x, y, c, c * count + n)
    }
  })
}

/** Reads a field by cubic interpolation. */
function makeReader(grid: Grid, offsets: Offsets): FieldReader {
  const { origin, spacing, count, index } = grid

  function at(field: Float64Array, point: readonly number[]): number[] {
    return offsets.map((offset, c) => {
      const place = offset.map((shift, axis) => (point[axis] - origin[axis]) / spacing[axis] - shift)
      const [i, j] = place.map(Math.floor)
      const [alongX, alongY] = place.map((it) => lagrangeWeights([-1, 0, 1, 2], it - Math.floor(it)))
      let value = 0
      for (let a = 0; a < 4; a++) {
        for (let b = 0; b < 4; b++) value += alongX[a] * alongY[b] * field[c * count + index(i + a - 1, j + b - 1)]
      }
      return value
    })
  }

  return {
    components: offsets.length,
    at,
    sample(field) {
      const values = new Float64Array(offsets.length * count)
      eachEntry(grid, [[0.5, 0.5]], (x, y, _, n) => values.set(at(field, [x, y]), n * offsets.length))
      return values
    },
    visit: (field, visitor) =>
      eachEntry(grid, offsets, (x, y, c, n) => visitor(x, y, 0, c, field[n], spacing[0] * spacing[1])),
  }
}

/** The layout of a field. As usual with finite differences, a load holds point values, and the mass is the identity. */
export function makeLayout(name: string, grid: Grid, offsets: Offsets, vectors: VectorOps): Layout {
  const size = offsets.length * grid.count
  const copy = (from: Vector, to: Vector): void => to.set(from)
  const inner = (a: Vector, b: Vector): number => grid.spacing[0] * grid.spacing[1] * vectors.dot(a, b)
  const interpolate = (data: Sampler, time: number, field: Vector): void =>
    eachEntry(grid, offsets, (x, y, c, n) => (field[n] = data.at(x, y, 0, time)[c]))

  const layout: Layout = {
    name,
    size,
    unknowns: { count: size, packLoad: copy, unpackField: copy },
    reader: makeReader(grid, offsets),
    get mass() {
      return mass
    },
    hasBoundaryData: false,
    floating: true,
    constrain() {},
    constrainToZero() {},
    interpolate,
    load: interpolate,
    pair: inner,
    inner,
  }
  const identity = makeForm(layout, layout, (field, scale, load) => vectors.add(load, scale, field), true)
  const mass: Form = { ...identity, ignoresConstants: false, identity: true }
  return layout
}
