import type { Vector } from "@leray/kernels"
import type { Sampler } from "../flow/data.ts"

/** The straight paths that end at the quadrature points. */
export interface Paths {
  /** The time at which they end. */
  readonly end: number
  /** How long the field is carried along them. With 0 it is only evaluated. */
  readonly duration: number
  /** The most passes of w ← u(x − duration w), for a field that carries itself. */
  readonly iterations: number
  /** Each pass moves a foot by at most this share of the move before. */
  readonly contraction: number
  /** A velocity that is data, in place of the field's own. */
  readonly carrier?: Sampler | undefined
  /** The fluid's acceleration at the points, if it is known. It extends a path that came in through a side. */
  readonly acceleration?: Vector | undefined
}

/** Vector fields that are known only at the quadrature points of a space, and their loads. */
export interface QuadratureValues {
  /** The length of a vector that holds such a field. */
  readonly size: number
  /** values += scale × data */
  addData(data: Sampler, time: number, scale: number, values: Vector): void
  /** values += scale × a velocity field at the foot of each point's path. */
  addCarried(field: Vector, paths: Paths, scale: number, values: Vector): void
  /** load += scale (values, v), for the test functions of the velocity. */
  addLoad(values: Vector, scale: number, load: Vector): void
  /** load += scale (values, ∇q), for those of the pressure. */
  addGradientLoad(values: Vector, scale: number, load: Vector): void
}
