// What a space can tell a solver about a weighted sum of forms, beyond how to apply it.

import type { Vector } from "@leray/kernels"
import type { SparseMatrix } from "@leray/linalg"
import type { CoupledVectors } from "../run/coupled.ts"
import type { StaggeredStructure } from "./staggered.ts"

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

/** How ranks share an axis. */
export interface AxisParts {
  /** Where each part starts, and where the last one ends. */
  readonly cuts: readonly number[]
  /** The part that this rank holds. */
  readonly own: number
  /** The rank of each part, among those that hold the same parts of the other axes as this one. */
  readonly ranks: readonly number[]
}

/** Unknowns that lie unevenly. Their second difference is the difference of two slopes, over the unknown's length. */
export interface UnevenPoints {
  /** The length that belongs to each unknown. That of one on an end lies on its inner side alone. */
  readonly lengths: Float64Array
  /** The distance of each unknown from the point before it, and then that of the point after the last. */
  readonly steps: Float64Array
}

/** One axis of a block of unknowns on a grid. */
export interface SeparableAxis {
  /** The number of unknowns along the axis. */
  readonly count: number
  /** The distance between neighbours in the vector, in entries. It is 1 on the first axis. */
  readonly stride: number
  /** NaN if the unknowns are `uneven`. */
  readonly spacing: number
  readonly uneven?: UnevenPoints | undefined
  /** Whether Δ leaves this axis out. */
  readonly idle?: boolean | undefined
  /**
   * `"cell"`: each end lies half a spacing beyond the outermost unknown.
   * `"node"`: a `"value"` end lies one spacing beyond the outermost unknown, and a `"slope"` end lies on it.
   */
  readonly centring: "cell" | "node"
  readonly low: AxisEnd
  readonly high: AxisEnd
  /** If ranks share the axis. `count` is still that of all of them. The first axis is never shared. */
  readonly parts?: AxisParts | undefined
}

/** One component's unknowns, as they lie in a field or a load (not packed). */
export interface SeparableBlock {
  /** The index of the first unknown that this rank holds. */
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

/** A matrix of the functions along one axis: for each row, its values by column. */
export type LineMatrix = readonly ReadonlyMap<number, number>[]

/** M = (φ, φ) and R = (φ′, φ′) along one axis. Their rows and columns are empty for functions that are fixed. */
export interface TensorAxis {
  readonly mass: LineMatrix
  readonly stiffness: LineMatrix
}

/** One component's array of coefficients, as it lies in a field or a load. x runs fastest. */
export interface TensorBlock {
  readonly offset: number
  readonly axes: readonly TensorAxis[]
}

/** The sum as α M⊗M + β (R⊗M + M⊗R) + γ R⊗R on each block of a 2D space. */
export interface TensorStructure {
  /** The sizes of each array along x and y, padded to multiples of 8. */
  readonly stride: number
  readonly rows: number
  readonly blocks: readonly TensorBlock[]
  /** α, β and γ are the dot products of these three with the weights. */
  readonly mass: readonly number[]
  readonly diffusion: readonly number[]
  readonly cross: readonly number[]
}

/** A sum A on the velocity, as the space solves it in a basis of solenoidal fields. */
export interface SolenoidalStructure {
  /** Solves A u + G p = load and D u = 0. The velocity brings its boundary data and a first guess. */
  solve(weights: readonly number[], load: Vector, fields: CoupledVectors): void
}

/** The structures that a sum of forms has. Each is built when a solver asks for it. */
export interface Structures {
  readonly sparse?: (() => SparseStructure) | undefined
  readonly separable?: (() => SeparableStructure) | undefined
  readonly staggered?: (() => StaggeredStructure) | undefined
  readonly tensor?: (() => TensorStructure) | undefined
  readonly solenoidal?: (() => SolenoidalStructure) | undefined
}
