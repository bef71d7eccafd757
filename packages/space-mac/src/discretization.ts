import type { Discretization, GridGeometry, Layout, SpaceContext } from "@leray/core"
import { makeForms } from "./forms.ts"
import { fuseTerms } from "./fuse.ts"
import { makeGrid, type GridAxis } from "./grid.ts"
import { coordinate, narrowestOf, stiffnessOf, wholeOf } from "./metric.ts"
import { pressureLattices, velocityLattices, type Lattice } from "./lattice.ts"
import { makeLayout } from "./layout.ts"
import { makeMeasures } from "./measures.ts"
import { immerse } from "./obstacles/immersed.ts"
import { scalarsOn } from "./scalars/layout.ts"
import { withScalars } from "./scalars/space.ts"
import { makeStaggered } from "./staggered.ts"
import { structuresOf } from "./structures.ts"

function geometryOf(axes: readonly GridAxis[]): GridGeometry {
  const linesOf = (axis: GridAxis): Float64Array =>
    Float64Array.from({ length: axis.cells + 1 }, (_, index) => coordinate(axis, index))
  const own = { kind: "grid", location: "cells", coordinates: axes.map(linesOf) } as const
  if (axes.every(({ parts }) => parts === undefined)) return own
  const coordinates = axes.map((axis) => linesOf(wholeOf(axis)))
  return { ...own, whole: { coordinates, start: axes.map(({ start }) => start) } }
}

/** The staggered grid of a flow in a box. */
export function discretize(context: SpaceContext): Discretization {
  const { arena, problem } = context
  const grid = makeGrid(problem, arena.ranks)
  const axes = grid.axes.slice(0, grid.dimension)
  const faces = velocityLattices(grid)
  const cells = pressureLattices(grid)
  const velocity = makeLayout(context, grid, "velocity", faces)
  const pressure = makeLayout(context, grid, "pressure", cells)
  const scalars = scalarsOn(context, grid)
  const layouts = new Map([
    [velocity, faces],
    [pressure, cells],
    ...scalars.map(({ layout, lattice }): [Layout, Lattice[]] => [layout, [lattice]]),
  ])
  const made = makeForms(arena, grid, layouts, velocity, pressure)
  const { gradient, divergence, toolkit, stencilOf } = made
  const staggered = makeStaggered(context, grid, { ...made, velocity, pressure })

  const space: Discretization = {
    volume: axes.reduce((product, axis) => product * axis.length, 1),
    geometry: geometryOf(axes),
    scales: {
      spacing: Math.min(...axes.map(narrowestOf)),
      diffusion: axes.reduce((sum, axis) => sum + stiffnessOf(axis), 0),
      convection: 1,
    },
    toolkit: { ...toolkit, staggered: staggered.grid },
    velocity,
    pressure,
    gradient,
    divergence,
    immersed: problem.obstacles && immerse(context, grid, faces, problem.obstacles),
    exactProjection: true,
    structures(layout, forms) {
      const lattices = layouts.get(layout)
      const stencils = forms.map((form) => stencilOf(layout, form))
      const onCells = staggered.structures(layout, forms)
      if (lattices === undefined || !stencils.every((stencil) => stencil !== undefined)) return onCells
      return { ...onCells, ...structuresOf(arena, grid, lattices, layout.unknowns.count, stencils) }
    },
    fuse(terms) {
      const known = terms.map(({ form, weight }) => ({ stencil: stencilOf(velocity, form), weight }))
      return fuseTerms(arena, grid, faces, known)
    },
    ...makeMeasures(arena, grid, faces, cells[0], problem.viscosity),
  }
  return withScalars(context, grid, scalars, space)
}
