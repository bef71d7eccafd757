import type { Form, Layout, MemoryContext, Sampler, Vector } from "@leray/core"
import { makeBoundaryData, patchVector, samplePatch, type BoundaryData } from "./boundary-data.ts"
import { canonicalOrder } from "./canonical.ts"
import { makeGhosts, type Patch } from "./ghosts.ts"
import type { Grid } from "./grid.ts"
import { coordinate } from "./metric.ts"
import { entryOf, forEachPoint, pointsOf, unknownsOf, type Lattice } from "./lattice.ts"
import { makeReader } from "./reader.ts"
import { makeProduct, makeUnknowns } from "./unknowns.ts"

/** Sets the unknowns of a vector to the values of data at their points. */
function sample(grid: Grid, lattices: readonly Lattice[], data: Sampler, time: number, vector: Vector): void {
  for (const lattice of lattices) {
    const { component } = lattice
    if (data.constant) {
      vector.fill(data.constant[component], component * grid.block, (component + 1) * grid.block)
      continue
    }
    const [x, y, z] = lattice.lines
    forEachPoint(unknownsOf(lattice), (i, j, k) => {
      const values = data.at(coordinate(x, i + x.inset), coordinate(y, j + y.inset), coordinate(z, k + z.inset), time)
      vector[entryOf(lattice, i, j, k)] = values[component]
    })
  }
}

/** The layout of the velocity, the pressure or a scalar. Its loads are per unit volume, so its mass is the identity. */
export function makeLayout(
  { arena, vectors }: MemoryContext,
  grid: Grid,
  name: string,
  lattices: readonly Lattice[],
  dataOn = (patches: readonly Patch[]): BoundaryData =>
    makeBoundaryData(arena, grid, patches, name === "velocity" ? name : "pressure"),
): Layout {
  const ghosts = makeGhosts(arena, grid, lattices)
  const boundary = dataOn(ghosts.patches)
  const constrainToZero = (field: Vector): void => ghosts.fill(field)
  // The zero on an outflow side is the traction ν ∂u/∂n − p n, not the pressure, so no data replaces it.
  const holdsValue = ({ lattice, side }: Patch): boolean =>
    lattice.givenSlopes
      ? lattice.lines[side.axis][side.high ? "high" : "low"] === "value"
      : side.condition.kind !== "outflow"
  const interpolated = ghosts.patches.map((patch) => (holdsValue(patch) ? patchVector(arena, patch) : undefined))

  const mass: Form = {
    get row() {
      return layout
    },
    get column() {
      return layout
    },
    symmetric: true,
    ignoresConstants: false,
    identity: true,
    revision: 0,
    add: (field, scale, load) => vectors.add(load, scale, field),
    set: (field, scale, load) => vectors.scale(load, scale, field),
  }

  const layout: Layout = {
    name,
    size: lattices.length * grid.block,
    canonical: canonicalOrder(grid, lattices.length),
    unknowns: makeUnknowns(arena, grid, lattices, constrainToZero),
    reader: makeReader(arena.ranks, grid, lattices),
    mass,
    hasBoundaryData: !boundary.zero,
    boundaryUsesTime: boundary.usesTime,
    floating: lattices.every(({ lines }) => lines.every(({ low, high }) => low !== "value" && high !== "value")),
    constrain: (field, time, shift) => ghosts.fill(field, boundary.at(time), shift),
    constrainToZero,
    interpolate(data, time, field) {
      sample(grid, lattices, data, time, field)
      for (const [index, values] of interpolated.entries()) {
        if (values) samplePatch(ghosts.patches[index], data, time, [], values)
      }
      ghosts.fill(field, interpolated)
    },
    load: (data, time, load) => sample(grid, lattices, data, time, load),
    pair: makeProduct(arena, grid, lattices, unknownsOf),
    inner: makeProduct(arena, grid, lattices, pointsOf),
  }
  return layout
}
