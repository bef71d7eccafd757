import type { Arena, FusedUpdate } from "@leray/core"
import { diffusionOf, formCodes, type Stencil } from "./forms.ts"
import { edgesModule } from "./generated/edges.ts"
import { stretchedModule } from "./generated/stretched.ts"
import { updateModule } from "./generated/update.ts"
import { makeSweep, type Grid } from "./grid.ts"
import type { Lattice } from "./lattice.ts"
import { makeOpenTerms } from "./open-sides.ts"

/** A term of the momentum equation. It has no stencil if its form is not the grid's own. */
export interface FusedTerm {
  readonly stencil: Stencil | undefined
  readonly weight: number
}

function kernelFor(arena: Arena, { dimension, stretched }: Grid, form: number, sweep: number) {
  if (stretched) return arena.shared(stretchedModule, "update")
  if (dimension === 2) return arena.shared(updateModule, "update2")
  if (form !== formCodes.divergence) return arena.shared(updateModule, "update3")
  return arena.shared(edgesModule, "update", arena.kernels(edgesModule).workSize(sweep))
}

/** The one-pass update for any diffusion terms and at most one convection term. `out` must not be `u`. */
export function fuseTerms(
  arena: Arena,
  grid: Grid,
  lattices: readonly Lattice[],
  terms: readonly FusedTerm[],
): FusedUpdate | undefined {
  const others = terms.filter(({ stencil }) => stencil?.kind !== "diffusion")
  const convection = others[0]?.stencil?.kind === "convection" ? others[0].stencil : undefined
  if (others.length > (convection ? 1 : 0)) return undefined

  const viscosities = diffusionOf(
    terms.map((term) => term.stencil),
    terms.map((term) => term.weight),
  )
  const viscosity = Math.max(...viscosities.map(Math.abs))
  const along = viscosities.map((it) => it / (viscosity || 1))
  const weight = others[0]?.weight ?? 0
  const code = convection ? formCodes[convection.form] : 0
  // The form's own terms belong to its carrier, which need not be u.
  const open = convection && makeOpenTerms(grid, lattices, convection.form, convection.backflow)
  const { address, planes, cost } = makeSweep(arena, grid, "faces", along)
  const update = kernelFor(arena, grid, code, address)
  const work = 2 * grid.dimension * cost

  return (u, a, b, stored, keep, out) => {
    const [from, past, to] = [u.byteOffset, stored.byteOffset, out.byteOffset]
    update(planes, work, address, code, weight, viscosity, from, a, b, past, b !== 0, keep, to)
    open?.carry(u)
    open?.add(u, -a * weight, out)
    if (keep) open?.add(u, -weight, stored)
  }
}
