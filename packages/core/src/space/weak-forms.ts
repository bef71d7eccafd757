import type { Form, Layout } from "./layout.ts"
import type { PatchForms } from "./patch-forms.ts"
import type { LocalFluctuation, PointForms } from "./point-forms.ts"

/**
 * What is taken of a test or trial function inside an integral. `"strain"` is ½(∇v + ∇vᵀ), and `"curl"` has one
 * component in 2D. Two need `sides`: `"normal"` is v·n, and `"normal-gradient"` is the vector Σᵢ nᵢ ∇vᵢ.
 */
export type Operand = "value" | "gradient" | "divergence" | "strain" | "curl" | "normal" | "normal-gradient"

/** One integral, Σ_K weight_K ∫_K test(v) · trial(u). Both operands must have the same number of components. */
export interface Integral {
  readonly test: Operand
  readonly trial: Operand
  /** One number, or one for each cell. The default is 1. */
  readonly weight?: number | Float64Array | undefined
  /** The sides to integrate over, in place of the cells. A facet has the weight of its cell. */
  readonly sides?: readonly string[] | undefined
}

/** The toolkit of finite element spaces. */
export interface WeakForms {
  /** The diameter of each cell. */
  readonly cellSizes: Float64Array
  /** A sum of integrals, for test functions of `row` and trial functions of `column`. */
  form(row: Layout, column: Layout, integrals: readonly Integral[]): Form
  /**
   * Completes a viscous form of the velocity, whose integrals leave the traction ∂u/∂n + `transposed` ∇uᵀn on a side.
   * It gains the terms of friction and curvature with which slip and pressure sides mean what they always do.
   */
  withSides(form: Form, transposed: number): Form
  /**
   * Either mass matrix of a layout, whichever the space itself uses. Every call with the same arguments gives the same
   * form. The lumped one is diagonal; spaces that have it provide `"lumping"`.
   */
  mass(layout: Layout, kind: "consistent" | "lumped"): Form
  /** The algebraic Poisson operator −D M_L⁻¹ G, with the velocity's lumped mass. It needs `"lumping"`. */
  lumpedPoisson(): Form
  /** New integrals whose coefficients change during a run. Those on patches need a domain without a `patchProblem`. */
  atPoints(fluctuation: LocalFluctuation): PointForms
  /** A continuous layout on the two levels of a domain without a `patchProblem`. Every call gives the same. */
  onPatches(layout: Layout): PatchForms
  /** The same elements with no boundary condition, as a projection needs them. Every call gives the same layout. */
  unconstrained(layout: Layout): Layout
}
