import type { Vector } from "@leray/kernels"
import type { Layout } from "./layout.ts"

/** A rate that depends on a scalar's value and on the place. */
export type PointLaw = (value: number, x: number, y: number, z: number) => number

/**
 * The layout of a scalar. Its boundary data are the given values, and its side load is minus the given outward flux.
 * Without `map` and `addAlong`, reactions and buoyancy go through `reader.at`, which is correct and slow.
 */
export interface ScalarLayout extends Layout {
  /** Sets a field to the interpolant of law(T). */
  map?(field: Vector, law: PointLaw, out: Vector): void
  /** Adds the interpolant of direction × (T − reference) to a field of the velocity. */
  addAlong?(direction: readonly number[], field: Vector, reference: number, velocity: Vector): void
  /**
   * The diffusive flux −∫ κ ∂T/∂n through a side, outward. `residual` gives the load M ∂T/∂t + Σ terms − source,
   * whose fixed entries hold what keeps them fixed.
   */
  flux?(side: string, field: Vector, time: number, residual: () => Vector): number
}
