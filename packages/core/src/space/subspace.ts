// For spaces whose predictor and final velocity live in different spaces, and whose pressure is output only.

import type { Vector } from "@leray/kernels"
import type { Form, Layout } from "./layout.ts"

/** A subspace of the velocities, with the embedding I. */
export interface Subspace {
  /** It has the boundary conditions of the velocity. */
  readonly layout: Layout
  /** velocity = I field */
  embed(field: Vector, velocity: Vector): void
  /** restricted = Iᵀ load. It reads the load at the velocity's fixed entries too. */
  restrict(load: Vector, restricted: Vector): void
  /** Iᵀ A I, for a form A of the velocity. It follows the coefficients of A. Equal arguments give the same form. */
  form(form: Form): Form
}

/** The multiplier of the constraint ∇·u = 0, where that is not the pressure which is reported. */
export interface Multiplier {
  /** It has no boundary data. */
  readonly layout: Layout
  /** The load of its gradient, on the velocity. */
  readonly gradient: Form
  /** The load of ∇·u, on the multiplier. */
  readonly divergence: Form
}
