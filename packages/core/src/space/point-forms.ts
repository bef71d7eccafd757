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
  | { readonly take: "derivative"; readonly axis: number }
  /** w·∇v − diffusivity Δv within each cell and, with `inertia`, σ v. */
  | { readonly take: "transport"; readonly diffusivity: number; readonly inertia?: boolean | undefined }
)

/** One number for each group of cells. Whoever changes the values raises the revision. */
export interface GroupWeights {
  readonly values: Vector
  readonly revision: number
}

/** Forms that follow a carrying velocity w, a rate σ and their weights. Each is assembled when it is next used. */
export interface PointForms {
  /** The degree of the velocity's element. */
  readonly degree: number
  /** The shortest and the longest edge of a cell, in each group. */
  readonly shortest: Float64Array
  readonly longest: Float64Array
  /** The largest |w| at the nodes of each group. */
  readonly speeds: Float64Array
  /** The mean of |w| over those nodes. */
  readonly meanSpeeds: Float64Array
  /** Sets w and σ, and tells whether either has changed. The velocity is copied. */
  carry(velocity: Vector, rate: number): boolean
  /** Σ_groups weight ∫ Σ test(v) · trial(u). All tests have one layout, and so have all trials. */
  form(pairs: readonly (readonly [test: PointOperand, trial: PointOperand])[], weights: GroupWeights): Form
  /** Gives the function that adds scale Σ_groups weight ∫ test(v) · data to a load. */
  source(test: PointOperand, weights: GroupWeights, data: Sampler): (time: number, scale: number, load: Vector) => void
}
