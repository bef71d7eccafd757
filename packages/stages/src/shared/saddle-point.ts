// A u + G p = f, D u + C p = 0, for the stages that solve for velocity and pressure together.

import { firstThatFits, ifSmall } from "@leray/core"
import type { CoupledVectors, Form, Part, SolverPlugin, StageContext, Term, Vector } from "@leray/core"
import { lu } from "@leray/poisson-direct"
import { blockGmres, uzawa } from "@leray/poisson-krylov"
import { couplingWeight } from "./coupling.ts"

/** What a saddle point is made of, besides the space's G and D. */
export interface SaddlePointParts {
  /** What is solved for, for messages. */
  readonly name: string
  /** The forms that A is a weighted sum of. */
  readonly forms: readonly Form[]
  /** The present weight ν of diffusion in A. */
  diffusivity(): number
  /** The terms of C. */
  readonly continuity: readonly Term[]
  /** The terms between velocity and pressure, besides G and D. */
  readonly coupling?: readonly Term[] | undefined
  /** What the terms of momentum that act on the pressure are multiplied by. The default is 1. */
  readonly pressureShare?: (() => number) | undefined
  /** The right side of continuity. The default is zero. */
  readonly known?: (() => Vector) | undefined
  /** The default is the scheme's, for the slot `"coupled"`. */
  readonly solver?: SolverPlugin | undefined
}

/** Solves with these weights of A's forms and the load f. The fields bring boundary data and a first guess. */
export type SolveSaddlePoint = (weights: readonly number[], load: Vector, fields: CoupledVectors) => void

/** The default solver, for the `defaults` of a stage that solves a saddle point. */
export function defaultCoupledSolver(): Part {
  // Uzawa's iteration is for small systems that have no matrix.
  const small = ifSmall(firstThatFits(lu(), uzawa()), { in2d: 400_000, in3d: 30_000 })
  return { slot: "coupled", solver: firstThatFits(small, blockGmres()) }
}

/** Plans the solve. A direct solver factors again only when a weight or a form has changed. */
export function makeSaddlePoint(context: StageContext, parts: SaddlePointParts): SolveSaddlePoint {
  const { arena, space } = context
  const { name, diffusivity, continuity, coupling = [], known } = parts
  const terms = [...continuity, ...coupling]
  const forms = [...parts.forms, space.gradient, space.divergence, ...terms.map((term) => term.form)]
  const system = context.coupledSystem({ name, forms, diffusivity }, parts.solver)
  const zero = arena.vector(space.pressure.size)
  return (weights, load, fields) => {
    const share = parts.pressureShare?.() ?? 1
    const weightOf = (term: Term): number =>
      couplingWeight(context, term) * (term.form.row === space.velocity ? share : 1)
    const all = [...weights, share, 1, ...terms.map(weightOf)]
    system.solve(all, { velocity: load, pressure: known?.() ?? zero }, fields)
  }
}
