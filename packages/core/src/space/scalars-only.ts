import { CompositionError } from "../errors.ts"
import type { Form, Layout } from "./layout.ts"
import type { Discretization } from "./space.ts"
import type { Toolkit } from "./toolkit.ts"

/** What a space that holds nothing but scalars is made of. */
export type ScalarSpace = Required<Pick<Discretization, "volume" | "geometry" | "scales" | "scalars">> &
  Partial<Pick<Discretization, "structures">> & { readonly toolkit: Partial<Toolkit> }

const nothing = (): void => {}

function lacking(what: string): () => never {
  return () => {
    throw new CompositionError({ message: `This space holds only scalars, and has no ${what}. Take another space.` })
  }
}

function emptyForm(row: Layout, column: Layout): Form {
  return { row, column, symmetric: true, ignoresConstants: false, revision: 0, add: nothing, set: nothing }
}

function emptyLayout(name: string): Layout {
  const layout: Layout = {
    name,
    size: 0,
    unknowns: { count: 0, packLoad: nothing, unpackField: nothing },
    reader: { components: 0, at: lacking(name), sample: lacking(name), visit: nothing },
    get mass() {
      return mass
    },
    hasBoundaryData: false,
    floating: false,
    constrain: nothing,
    constrainToZero: nothing,
    interpolate: nothing,
    load: nothing,
    pair: () => 0,
    inner: () => 0,
  }
  const mass = emptyForm(layout, layout)
  return layout
}

/** Completes a space for `equations: "transport"` alone: its velocity and its pressure have no unknowns. */
export function scalarsOnly(space: ScalarSpace): Discretization {
  const velocity = emptyLayout("velocity")
  const pressure = emptyLayout("pressure")
  return {
    structures: () => ({}),
    ...space,
    toolkit: { diffusion: lacking("diffusion form"), convection: lacking("convection form"), ...space.toolkit },
    velocity,
    pressure,
    gradient: emptyForm(velocity, pressure),
    divergence: emptyForm(pressure, velocity),
    exactProjection: false,
    speeds: () => ({ speed: 0, courant: 0 }),
    maxDivergence: () => 0,
    flux: lacking("velocity"),
    force: lacking("velocity"),
  }
}
