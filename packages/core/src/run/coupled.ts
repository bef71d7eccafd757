// Velocity and pressure as one system:
//
//     A u + G p = f,    D u + C p = g.
//
// It is a weighted sum of forms. The row and the column of each tell its block, and any block may have many.

import type { Vector } from "@leray/kernels"
import type { SparseMatrix } from "@leray/linalg"
import type { Form, Layout } from "../space/layout.ts"

/** Two fields, or the loads of their equations. */
export interface CoupledVectors {
  readonly velocity: Vector
  readonly pressure: Vector
}

/** The solver of the block A: the scheme's own for momentum, or for mass if that is all there is. */
export interface VelocityBlock {
  /** field = A⁻¹ load, with zero boundary data. With `roughly`, an iterative solver stops early. */
  solveHomogeneous(load: Vector, field: Vector, roughly?: boolean): void
  /** `field` brings boundary data and a first guess. */
  solve(load: Vector, field: Vector): void
}

/** A coupled system, as its solver sees it. */
export interface CoupledProblem {
  /** What is solved for, for messages. */
  readonly name: string
  /** The dimension of the domain. */
  readonly dimension: number
  readonly velocity: Layout
  readonly pressure: Layout
  /** Grows whenever a weight or a form's coefficients have changed. */
  readonly revision: number
  /** Whether a constant pressure solves the homogeneous system. */
  readonly singular: boolean
  /** load += scale (the block of this row and column) field */
  add(row: Layout, column: Layout, field: Vector, scale: number, load: Vector): void
  /** residuals = loads − the system applied to the fields */
  residual(loads: CoupledVectors, fields: CoupledVectors, residuals: CoupledVectors): void
  /** Takes from a load of the continuity equation what the space knows to be due to spurious pressure modes. */
  balance(load: Vector): void
  /** Sets up the solver of A. */
  velocityBlock(): VelocityBlock
  /**
   * Sets up an approximate inverse of the Schur complement C − D A⁻¹ G, from loads to fields. For A = αM + νK it is
   * α K_p⁻¹ + ν M_p⁻¹ (Cahouet and Chabard 1988), which is about as good on any grid.
   */
  schurInverse(): (load: Vector, field: Vector, roughly?: boolean) => void
  /** Sets up the space's own solver, if it has a solenoidal basis for A and continuity is plainly D u = 0. */
  readonly solenoidal?: (() => CoupledSolver) | undefined
  /** The whole system over the packed unknowns, those of the velocity first. `update` fills in its values. */
  readonly sparse?: (() => { readonly matrix: SparseMatrix; update(): void }) | undefined
}

/** A solver that has been set up for one coupled system. */
export interface CoupledSolver {
  /** The fields bring boundary data and a first guess, and get the solution. The loads are kept. */
  solve(loads: CoupledVectors, fields: CoupledVectors): void
  /** A faster solve for zero boundary data, good to about five digits. The fields need bring nothing. */
  readonly approximate?: ((loads: CoupledVectors, fields: CoupledVectors) => void) | undefined
  /** The iterations of the last solve. */
  readonly iterations?: number
}

/** A coupled system and its solver, as stages use them. A factorization lasts until the sum changes. */
export interface CoupledSystem {
  /**
   * The fields bring boundary data and a first guess, and get the solution. A pressure whose level is free gets the
   * mean zero. The loads are kept.
   */
  solve(weights: readonly number[], loads: CoupledVectors, fields: CoupledVectors): void
  /** The solver's `approximate`, with the weights of the last solve. */
  readonly approximate?: CoupledSolver["approximate"]
}

/** What a coupled system is made of. */
export interface CoupledParts {
  /** What is solved for, for messages. */
  readonly name: string
  /** The forms of all four blocks, the space's gradient and divergence among them. */
  readonly forms: readonly Form[]
  /** The present weight ν of diffusion in A, for preconditioners. */
  diffusivity(): number
}
