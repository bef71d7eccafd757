import type { Vector } from "@leray/kernels"
import type { Form, Layout } from "../space/layout.ts"
import type { Structures } from "../space/structure.ts"

/** A x = b over the unknowns of a layout, with A = Σ weights[k] forms[k] and zero boundary data. */
export interface LinearProblem extends Structures {
  /** What is solved for, for messages: "the pressure equation". */
  readonly name: string
  /** The dimension of the domain, if there is one. */
  readonly dimension?: number | undefined
  readonly layout: Layout
  readonly forms: readonly Form[]
  /** The current weights. They are first set before the first solve. */
  readonly weights: readonly number[]
  /** Grows whenever the weights or a form's coefficients have changed. */
  readonly revision: number
  readonly symmetric: boolean
  /** Whether constants solve A x = 0. The solver then drops the mean of the packed load, and gives any solution. */
  readonly singular: boolean
  /** out = A x, on packed unknowns. */
  apply(x: Vector, out: Vector): void
}

/** A solver that has been set up for one problem. */
export interface LinearSolver {
  /**
   * Sets the unknowns of `field` to the solution; the caller repairs its other entries. The load is kept, unless it
   * is the same vector as `field`. An iterative solver may measure its residual against the larger of the packed
   * load's norm and `reference()`, if it still gains two digits. It throws a `SolverError` if it does not converge.
   */
  solve(load: Vector, field: Vector, reference?: () => number): void
  /** The iterations of the last solve, for an iterative solver. */
  readonly iterations?: number
}

/** The equations that a scheme names a solver for. */
export type SolverSlot = "poisson" | "momentum" | "scalar" | "mass" | "coupled"

/** A weighted sum of forms and its solver, as stages use them. A factorization lasts until the sum changes. */
export interface LinearSystem {
  /** `field` brings the boundary data and a first guess, and gets the solution. The load is kept. */
  solve(weights: readonly number[], load: Vector, field: Vector): void
  /**
   * `field` gets the solution with zero boundary data. The load is kept, unless it is the same vector. With `roughly`,
   * as for a preconditioner, an iterative solver may stop when it has gained two digits.
   */
  solveHomogeneous(weights: readonly number[], load: Vector, field: Vector, roughly?: boolean): void
}
