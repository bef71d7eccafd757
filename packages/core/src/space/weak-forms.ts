import type { Form, Layout } from "./layout.ts"

/** What is taken of a test or trial function inside an integral. `"normal"` is v·n, and needs `sides`. */
export type Operand = "value" | "gradient" | "divergence" | "normal"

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
}
