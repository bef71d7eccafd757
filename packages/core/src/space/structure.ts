// What a space can tell a solver about a weighted sum of forms, beyond how to apply it.

import type { SparseMatrix } from "@leray/linalg"

/** The sum as a sparse matrix over the packed unknowns. Its pattern is symmetric and never changes. */
export interface SparseStructure {
  readonly matrix: SparseMatrix
  /**
   * The number of components that share the matrix. Packed entry `width * i + c` is component c of row i, so a
   * system with equal, uncoupled components is factored once and solved for all of them together.
   */
  readonly width: number
  /** Fills in the values for these weights and the forms' current coefficients. */
  update(weights: readonly number[]): void
}

/** What a zero boundary condition fixes at one end of an axis. */
export type AxisEnd = "periodic" | "value" | "slope"

/** One axis of a block of unknowns on a uniform grid. */
export interface SeparableAxis {
  /** The number of unknowns along the axis. */
  readonly count: number
  /** The distance between neighbours in the vector, in entries. It is 1 on the first axis. */
  readonly stride: number
  readonly spacing: number
  /**
   * `"cell"`: each end lies half a spacing beyond the outermost unknown.
   * `"node"`: a `"value"` end lies one spacing beyond the outermost unknown, and a `"slope"` end lies on it.
   */
  readonly centring: "cell" | "node"
  readonly low: AxisEnd
  readonly high: AxisEnd
}

/** One component's unknowns, as they lie in a field or a load (not packed). */
export interface SeparableBlock {
  /** The index of the first unknown. */
  readonly offset: number
  readonly axes: readonly SeparableAxis[]
}

/** The sum as α u − β Δu on each block, where Δ is the sum of the three-point second differences. */
export interface SeparableStructure {
  readonly blocks: readonly SeparableBlock[]
  /** α is the dot product of these with the weights. */
  readonly identity: readonly number[]
  /** β is the dot product of these with the weights. */
  readonly diffusion: readonly number[]
}

/** The structures that a sum of forms has. Each is built when a solver asks for it. */
export interface Structures {
  readonly sparse?: (() => SparseStructure) | undefined
  readonly separable?: (() => SeparableStructure) | undefined
}
