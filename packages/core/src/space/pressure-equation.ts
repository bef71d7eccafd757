// The consistent pressure Poisson equation, which has no second derivative of the velocity (Liu 2009, J. Comput. Phys.
// 228, 7250–7267). For all q that vanish on the open sides,
//
//     (∇p, ∇q) = (f − N(w, u), ∇q) + ν ∫ (∇×u)·(n × ∇q) − ∫ (a·n) q,    a = ∂u/∂t,
//
// with the integrals over the closed sides. On the open ones p is given, or follows from the traction.

import type { Vector } from "@leray/kernels"
import type { Form, Layout } from "./layout.ts"
import type { ConvectionForm } from "./toolkit.ts"

/** What a pressure equation is built for. */
export interface PressureEquationOptions {
  /** The degree of its continuous Lagrange element. The default is the space's pressure element, if continuous. */
  readonly degree?: 1 | 2 | undefined
  /** The form of N. Without one there is no convection. */
  readonly convection?: ConvectionForm | undefined
  /** Whether outflow sides have the traction ½ min(w·n, 0) u that goes with convection. */
  readonly backflow?: boolean | undefined
  /** The layout of the `velocity` and the `acceleration` below. The default is the space's velocity. */
  readonly velocity?: Layout | undefined
  /** The layout of the `carrier` and the `carried` field below. The default is the one above. */
  readonly convected?: Layout | undefined
}

/** The fields that a pressure is found from. */
export interface PressureSources {
  readonly time: number
  /** The u of the viscous terms. */
  readonly velocity: Vector
  /** The w and the u of N(w, u). */
  readonly carrier: Vector
  readonly carried: Vector
  readonly acceleration: Vector
  /** Whether (a, ∇q) takes the place of ∫ (a·n) q. If not, only the boundary data of the acceleration counts. */
  readonly inside: boolean
}

/** The parts of the equation. */
export interface PressureEquation {
  /** It is fixed on every open side. With the default element, its fields are also fields of the space's pressure. */
  readonly layout: Layout
  /** (∇p, ∇q) */
  readonly laplacian: Form
  /** Sets a load to the right side. */
  load(sources: PressureSources, load: Vector): void
  /**
   * Gives a field its values on the open sides, and keeps its unknowns. Where the traction t is given, they are the L²
   * projection of ν n·∂u/∂n − t·n onto the traces.
   */
  constrain(sources: PressureSources, field: Vector): void
}
