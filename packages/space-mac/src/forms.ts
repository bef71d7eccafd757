// The forms of the staggered grid, each on its kernel.

import { CompositionError, type Arena, type CarriedForm, type ConvectionForm } from "@leray/core"
import type { Form, Layout, Toolkit, Vector } from "@leray/core"
import { convectionModule } from "./generated/convection.ts"
import { stencilModule } from "./generated/stencil.ts"
import { stretchedModule } from "./generated/stretched.ts"
import { allAxes, makeSweep, type Grid } from "./grid.ts"
import type { Lattice } from "./lattice.ts"
import { makeOpenTerms, type OpenTerms } from "./open-sides.ts"

/** The numbers by which kernels know the forms of convection. 0 is none. */
export const formCodes: Readonly<Record<ConvectionForm, number>> = { advective: 1, divergence: 2, skew: 3 }

/** What a convection form is made of. */
export interface ConvectionStencil {
  readonly kind: "convection"
  readonly form: ConvectionForm
  readonly backflow: boolean
  readonly open: OpenTerms
  /** Absent until the form is first carried; it is zero until then. */
  carrier: Vector | undefined
}

/** A sum of second differences. */
export interface DiffusionStencil {
  readonly kind: "diffusion"
  /** 1 for each of x, y and z that takes part, and otherwise 0. */
  readonly along: readonly number[]
}

/** What a form from a layout to itself is made of. */
export type Stencil = { readonly kind: "mass" } | DiffusionStencil | ConvectionStencil

/** The weight of each axis's second difference in a sum of stencils. */
export function diffusionOf(stencils: readonly (Stencil | undefined)[], weights: readonly number[]): number[] {
  return allAxes.map((_, axis) =>
    stencils.reduce((sum, it, k) => sum + (it?.kind === "diffusion" ? it.along[axis] * weights[k] : 0), 0),
  )
}

/** The layouts of a space, with the points of their components. */
export type Layouts = ReadonlyMap<Layout, readonly Lattice[]>

/** The forms of a space. */
export interface Forms {
  readonly gradient: Form
  readonly divergence: Form
  readonly toolkit: Toolkit
  /** The part of a layout's diffusion that runs along some axes. */
  diffusionAlong(layout: Layout, axes: readonly number[]): Form
  /** The stencil of a form of this space from `layout` to `layout`, and nothing for any other form. */
  stencilOf(layout: Layout, form: Form): Stencil | undefined
}

type Apply = (field: Vector, scale: number, adding: boolean, load: Vector) => void

function formOf(row: Layout, column: Layout, symmetric: boolean, apply: Apply): Form {
  return {
    row,
    column,
    symmetric,
    ignoresConstants: true,
    revision: 0,
    add: (field, scale, load) => apply(field, scale, true, load),
    set: (field, scale, load) => apply(field, scale, false, load),
  }
}

/** The forms of a grid. */
export function makeForms(arena: Arena, grid: Grid, layouts: Layouts, velocity: Layout, pressure: Layout): Forms {
  const diffuse = grid.stretched ? arena.shared(stretchedModule, "diffusion") : arena.shared(stencilModule, "diffusion")
  const gradient = arena.shared(stencilModule, "gradient")
  const divergence = arena.shared(stencilModule, "divergence")
  const cells = makeSweep(arena, grid, "cells")
  const faces = makeSweep(arena, grid, "faces")
  const stencils = new Map<Form, Stencil>()
  const diffusions = new Map<Layout, Form>()

  function diffusion(layout: Layout, along: readonly number[]): Form {
    const lattices = layouts.get(own(layout))!
    const { address, planes, cost } = makeSweep(arena, grid, layout === velocity ? "faces" : "cells", along)
    const form = formOf(layout, layout, true, (field, scale, adding, load) => {
      for (const { component, back } of lattices) {
        const offset = 8 * component * grid.block
        diffuse(planes, cost, address, 8 * back, field.byteOffset + offset, scale, adding, load.byteOffset + offset)
      }
    })
    stencils.set(form, { kind: "diffusion", along })
    return form
  }

  for (const layout of layouts.keys()) {
    diffusions.set(layout, diffusion(layout, allAxes))
    stencils.set(layout.mass, { kind: "mass" })
  }

  function own(layout: Layout): Layout {
    if (layouts.has(layout)) return layout
    throw new CompositionError({
      message: `The layout "${layout.name}" is not of this staggered grid. Use space.velocity or space.pressure.`,
    })
  }

  function convection(layout: Layout, form: ConvectionForm, { backflow }: { backflow: boolean }): CarriedForm {
    const convect = grid.stretched
      ? arena.shared(stretchedModule, "convect")
      : arena.shared(convectionModule, "convect")
    const lattices = layouts.get(own(layout))!
    const { address, planes, cost } = layout === velocity ? faces : cells
    const open = makeOpenTerms(grid, lattices, form, backflow)
    const stencil: ConvectionStencil = { kind: "convection", form, backflow, open, carrier: undefined }

    const apply: Apply = (field, scale, adding, load) => {
      if (stencil.carrier === undefined) return void (adding || load.fill(0))
      const carrier = stencil.carrier.byteOffset
      for (const { component, back } of lattices) {
        const u = field.byteOffset + 8 * component * grid.block
        const out = load.byteOffset + 8 * component * grid.block
        convect(planes, 2 * cost, address, formCodes[form], carrier, 8 * back, u, scale, adding, out)
      }
      open.add(field, scale, load)
    }

    const carried = {
      ...formOf(layout, layout, false, apply),
      ignoresConstants: form === "advective" && open.layers.length === 0,
      carry(carrier: Vector): void {
        stencil.carrier = carrier
        open.carry(carrier)
        carried.revision++
      },
    }
    stencils.set(carried, stencil)
    return carried
  }

  return {
    gradient: formOf(velocity, pressure, false, (field, scale, adding, load) =>
      gradient(faces.planes, velocity.size, faces.address, field.byteOffset, scale, adding, load.byteOffset),
    ),
    divergence: formOf(pressure, velocity, false, (field, scale, adding, load) =>
      divergence(cells.planes, velocity.size, cells.address, field.byteOffset, scale, adding, load.byteOffset),
    ),
    toolkit: { diffusion: (layout) => diffusions.get(own(layout))!, convection },
    diffusionAlong: (layout, axes) =>
      diffusion(
        layout,
        allAxes.map((_, axis) => Number(axes.includes(axis))),
      ),
    stencilOf: (layout, form) => (form.row === layout ? stencils.get(form) : undefined),
  }
}
