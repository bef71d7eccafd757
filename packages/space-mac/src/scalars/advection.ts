// The advection of scalars by finite volumes. All its forms pass the same flux w T through a face, so they agree, and
// conserve the scalar, if the carrier is discretely solenoidal.

import { lazy } from "@leray/core"
import type { CarriedForm, ConvectionForm, Form, FusedUpdate, SpaceContext, StaggeredGrid, Vector } from "@leray/core"
import { scalarModule } from "../generated/scalar.ts"
import { makeSweep, type Grid } from "../grid.ts"
import type { GridScalar } from "./layout.ts"
import { makeOutflow } from "./outflow.ts"
import { makeTables } from "./tables.ts"
import { makeWiden } from "./widen.ts"

const divergenceShares: Readonly<Record<ConvectionForm, number>> = { advective: 0, skew: 0.5, divergence: 1 }

/** What an advection form is made of. */
export interface Advection {
  /** The s of w·∇T + s (∇·w) T. */
  readonly share: number
  /** Centred advection has it, and bounded advection does not. */
  readonly outflow: ReturnType<typeof makeOutflow> | undefined
  /** Absent until the form is first carried; it is zero until then. */
  carrier: Vector | undefined
}

/** The advection forms of a grid's scalars. */
export interface Advections {
  make(scalar: GridScalar, form: ConvectionForm, bounded: boolean): CarriedForm
  /** What a form is made of, if it is one of these. */
  find(form: Form): Advection | undefined
  /** The one-pass update for terms that are a scalar's diffusion, but for one of these forms. */
  fuse(diffusion: Form, terms: readonly { readonly form: Form; readonly weight: number }[]): FusedUpdate | undefined
}

/** Prepares the advection forms of a grid. */
export function makeAdvections({ arena, problem }: SpaceContext, grid: Grid, staggered: StaggeredGrid): Advections {
  const transport = arena.shared(scalarModule, "transport")
  const { address, planes, cost } = makeSweep(arena, grid, "cells")
  const block = staggered.padded(2)
  const tables = makeTables(arena, grid, block)
  const widen = lazy(() => makeWiden(arena, grid, block))
  const made = new Map<Form, Advection>()
  const rest = lazy(() => arena.vector(grid.dimension * grid.block))

  /** The update of `FusedUpdate`, from `base` in place of the field, for r = κΔT − weight × the advection. */
  function updateOf(advection: Advection | undefined, weight: number, diffusivity: number) {
    const isBounded = advection !== undefined && advection.outflow === undefined
    const work = (isBounded ? 8 : 2) * cost
    const share = advection?.share ?? 0
    return (base: Vector | undefined, ...[field, a, b, stored, keep, out]: Parameters<FusedUpdate>): void => {
      const carrier = advection?.carrier ?? rest()
      const wide = isBounded ? widen()(field) : 0
      const [own, w, first, past, to] = [
        field.byteOffset,
        carrier.byteOffset,
        base?.byteOffset ?? 0,
        stored.byteOffset,
        out.byteOffset,
      ]
      transport(planes, work, address, tables, own, wide, w, weight, share, diffusivity, first, a, b, past, keep, to)
      advection?.outflow?.(carrier, (entry, ghost, factor) => {
        const rate = weight * factor * (field[ghost] - field[entry])
        out[entry] += a * rate
        if (keep) stored[entry] += rate
      })
    }
  }

  function make(scalar: GridScalar, kind: ConvectionForm, bounded: boolean): CarriedForm {
    const outflow = bounded ? undefined : makeOutflow(problem, grid, scalar)
    const advection: Advection = { share: divergenceShares[kind], outflow, carrier: undefined }
    const update = updateOf(advection, 1, 0)
    const form: CarriedForm & { revision: number } = {
      row: scalar.layout,
      column: scalar.layout,
      symmetric: false,
      ignoresConstants: kind === "advective",
      revision: 0,
      add: (field, scale, load) => update(load, field, -scale, 0, load, false, load),
      set: (field, scale, load) => update(undefined, field, -scale, 0, load, false, load),
      carry(velocity) {
        advection.carrier = velocity
        form.revision++
      },
    }
    made.set(form, advection)
    return form
  }

  return {
    make,
    find: (form) => made.get(form),
    fuse(diffusion, terms) {
      const [other, ...more] = terms.filter(({ form }) => form !== diffusion)
      if (more.length > 0 || (other && !made.has(other.form))) return undefined
      const diffusivity = terms.reduce((sum, { form, weight }) => sum + (form === diffusion ? weight : 0), 0)
      const update = updateOf(other && made.get(other.form), other?.weight ?? 0, diffusivity)
      return (field, ...others) => update(field, field, ...others)
    },
  }
}
