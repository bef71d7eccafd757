import type { Vector } from "@leray/kernels"
import type { Term } from "../run/balance.ts"
import type { Geometry } from "./geometry.ts"
import type { ImmersedBoundary } from "./immersed.ts"
import type { Form, Layout } from "./layout.ts"
import type { Projectors } from "./projector.ts"
import type { ScalarLayout } from "./scalar-layout.ts"
import type { Structures } from "./structure.ts"
import type { Multiplier, Subspace } from "./subspace.ts"
import type { Toolkit } from "./toolkit.ts"

/** How fast a velocity field is. Both are NaN or infinite if the field is. */
export interface Speeds {
  /** The largest component. */
  speed: number
  /** The Courant number of a unit step: the largest Σ |uᵢ| / hᵢ, where hᵢ is the local distance between nodes. */
  courant: number
}

/** The scales that limit a time step. */
export interface GridScales {
  /** The smallest distance between nodes. */
  readonly spacing: number
  /** An upper bound of the eigenvalues of M⁻¹ times the diffusion form, of the velocity and of any scalar. */
  readonly diffusion: number
  /** The largest eigenvalue of M⁻¹ times convection, in units of `Speeds.courant`. */
  readonly convection: number
}

/**
 * One pass that does an explicit update, for a space whose mass is the identity. With r = −Σ weightₖ Aₖ u, where
 * convection is carried by u itself, it sets the unknowns of `out` to u + a r + b stored and then, if `keep`,
 * those of `stored` to r. If b is 0, `stored` is not read.
 */
export type FusedUpdate = (u: Vector, a: number, b: number, stored: Vector, keep: boolean, out: Vector) => void

/** The momentum equation at one moment. */
export interface Residual {
  /** M ∂u/∂t + Σ terms + G p − f. It is zero at the unknowns; the fixed entries hold what keeps them fixed. */
  readonly load: Vector
  readonly terms: readonly Term[]
}

/** Pressures besides the constants whose gradient is zero. */
export interface SpuriousPressures {
  /** Takes from a load of the continuity equation the part that no velocity can produce. */
  balance(load: Vector): void
  /** Sets their share of a pressure. */
  filter(field: Vector): void
}

/** A space, built for one flow. */
export interface Discretization {
  /** The domain's area or volume. */
  readonly volume: number
  readonly geometry: Geometry
  readonly scales: GridScales
  readonly toolkit: Toolkit

  readonly velocity: Layout
  /** Its boundary data is the given pressure; its diffusion form is the Poisson operator of a projection. */
  readonly pressure: Layout
  /** The layout of each scalar, by name, with its boundary data. A space that has them provides `"scalars"`. */
  readonly scalars?: Readonly<Record<string, ScalarLayout>> | undefined
  /** The flow's obstacles, if it has any. */
  readonly immersed?: ImmersedBoundary | undefined
  /** G: the load of ∇p. On outflow sides it includes the p n of the traction. */
  readonly gradient: Form
  /** D: the load of ∇·u. For fields with zero boundary data, pair(G p, u) = −pair(D u, p). */
  readonly divergence: Form
  /** Whether the Poisson operator equals −D M⁻¹ G, so that one solve leaves no divergence. */
  readonly exactProjection: boolean
  /** The space's own projections. `Stage.project()` and the initial stages use them in place of a Poisson solve. */
  readonly projectors?: Projectors | undefined
  /** For coupled solves. The default is the null space of the Poisson operator, if that has one. */
  readonly spuriousPressures?: SpuriousPressures | undefined
  /**
   * The subspace in which the momentum equation is solved, if that is not the whole of `velocity`. Stages get its
   * solution ũ embedded; ũ itself is the history `"predictor"`. A space that has one provides `"predictor-space"`.
   */
  readonly predictor?: Subspace | undefined
  /** What the projectors solve for, if `pressure` is output only. A space that has one provides `"multiplier"`. */
  readonly multiplier?: Multiplier | undefined
  /**
   * The c of ‖∇·v‖² ≤ c ‖∇v‖² for velocities that vanish on the sides. The default is 1; a non-conforming space has
   * the dimension. Rotational pressure updates divide ν by it, since their stability rests on this inequality.
   */
  readonly divergenceBound?: number | undefined

  /** What is known of a weighted sum of forms of this space, all from `layout` to `layout`. */
  structures(layout: Layout, forms: readonly Form[]): Structures
  /** The same for forms from one layout to another, such as G and D. The sparse pattern is then a rectangle. */
  offDiagonal?(row: Layout, column: Layout, forms: readonly Form[]): Structures
  /** The fused kernel for these terms of the momentum equation, if there is one. */
  fuse?(terms: readonly { readonly form: Form; readonly weight: number }[]): FusedUpdate | undefined

  /** Measures a velocity field in one pass. The result may be reused by the next call. */
  speeds(velocity: Vector): Readonly<Speeds>
  /** The largest divergence that the pressure space can see, in 1/time. */
  maxDivergence(velocity: Vector): number
  /** ∫ u·n over a side, outward. */
  flux(side: string, velocity: Vector): number
  /** The force of the fluid on a side, divided by the density. */
  force(side: string, velocity: Vector, pressure: Vector): number[]
  /** The same, more accurately, for a space whose forms and loads fill the fixed entries too. */
  forceFromResidual?(side: string, velocity: Vector, pressure: Vector, residual: Residual): number[]
}
