import { CompositionError, lazy } from "@leray/core"
import type { Box, Discretization, Form, Layout, SpaceContext, Structures, Toolkit } from "@leray/core"
import { withCoefficientMap } from "../analysis/map.ts"
import { gaussSampling, nodeSampling } from "../line/sampling.ts"
import { scalarsOn } from "../scalars/layout.ts"
import { makeCornerModes } from "../stream/corners.ts"
import { makeProjector, makeSolenoidalSystem } from "../stream/projector.ts"
import type { Method } from "../stream/solenoidal.ts"
import { makeConvection } from "./convection.ts"
import { derivativeTerms, diffusionTerms, divergenceTerms, formOf, sumOf, transposedTerms } from "./forms.ts"
import { basesIn, makeBases, makeGrid, matricesOf, relaxed, type Block, type Grid } from "./grid.ts"
import { makeLayout } from "./layout.ts"
import { makeMeasures } from "./measures.ts"
import { geometryOf, linesOf, makeReader } from "./reader.ts"
import { makeWallData } from "./wall-data.ts"

/** A layout with its blocks and its constant forms. */
interface Carried {
  readonly layout: Layout
  readonly blocks: readonly Block[]
  readonly diffusion: Form
  readonly cross: Form
}

function withForms(grid: Grid, layout: Layout, blocks: readonly Block[]): Carried {
  const diffusion = formOf(layout, layout, sumOf(grid, diffusionTerms(blocks)))
  return { layout, blocks, diffusion, cross: formOf(layout, layout, sumOf(grid, derivativeTerms(blocks, 1, 1))) }
}

function makeToolkit(grid: Grid, own: (layout: Layout) => Carried): Toolkit {
  const lines = linesOf(grid)
  // A product of three splines is of degree 3p − 1 at most, since one of them is differentiated or of lower degree.
  const exact = lines.map((line) => gaussSampling(line, Math.ceil((3 * grid.degree) / 2)))
  return {
    diffusion: (layout) => own(layout).diffusion,
    convection: (layout, form) => makeConvection(grid, own(layout), form, exact),
    tensorProducts: {
      cross: (layout) => own(layout).cross,
      gridConvection: (layout, form) => makeConvection(grid, own(layout), form, lines.map(nodeSampling)),
    },
  }
}

function structuresOf(grid: Grid, { layout, blocks, ...known }: Carried, forms: readonly Form[]): Structures {
  const kinds = [layout.mass, known.diffusion, known.cross]
  if (!forms.every((form) => kinds.includes(form))) return {}
  const [mass, diffusion, cross] = kinds.map((kind) => forms.map((form) => Number(form === kind)))
  const { stride, rows } = grid
  const tensorBlocks = () => blocks.map(({ offset, factors }) => ({ offset, axes: factors.map(matricesOf) }))
  const hasBasis = blocks === grid.velocity && !cross.includes(1)
  return {
    tensor: () => ({ stride, rows, blocks: tensorBlocks(), mass, diffusion, cross }),
    solenoidal: hasBasis ? () => makeSolenoidalSystem(grid, { mass, diffusion }) : undefined,
  }
}

/** The spline spaces of a flow in a rectangle. */
export function discretize(context: SpaceContext, degree: number, method: Method): Discretization {
  const { conditions, viscosity } = context.problem
  const box = context.problem.domain as Box
  const grid = makeGrid(
    context,
    makeBases(box, degree, (side) => (conditions[side].kind === "slip" ? 1 : 2)),
  )
  const bases = basesIn(grid)
  const velocityReader = withCoefficientMap(bases, makeReader(bases, bases.velocity))
  const velocity = makeLayout(grid, "velocity", grid.velocity, velocityReader, makeWallData(grid, conditions))
  const pressure = makeLayout(grid, "pressure", [grid.pressure], makeReader(bases, [bases.pressure]))
  const scalars = scalarsOn(grid, context.problem.scalars)
  const all = [
    withForms(grid, velocity, grid.velocity),
    withForms(grid, pressure, [grid.pressure]),
    ...scalars.map(({ layout, block }) => withForms(grid, layout, [block])),
  ]
  const divergence = divergenceTerms(grid)

  function own(layout: Layout): Carried {
    const found = all.find((candidate) => candidate.layout === layout)
    if (found) return found
    const message = `The layout "${layout.name}" is not of this wavelet space. Use space.velocity or space.pressure.`
    throw new CompositionError({ message })
  }

  return {
    volume: box.size[0] * box.size[1],
    geometry: geometryOf(grid),
    toolkit: makeToolkit(grid, own),
    velocity,
    pressure,
    scalars: Object.fromEntries(scalars.map(({ name, layout }) => [name, layout])),
    gradient: formOf(velocity, pressure, sumOf(grid, transposedTerms(divergence, -1))),
    divergence: formOf(pressure, velocity, sumOf(grid, divergence)),
    exactProjection: false,
    spuriousPressures: makeCornerModes(grid),
    projectors: {
      "no-slip": lazy(() => makeProjector(grid, method)),
      "free-slip": lazy(() => ({ ...makeProjector(relaxed(grid, 1), method), slips: true })),
    },
    structures: (layout, forms) => structuresOf(grid, own(layout), forms),
    ...makeMeasures(
      grid,
      viscosity,
      scalars.map(({ block }) => block),
    ),
  }
}
