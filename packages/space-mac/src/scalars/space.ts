import type { Discretization, Layout, ScalarLayout, SpaceContext } from "@leray/core"
import type { Grid } from "../grid.ts"
import { makeAdvections } from "./advection.ts"
import { makeBounds } from "./bounds.ts"
import type { GridScalar } from "./layout.ts"
import { withAdvection } from "./matrix.ts"

/** Completes a space, which knows the mass and the diffusion of these scalars, with their advection. */
export function withScalars(
  context: SpaceContext,
  grid: Grid,
  scalars: readonly GridScalar[],
  space: Discretization,
): Discretization {
  if (scalars.length === 0) return Object.assign(space, { scalars: {} })
  const { toolkit, structures } = space
  const advections = makeAdvections(context, grid, toolkit.staggered!)
  const scalarOf = (layout: Layout): GridScalar | undefined => scalars.find((scalar) => scalar.layout === layout)

  function completed(scalar: GridScalar): [string, ScalarLayout] {
    const own: Pick<ScalarLayout, "bounded" | "fuse"> = {
      bounded: (form) => ({ form: advections.make(scalar, form, true), ...makeBounds(context, grid, scalar) }),
      fuse: (terms) => advections.fuse(toolkit.diffusion(scalar.layout), terms),
    }
    return [scalar.problem.name, Object.assign(scalar.layout, own)]
  }

  const changes: Pick<Discretization, "scalars" | "toolkit" | "structures"> = {
    scalars: Object.fromEntries(scalars.map(completed)),
    toolkit: {
      ...toolkit,
      convection(layout, form, options) {
        const scalar = scalarOf(layout)
        return scalar ? advections.make(scalar, form, false) : toolkit.convection(layout, form, options)
      },
    },
    structures(layout, forms) {
      const found = forms.map(advections.find)
      if (!found.some(Boolean)) return structures(layout, forms)
      const others = forms.filter((_, k) => !found[k])
      const { sparse } = structures(layout, others)
      return { sparse: sparse && (() => withAdvection(context.arena, grid, scalarOf(layout)!, found, sparse())) }
    },
  }
  return Object.assign(space, changes)
}
