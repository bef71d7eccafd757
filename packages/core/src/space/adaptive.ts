import type { Vector } from "@leray/kernels"

/** The operator mass u − diffusion Δu. */
export interface HelmholtzWeights {
  readonly mass: number
  readonly diffusion: number
}

/** A right side to sample on the whole grid. It is given the field's newest value at each place. */
export interface Survey {
  readonly right: (value: number, x: number, y: number, z: number) => number
  readonly operator: HelmholtzWeights
}

/** The points at which an active set needs a right side. Its arrays are reused, and may be longer than `count`. */
export interface Collocation {
  readonly count: number
  /** The coordinates of the points, by axis. */
  readonly coordinates: readonly Float64Array[]
  /** Work space with an entry for each point. Equal indices give the same array. */
  scratch(index: number): Float64Array
  /** values = Σ weights[k] fields[k], at the points; and its derivatives by axis, if `gradient` is given. */
  evaluate(
    weights: readonly number[],
    fields: readonly Vector[],
    values: Float64Array,
    gradient?: readonly Float64Array[],
  ): void
  /** Sets the active coefficients of `field` to the solution for a right side at the points, which it overwrites. */
  solve(operator: HelmholtzWeights, right: Float64Array, field: Vector): void
}

/** How large an active set is. */
export type ActiveCounts = {
  /** The coefficients that a step computes. */
  readonly active: number
  /** Those of them that were above the threshold when the set was chosen. */
  readonly significant: number
  /** The points at which a step evaluates the right side. */
  readonly points: number
}

/**
 * The toolkit of a layout whose fields are zero outside an active set of coefficients. The set lies in a vector of
 * `setLength` numbers that the stage declares in `State`; all zeros stand for the whole basis.
 */
export interface AdaptiveBasis {
  readonly setLength: number
  /**
   * Keeps what is significant in `fields[0]`, adds its neighbours, and clears the rest in all the fields. A `survey`
   * also keeps what would be significant in the solution for its right side.
   */
  adapt(set: Vector, fields: readonly Vector[], survey?: Survey): void
  /** Prepares the points of a set. The result is valid until the next call. */
  collocate(set: Vector, options: { readonly gradient: boolean }): Collocation
  /** The sizes of the set that was adapted last. */
  counts(): ActiveCounts
}
