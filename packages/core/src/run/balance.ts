import type { Vector } from "@leray/kernels"
import type { CarriedForm, Form } from "../space/layout.ts"
import type { History } from "./state.ts"
import type { Weights } from "./time.ts"

/**
 * When a term is evaluated.
 *
 * - `"implicit"`: at the new level. A carried term is linearized about the extrapolated velocity or, inside a loop,
 *   about the last iterate.
 * - `"extrapolated"`: from its values at past levels, to the order of the time formula.
 * - `"explicit"`: by the formula's own explicit rule. A formula without one takes it at level n, to first order.
 */
export type Treatment = "implicit" | "extrapolated" | "explicit"

/**
 * One term, weight A x, on the left of an equation. The form's row tells which: the momentum equation for the
 * velocity's layout, and the continuity equation D u + … = 0 for the pressure's. Its column tells
 * whether x is the velocity or the pressure.
 */
export interface Term {
  readonly form: Form
  readonly weight: number
  readonly treatment: Treatment
  /** For a term that depends on the velocity: called with it before the form is used. */
  readonly carry?: ((velocity: Vector, time: number) => void) | undefined
  /** For an implicit term: whether it is A(uⁿ) uⁿ⁺¹, whatever the formula's weights are, and in every pass of a loop. */
  readonly lagged?: boolean | undefined
  /** For an implicit term: whether each level is carried by itself, as in θ A(uⁿ⁺¹) uⁿ⁺¹ + (1 − θ) A(uⁿ) uⁿ. */
  readonly byLevel?: boolean | undefined
  /** Whether `carry` ignores the velocity that it is given. Such a term is never fused. */
  readonly prescribed?: boolean | undefined
  /** For an implicit term A(w) u that Newton's method linearizes, as A(w) u + J(w) (u − w): the form J. */
  readonly derivative?: CarriedForm | undefined
  /**
   * For an implicit term that belongs to the step and not to the equation, as that of a factorization does: its
   * weights of the time levels, in place of the formula's. `Balance.rate` leaves such a term out.
   */
  readonly levels?: ((weights: Weights) => readonly number[]) | undefined
  /**
   * For convection that is taken along characteristics. It plans Σ derivative[j] ũⱼ over a history's past levels, each
   * carried to the new time, as `toolkit.quadratureValues` holds it. The step takes it in place of the term and of those
   * levels, so the term is in no system; only `Balance.rate` uses its form. Its treatment is `"implicit"`.
   */
  readonly carriedPast?: ((history: History) => () => Vector) | undefined
  /** For an implicit term weight (A x − b): the known load b, such as a lagged projection. It is added after `carry`. */
  readonly known?: Source | undefined
  /** The ν of a term −νΔu. Rotational updates and step limits read it. */
  readonly diffusivity?: number | undefined
}

/** Adds `scale` times a known load, such as −G p, to `load`. */
export type Source = (scale: number, load: Vector) => void

/** The time formula applied to a balance, for the field of one history. All of it refers to the current substep. */
export interface DiscreteBalance {
  /** Writes the new level into the history's `next`, with the boundary data of tⁿ⁺¹ moved by `shift`. */
  advance(source?: Source, shift?: Vector): void
  /** load = the right side of the implicit system, without any pressure. It also linearizes the implicit terms. */
  load(load: Vector): void
  /** Solves the implicit system as `load` last linearized it. `field` brings boundary data and a first guess. */
  solve(load: Vector, field: Vector): void
  /** The same for zero boundary data. */
  solveHomogeneous(load: Vector, field: Vector): void
}

/** The implicit system of a substep, for a stage that solves it together with other equations. */
export interface ImplicitSystem {
  /** The mass comes first. */
  readonly forms: readonly Form[]
  /** Their weights, as `load` last linearized the system. */
  weights(): number[]
  /** As in `DiscreteBalance`. Newton's derivatives are multiplied by `newton`, so 0 gives Picard's linearization. */
  load(load: Vector, newton?: number): void
}

/** M du/dt + Σ terms = f. */
export interface Balance {
  readonly terms: readonly Term[]
  /** Applies the time formula to a history. Explicit terms and carriers always read the reported field. */
  on(history: History): DiscreteBalance
  /** The same, without a solver, and without the terms that act on the pressure. */
  implicitSystem(history: History): ImplicitSystem
  /** load = f − Σ terms, all taken at one field and time. */
  rate(field: Vector, time: number, load: Vector): void
  /** load = the force less the explicit and extrapolated terms, as the formula weights them in this substep. */
  explicitLoad(load: Vector): void
  /** The diffusivity of the implicit terms, times the formula's weight of the new level. */
  implicitDiffusivity(): number
}
