// Integrals whose coefficients change during a run, as those of stabilizers do.

import type { Vector } from "@leray/kernels"
import type { Sampler } from "../flow/data.ts"
import type { Form, Layout } from "./layout.ts"

/**
 * What is kept of an operand inside the integrals.
 *
 * - `"none"`: all of it. The groups are the cells.
 * - `"patch"`: what its L² projection onto the polynomials of one degree less than the velocity's leaves, in each
 *   patch. A patch is a cell of the mesh that this one refines, and the groups are the patches.
 * - `"nodal-filter"`: the operand of v − I v, where I interpolates on that coarser mesh. The groups are the patches.
 */
export type LocalFluctuation = "none" | "patch" | "nodal-filter"

/** A linear map from the fields of a layout to values at the quadrature points. */
export type PointOperand = { readonly layout: Layout } & (
  | { readonly take: "value" }
  /** Of a field with one component. */
  | { readonly take: "gradient" }
  | { readonly take: "divergence" }
  /** In axisymmetric flow axis 2 is the angle, along which a vector has the derivative (0, v_r/r). */
  | { readonly take: "derivative"; readonly axis: number }
  /** w·∇v − diffusivity Δv within each cell and, with `inertia`, σ v. */
  | { readonly take: "transport"; readonly diffusivity: number; readonly inertia?: boolean | undefined }
)

/** One number for each group of cells. Whoever changes the values raises the revision. */
export interface GroupWeights {
  readonly values: Vector
  readonly revision: number
  /** Whether all the values are the same, at all times. */
  readonly uniform?: boolean | undefined
}

/** Fields that are known only at the quadrature points of some forms. A vector holds them by point, then component. */
export interface ValuesAtPoints {
  /** The number of points. */
  readonly count: number
  /** values += scale × the operand of a field */
  add(operand: PointOperand, field: Vector, scale: number, values: Vector): void
  /** values += scale × data */
  addData(data: Sampler, time: number, scale: number, values: Vector): void
  /** Multiplies the values of each group by its weight. */
  weigh(weights: GroupWeights, values: Vector): void
  /** load += scale ∫ test(v) · values */
  addLoad(test: PointOperand, values: Vector, scale: number, load: Vector): void
  /**
   * Adds a copy of this velocity to w, from the next `carry` on, and takes the speeds at the points in place of the
   * nodes. It is for the fluctuation `"none"`.
   */
  setDrift(values: Vector): void
}

/** Forms that follow a carrying velocity w, a rate σ and their weights. Each is assembled when it is next used. */
export interface PointForms {
  /** Whether the groups are nodes, each with the edges that meet in it. A weight then multiplies the node's row. */
  readonly nodal?: boolean | undefined
  /** The degree of the velocity's element. */
  readonly degree: number
  /** The shortest and the longest edge of a cell, in each group. */
  readonly shortest: Float64Array
  readonly longest: Float64Array
  /** |K|^(1/d), for the mean area or volume of a cell in each group. Absent if the groups are not made of cells. */
  readonly widths?: Float64Array | undefined
  /** The largest ‖Δv‖²/‖∇v‖² of the velocity's functions in each group. Absent if second derivatives are left out. */
  readonly inverseConstants?: (() => Float64Array) | undefined
  /** The largest |w| at the nodes of each group. */
  readonly speeds: Float64Array
  /** The size of the mean of w over those nodes. */
  readonly meanSpeeds: Float64Array
  /** Absent if the integrals are not taken by quadrature. */
  readonly values?: ValuesAtPoints | undefined
  /** Sets w and σ, and tells whether either has changed. The velocity is copied. */
  carry(velocity: Vector, rate: number): boolean
  /** Σ_groups weight ∫ Σ test(v) · trial(u). All tests have one layout, and so have all trials. */
  form(pairs: readonly (readonly [test: PointOperand, trial: PointOperand])[], weights: GroupWeights): Form
  /** Gives the function that adds scale Σ_groups weight ∫ test(v) · data to a load. */
  source(test: PointOperand, weights: GroupWeights, data: Sampler): (time: number, scale: number, load: Vector) => void
}
