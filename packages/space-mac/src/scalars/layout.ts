// Scalars lie at the cell centres, as the pressure does.

import { lazy, type ScalarLayout, type ScalarProblem, type SpaceContext } from "@leray/core"
import { scalarModule } from "../generated/scalar.ts"
import { makeSweep, type Grid } from "../grid.ts"
import { entryOf, makeLattice, type Lattice } from "../lattice.ts"
import { makeLayout } from "../layout.ts"
import { coordinate } from "../metric.ts"
import { scalarData, scalarFluxes } from "./sides.ts"

/** A scalar on the grid. */
export interface GridScalar {
  readonly problem: ScalarProblem
  readonly lattice: Lattice
  readonly layout: ScalarLayout
}

function makeMap(lattice: Lattice): ScalarLayout["map"] {
  const [xs, ys, zs] = lattice.lines.map((line) =>
    Float64Array.from({ length: line.cells }, (_, i) => coordinate(line, i + 0.5)),
  )
  return (field, law, out) => {
    for (let k = 0; k < zs.length; k++) {
      for (let j = 0; j < ys.length; j++) {
        const start = entryOf(lattice, 0, j, k)
        for (let i = 0; i < xs.length; i++) out[start + i] = law(field[start + i], xs[i], ys[j], zs[k])
      }
    }
  }
}

/** The mean of two cells belongs where their difference of pressure does, so a pressure balances any stratification. */
function makeAddAlong({ arena }: SpaceContext, grid: Grid): ScalarLayout["addAlong"] {
  const kernel = lazy(() => ({ add: arena.shared(scalarModule, "addOnFaces"), ...makeSweep(arena, grid, "faces") }))
  return (direction, field, reference, velocity) => {
    const { add, planes, cost, address } = kernel()
    for (let axis = 0; axis < direction.length; axis++) {
      if (direction[axis] === 0) continue
      const out = velocity.byteOffset + 8 * axis * grid.block
      add(planes, cost, address, field.byteOffset, 8 * grid.axes[axis].stride, reference, direction[axis], out)
    }
  }
}

/** The layout of each scalar of the flow. */
export function scalarsOn(context: SpaceContext, grid: Grid): GridScalar[] {
  const { arena } = context
  const addAlong = makeAddAlong(context, grid)
  return context.problem.scalars.map((problem) => {
    const lattice = {
      ...makeLattice(grid, 0, -1, ({ name }) => problem.conditions[name].kind === "value"),
      givenSlopes: true,
    }
    const layout = makeLayout(context, grid, `scalar ${problem.name}`, [lattice], (patches) =>
      scalarData(arena, problem, patches),
    )
    const own = { map: makeMap(lattice), addAlong, ...scalarFluxes(arena, grid, lattice, problem) }
    return { problem, lattice, layout: Object.assign(layout, own) }
  })
}
