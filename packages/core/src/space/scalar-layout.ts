import type { Vector } from "@leray/kernels"
import type { CarriedForm, Form, Layout } from "./layout.ts"
import type { FusedUpdate } from "./space.ts"
import type { ConvectionForm } from "./toolkit.ts"

/** A rate that depends on a scalar's value and on the place. */
export type PointLaw = (value: number, x: number, y: number, z: number) => number

/** An advection of one scalar that makes no new extremes, with the means to hold a whole step to that. */
export interface BoundedAdvection {
  /** It is not linear. A step of forward Euler keeps the bounds up to a Courant number of ½. */
  readonly form: CarriedForm
  /** The least and the largest of a field's unknowns. */
  inside(field: Vector): readonly [number, number]
  /** The same of its given values on the sides: ∞ and −∞, if there are none. */
  onSides(field: Vector): readonly [number, number]
  /** Moves the unknowns into a range, and keeps their integral. If that cannot be done, it leaves them alone. */
  confine(field: Vector, low: number, high: number): void
}

/**
 * The layout of a scalar. Its boundary data hold the given values. A given flux is in them too, or in its side load.
 * Without `map` and `addAlong`, reactions and buoyancy go through `reader.at`, which is correct and slow.
 */
export interface ScalarLayout extends Layout {
  /** Sets a field to the interpolant of law(T). */
  map?(field: Vector, law: PointLaw, out: Vector): void
  /** Adds the interpolant of direction × (T − reference) to a field of the velocity. */
  addAlong?(direction: readonly number[], field: Vector, reference: number, velocity: Vector): void
  /** Makes a bounded advection. Spaces that have one provide `"bounded-advection"`. */
  bounded?(form: ConvectionForm): BoundedAdvection
  /** The fused kernel for these terms of its equation, if there is one. Each form has been carried when it runs. */
  fuse?(terms: readonly { readonly form: Form; readonly weight: number }[]): FusedUpdate | undefined
  /** The diffusive flux −∫ κ ∂T/∂n through a side, outward. */
  flux?(side: string, field: Vector, time: number): number
  /**
   * The same, for a space whose forms fill the fixed entries too. `residual` gives the load M ∂T/∂t + Σ terms − source,
   * whose fixed entries hold what keeps them fixed.
   */
  fluxFromResidual?(side: string, field: Vector, time: number, residual: () => Vector): number
}
