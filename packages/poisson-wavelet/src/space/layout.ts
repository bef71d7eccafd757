import type { Box, Form, Layout, Sampler, Vector, VectorOps } from "@leray/core"
import type { Symbols } from "../basis/family.ts"
import type { Grid } from "../basis/grid.ts"
import { wholeTransform } from "../basis/whole.ts"
import { coordinate, makeReader } from "./reader.ts"

/** A scalar as its wavelet coefficients, each at its key. They are orthonormal, so the mass is the identity. */
export function makeLayout(name: string, box: Box, grid: Grid, symbols: Symbols, vectors: VectorOps): Layout {
  const { nx, ny } = grid
  const volume = grid.size[0] * grid.size[1]
  const whole = wholeTransform(grid, symbols)
  const product = (a: Vector, b: Vector): number => volume * vectors.dot(a, b)

  function interpolate(data: Sampler, time: number, field: Vector): void {
    for (let y = 0; y < ny; y++) {
      for (let x = 0; x < nx; x++) field[x + nx * y] = data.at(coordinate(box, 0, x), coordinate(box, 1, y), 0, time)[0]
    }
    // Taking a constant out first leaves a uniform field with no round-off in its wavelets.
    const level = field[0]
    vectors.shift(field, -level)
    whole.decompose(field)
    field[0] += level
  }

  const layout: Layout = {
    name,
    size: nx * ny,
    unknowns: {
      count: nx * ny,
      packLoad: (load, packed) => vectors.scale(packed, volume, load),
      unpackField: (packed, field) => field.set(packed),
    },
    reader: makeReader(box, grid, symbols),
    get mass() {
      return mass
    },
    hasBoundaryData: false,
    floating: false,
    constrain: () => {},
    constrainToZero: () => {},
    interpolate,
    load: interpolate,
    pair: product,
    inner: product,
  }
  const mass: Form = {
    row: layout,
    column: layout,
    symmetric: true,
    ignoresConstants: false,
    identity: true,
    revision: 0,
    add: (field, scale, load) => vectors.add(load, scale, field),
    set: (field, scale, load) => vectors.scale(load, scale, field),
  }
  return layout
}
