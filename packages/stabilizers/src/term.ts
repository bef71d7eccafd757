// What stabilizers are made of. A term is Σ_K weight_K (fluctuation of the operator, the operator on test functions)_K.

import { Input, InputError, type LocalFluctuation } from "@leray/core"

const plainOperators = ["pressure-gradient", "velocity-gradient", "divergence", "streamline", "material"] as const
const residuals = ["residual-adjoint", "residual-least-squares", "residual-material", "residual-streamline"] as const

/**
 * What a term controls, with w the carrying velocity.
 *
 * - `"pressure-gradient"` ∇p, `"velocity-gradient"` ∇u, `"divergence"` ∇·u and `"streamline"` w·∇u.
 * - `"material"`: the sum w·∇u + ∇p, as one field. It couples velocity and pressure.
 * - The residual ∂u/∂t + w·∇u − νΔu + ∇p − f, tested with w·∇v + νΔv + ∇q (`"residual-adjoint"`, as in ASGS), with its
 *   own operator (`"residual-least-squares"`), with w·∇v + ∇q (`"residual-material"`, as in SUPG/PSPG), or with w·∇v
 *   alone (`"residual-streamline"`, as in SUPG).
 */
export type StabilizedOperator = (typeof plainOperators)[number] | (typeof residuals)[number]

/** What a weight is worked out from. On patches, a "cell" is the extreme over the cells of a patch. */
export interface CellScales {
  /** The shortest edge of the cell, and the longest. */
  readonly size: number
  readonly longest: number
  /** |K|^(1/d), from the area or volume of the cell; on a patch, from the mean of its cells. */
  readonly width: number
  /** The largest ‖Δv‖²/‖∇v‖² of the element's functions in the cell. ASGS is coercive if τν times this is below 1. */
  readonly inverseConstant: number
  /** The largest speed at the cell's nodes, and the speed of their mean velocity. */
  readonly speed: number
  readonly meanSpeed: number
  /** The degree of the velocity's element. */
  readonly degree: number
  readonly viscosity: number
  /** Of the whole domain: the largest `size`, its largest speed and its largest extent. */
  readonly meshSize: number
  readonly topSpeed: number
  readonly length: number
}

/** A number for all cells, or a pure function. It is a viscosity for ∇u and ∇·u, and a time for the other operators. */
export type StabilizerWeight = number | ((cell: CellScales) => number)

/** I − Π, where Π is the L² projection onto the continuous elements, without boundary conditions. */
export interface GlobalProjection {
  /**
   * Which fields are projected: the new ones (`"implicit"`, the default), those of the last pass of a loop
   * (`"iterated"`), or those of the last step (`"lagged"`). Lagging costs an error of order τ δt. A `"stored"`
   * projection is the one that `Stage.storeProjections()` made last, with the carrier and the weights of that moment.
   */
  readonly timing?: "implicit" | "iterated" | "lagged" | "stored" | undefined
  /** The default is `"consistent"`. Lumping saves a solve, and is exact only for constants. */
  readonly mass?: "consistent" | "lumped" | undefined
  /**
   * Where τ stands: inside the projection's product (`"weighted"`, the default), outside it (`"plain"`, which is not
   * symmetric if τ varies), or as √τ on both sides (`"root"`, which is not exact for constants if τ varies).
   */
  readonly weighting?: "weighted" | "plain" | "root" | undefined
}

/** What becomes of the subscale ũ, which is −τ times the fluctuation. It is for terms whose weight τ is a time. */
export interface SubscaleModel {
  /**
   * - `"quasi-static"` (the default): it follows the fields at once, and has no state.
   * - `"dynamic"`: it obeys ∂ũ/∂t + ũ/τ = −fluctuation, by the scheme's time formula.
   * - `"explicit"`: the same with ũ/τ at level n, which is of first order and needs δt < 2τ.
   */
  readonly subscales?: "quasi-static" | "dynamic" | "explicit" | undefined
  /** What carries Navier–Stokes flow: the `"resolved"` velocity (the default), or u + ũ. */
  readonly advection?: "resolved" | "with-subscale" | undefined
}

/** One term of a stabilizer. */
export interface StabilizerTerm extends SubscaleModel {
  readonly operator: StabilizedOperator
  readonly weight: StabilizerWeight
  /** What is taken of the operator: all of it (`"none"`), its part within patches, or its orthogonal part. */
  readonly fluctuation: LocalFluctuation | GlobalProjection
}

/** Whether an operator is the whole residual. */
export const isResidual = (operator: StabilizedOperator): boolean => residuals.some((it) => it === operator)

/** The rule of a weight. */
export const weightRule: Input.Rule = Input.rule(
  "a finite number, 0 or more, or a function such as ({ size, speed }) => size * speed",
  (value) => typeof value === "function" || (Number.isFinite(value) && (value as number) >= 0),
)

/** The rules of a global projection's options. */
export const projectionRules: Input.Fields = {
  timing: Input.optional(Input.oneOf("implicit", "iterated", "lagged", "stored")),
  mass: Input.optional(Input.oneOf("consistent", "lumped")),
  weighting: Input.optional(Input.oneOf("weighted", "plain", "root")),
}

/** The rules of a subscale's options. */
export const subscaleRules = {
  subscales: Input.optional(Input.oneOf("quasi-static", "dynamic", "explicit")),
  advection: Input.optional(Input.oneOf("resolved", "with-subscale")),
} satisfies Input.Fields

/** Whether a term's subscale is kept at the quadrature points. */
export const isTracked = ({ subscales = "quasi-static", advection }: SubscaleModel): boolean =>
  subscales !== "quasi-static" || advection === "with-subscale"

/** Why a term cannot have its model of the subscale, if it cannot. */
export function subscaleProblem(term: StabilizerTerm): string | undefined {
  const { operator, fluctuation, subscales, advection } = term
  if (!isTracked(term)) return undefined
  if (operator === "divergence" || operator === "velocity-gradient") {
    return `the weight of "${operator}" is a viscosity, so it has no velocity subscale. Leave the subscale's options out.`
  }
  if (typeof fluctuation === "object" && fluctuation.weighting === "root") {
    return 'with the weighting "root", the steady flow of a tracked subscale would depend on the step. Use "weighted".'
  }
  if (isResidual(operator) && fluctuation !== "none") {
    return "the subscale of a residual is tracked only if it is whole. Use Stabilizer.asgs(), or a term without ∂u/∂t."
  }
  if (isResidual(operator) && subscales === "explicit") {
    return 'an explicit subscale of the whole residual would cancel the momentum equation. Use "dynamic".'
  }
  if (advection === "with-subscale" && (fluctuation === "patch" || fluctuation === "nodal-filter")) {
    return 'a subscale on patches cannot carry the flow. Use advection: "resolved", or a global projection.'
  }
  return undefined
}

const fluctuationRule = Input.rule(
  '"none", "patch", "nodal-filter", or a global projection such as { timing: "implicit" }',
  (value) => ["none", "patch", "nodal-filter"].includes(value as string) || (typeof value === "object" && !!value),
)

/** Throws an `InputError` unless this is a term. */
export function checkTerm(owner: string, term: StabilizerTerm): void {
  const operator = Input.oneOf(...plainOperators, ...residuals)
  Input.checkOptions(owner, { operator, weight: weightRule, fluctuation: fluctuationRule, ...subscaleRules }, term)
  const isGlobal = typeof term.fluctuation === "object"
  if (isGlobal) Input.checkOptions(`${owner}: fluctuation`, projectionRules, term.fluctuation)
  if (!isResidual(term.operator) || !(isGlobal || term.fluctuation === "nodal-filter")) return
  const message = `${owner}: a residual takes the fluctuation "none" or "patch". With another, use the operator "material".`
  throw new InputError({ message })
}
