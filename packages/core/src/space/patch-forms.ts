import type { Vector } from "@leray/kernels"

/**
 * A layout's fields on the two levels of a refined mesh. A patch is a cell of the coarse level, and I is the nodal
 * interpolation onto that level.
 */
export interface PatchForms {
  /** |M|^(1/d) for each patch M, and the shortest edge of its cells. */
  readonly widths: Float64Array
  readonly shortest: Float64Array
  /** Replaces a field u by I u. */
  coarsen(field: Vector): void
  /** Sets ‖∇(u − I u)‖ / ‖∇u‖ in L² of each patch, for one component of a field. It is 0 where u is constant. */
  roughness(field: Vector, component: number, ratios: Float64Array): void
  /** load += scale Σ_M weight_M (∇u, ∇v)_M, for one component. */
  addDiffusion(field: Vector, component: number, weights: Float64Array, scale: number, load: Vector): void
}
