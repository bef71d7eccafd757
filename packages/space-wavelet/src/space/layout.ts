import { lazy, stridedOrder } from "@leray/core"
import type { FieldReader, Form, Layout, Sampler, Unknowns, Vector } from "@leray/core"
import { sumsModule } from "../generated/sums.ts"
import { times, transposed } from "../line/rows.ts"
import { coordinateOf, type Splines } from "../line/splines.ts"
import { inverseOf } from "../tensor/cholesky.ts"
import type { LineMap } from "../tensor/sweeps.ts"
import { derivativeTerms, sumOf } from "./forms.ts"
import { entriesOf, fixedEntries, type Block, type Grid } from "./grid.ts"
import { makeLoad } from "./integration.ts"

/** Gives a vector that holds the boundary values of a time, and zero elsewhere. */
export type BoundaryValues = (time: number) => Vector

/** From the values at the Greville points to the coefficients of the spline through them. */
export function makeInterpolation({ sweeps }: Grid, splines: Splines): LineMap {
  const values = splines.values(splines.centres)
  const adjoint = transposed(values)
  return [...sweeps.inPlace(adjoint), ...inverseOf(sweeps, times(adjoint, values))]
}

function makeInterpolate(grid: Grid, blocks: readonly Block[]): Layout["interpolate"] {
  const maps = blocks.map(({ factors }) => factors.map(({ splines }) => makeInterpolation(grid, splines)))
  const places = blocks.map(({ factors }) =>
    factors.map(({ splines }) => splines.centres.map((point) => coordinateOf(splines.line, point))),
  )
  return (data: Sampler, time: number, field: Vector) => {
    field.fill(0)
    blocks.forEach(({ offset }, component) => {
      const [xs, ys] = places[component]
      for (let j = 0; j < ys.length; j++) {
        for (let i = 0; i < xs.length; i++)
          field[offset + i + grid.stride * j] = data.at(xs[i], ys[j], 0, time)[component]
      }
      grid.sweeps.apply(maps[component], field.byteOffset + 8 * offset)
    })
  }
}

function unknownsAt(entries: Int32Array): Unknowns {
  return {
    count: entries.length,
    packLoad(load, packed) {
      for (let k = 0; k < entries.length; k++) packed[k] = load[entries[k]]
    },
    unpackField(packed, field) {
      field.fill(0)
      for (let k = 0; k < entries.length; k++) field[entries[k]] = packed[k]
    },
  }
}

/** The layout of a field with these blocks: their spline coefficients, those on the sides included. */
export function makeLayout(
  grid: Grid,
  name: string,
  blocks: readonly Block[],
  reader: FieldReader,
  boundary?: BoundaryValues,
): Layout {
  const { sweeps, vectors } = grid
  const size = blocks.length * sweeps.size
  const fixed = fixedEntries(grid, blocks)
  const { copyEntries } = sweeps.arena.kernels(sumsModule)
  const applyMass = sumOf(grid, derivativeTerms(blocks, 0, 0))
  const interpolate = lazy(() => makeInterpolate(grid, blocks))
  const integrate = lazy(() => makeLoad(grid, blocks))
  const work = lazy(() => sweeps.arena.vector(size))

  function constrainToZero(field: Vector): void {
    for (let k = 0; k < fixed.length; k++) field[fixed[k]] = 0
  }

  const mass: Form = {
    get row() {
      return layout
    },
    get column() {
      return layout
    },
    symmetric: true,
    ignoresConstants: false,
    revision: 0,
    add: (field, scale, load) => applyMass(field, scale, true, load),
    set: (field, scale, load) => applyMass(field, scale, false, load),
  }

  const layout: Layout = {
    name,
    size,
    canonical: stridedOrder(
      blocks.map(({ offset, factors }) => ({
        start: offset,
        counts: factors.map(({ splines }) => splines.count),
        strides: [1, grid.stride],
      })),
    ),
    unknowns: unknownsAt(entriesOf(grid, blocks, true)),
    reader,
    mass,
    hasBoundaryData: boundary !== undefined,
    floating: blocks.every(({ factors }) => factors.every(({ dropped }) => dropped[0] + dropped[1] === 0)),
    constrain(field, time) {
      if (!boundary) return constrainToZero(field)
      copyEntries(fixed.byteOffset, fixed.length, boundary(time).byteOffset, field.byteOffset)
    },
    constrainToZero,
    interpolate: (data, time, field) => interpolate()(data, time, field),
    load: (data, time, load) => integrate()(data, time, load),
    pair(load, field) {
      work().set(load)
      constrainToZero(work())
      return vectors.dot(work(), field)
    },
    inner(a, b) {
      mass.set(a, 1, work())
      return vectors.dot(work(), b)
    },
  }
  return layout
}
