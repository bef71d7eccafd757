import type { Vector } from "@leray/kernels"
import type { CarriedForm, Form } from "../space/layout.ts"
import type { Speeds } from "../space/space.ts"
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
 * How an implicit term A(w) u is spread over the time levels. The time formula takes it as A(w) Σ implicit[j] uⱼ, with
 * one carrier w at the formula's time. A rule puts something else in that place:
 *
 * - `"lagged"`: A(uⁿ) uⁿ⁺¹, in every pass of a loop.
 * - `"self-carried"`: Σ implicit[j] A(uⱼ) uⱼ, as in the trapezoidal rule.
 * - `"step"`: A(w) Σ weights[j] uⱼ. Such a term belongs to the step and not to the equation, as that of a factorization
 *   does, so `Balance.rate` leaves it out.
 * - `"characteristics"`: Σ derivative[j] (ũⱼ − uⱼ) over the past levels, where ũⱼ is uⱼ carried to the new time. `past`
 *   plans Σ derivative[j] ũⱼ for a history, as `toolkit.quadratureValues` holds it. Only `Balance.rate` uses the form.
 */
export type TimeRule =
  | { readonly kind: "lagged" }
  | { readonly kind: "self-carried" }
  | { readonly kind: "step"; readonly weights: (formula: Weights) => readonly number[] }
  | { readonly kind: "characteristics"; readonly past: (history: History) => () => Vector }

/**
 * One term, weight A x, on the left of an equation. The form's row tells which: the momentum equation for the
 * velocity's layout, and the continuity equation D u + … = 0 for the pressure's. Its column tells
 * whether x is the velocity or the pressure.
 */
export interface Term {
  /** That of an explicit term is only ever applied, so it need not be linear. */
  readonly form: Form
  readonly weight: number
  readonly treatment: Treatment
  /** For a term that depends on the velocity: called with it before the form is used. */
  readonly carry?: ((velocity: Vector, time: number) => void) | undefined
  /** For an implicit term: its own rule in time. Without one it follows the time formula. */
  readonly rule?: TimeRule | undefined
  /** Whether `carry` ignores the velocity that it is given. Such a term of the momentum equation is never fused. */
  readonly prescribed?: boolean | undefined
  /** For an implicit term A(w) u that Newton's method linearizes, as A(w) u + J(w) (u − w): the form J. */
  readonly derivative?: CarriedForm | undefined
  /** For an implicit term weight (A x − b): the known load b, such as a lagged projection. It is added after `carry`. */
  readonly known?: Source | undefined
  /** For a term whose known load comes from stored state: publishes that from the new fields. It comes after `carry`. */
  readonly store?: (() => void) | undefined
  /** For a term with state of its own: called when the stages of a substep have run, before its fields become past. */
  readonly finish?: (() => void) | undefined
  /** A limit of the term's own on the automatic step, for the current fields. */
  readonly largestStep?: ((speeds: Speeds) => number) | undefined
  /** For an explicit term that is carried: whether it damps the waves that a time formula would let grow. */
  readonly upwind?: boolean | undefined
  /**
   * For an explicit term that the space's fused update does not know, so that it can follow that kernel. With
   * r = −weight (A u − b), it does out += a r and, if `stored` is given, stored += r.
   */
  readonly addToUpdate?: ((u: Vector, a: number, out: Vector, stored?: Vector) => void) | undefined
  /** The ν of a term −νΔu. Rotational updates and step limits read it. */
  readonly diffusivity?: number | undefined
}

const newLevel = [1]
const noLevel = [0]

/** The weights with which the form of an implicit term acts on the time levels, the new one first. */
export function levelWeights({ rule }: Pick<Term, "rule">, formula: Weights): readonly number[] {
  switch (rule?.kind) {
    case "lagged":
      return newLevel
    case "step":
      return rule.weights(formula)
    case "characteristics":
      return noLevel
    default:
      return formula.implicit
  }
}

/** Plans the past levels of a history as the terms carry them along characteristics, if one of them does. */
export function carriedPast(terms: readonly Term[], history: History): (() => Vector) | undefined {
  for (const { rule } of terms) if (rule?.kind === "characteristics") return rule.past(history)
  return undefined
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
