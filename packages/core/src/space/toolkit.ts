import type { Vector } from "@leray/kernels"
import type { Sampler } from "../flow/data.ts"
import type { AdaptiveBasis } from "./adaptive.ts"
import type { CarriedForm, Form, Layout } from "./layout.ts"
import type { NodalForms, NodalOptions } from "./nodal-forms.ts"
import type { QuadratureValues } from "./quadrature-values.ts"
import type { PressureEquation, PressureEquationOptions } from "./pressure-equation.ts"
import type { StaggeredGrid } from "./staggered.ts"
import type { WeakForms } from "./weak-forms.ts"

/** Three ways to write convection that agree when ∇·w = 0: (w·∇)u + s (∇·w) u, with s = 0, 1 and ½. */
export type ConvectionForm = "advective" | "divergence" | "skew"

/** The toolkit of a space whose functions are products of one function of x and one of y. */
export interface TensorProducts {
  /** (∂ₓ∂ᵧu, ∂ₓ∂ᵧv), which completes mass and diffusion to a product. Every call for one layout gives the same form. */
  cross(layout: Layout): Form
  /** Convection by differences of the values at the grid's nodes. */
  gridConvection(layout: Layout, form: ConvectionForm): CarriedForm
}

/** What operators and stabilizers build their forms from. */
export interface Toolkit {
  /** −Δ, or (∇u, ∇v), with the layout's boundary conditions. Every call for one layout gives the same form. */
  diffusion(layout: Layout): Form
  /**
   * Convection of a field by a carrying velocity w. With `backflow`, −½ min(w·n, 0) u is added on outflow sides,
   * which removes the energy that returning fluid would bring in (Braack and Mucha 2014).
   */
  convection(layout: Layout, form: ConvectionForm, options: { readonly backflow: boolean }): CarriedForm
  /** Sets the load of a force or a source, if that is not the layout's own `load`. */
  readonly load?: ((layout: Layout, data: Sampler, time: number, load: Vector) => void) | undefined
  /** Forms without a loop over cells. Spaces that provide `"nodal-integrals"` have them. */
  readonly nodal?: ((options: NodalOptions) => NodalForms) | undefined
  /** The active sets of a layout. Spaces that have them provide `"adaptive-basis"`. */
  readonly adaptive?: ((layout: Layout) => AdaptiveBasis) | undefined
  /** Spaces that have them provide `"tensor-products"`. */
  readonly tensorProducts?: TensorProducts | undefined
  /** The consistent pressure Poisson equation. Spaces that provide `"weak-forms"` have it. */
  readonly pressureEquation?: ((options: PressureEquationOptions) => PressureEquation) | undefined
  /** Fields at quadrature points. Spaces that provide `"continuous-velocity"` have them; every call gives the same. */
  readonly quadratureValues?: (() => QuadratureValues) | undefined
  /**
   * The layout of velocities that slip along every closed side. Its vectors are also those of the velocity. Spaces
   * that provide `"continuous-velocity"` have it.
   */
  readonly slidingVelocity?: (() => Layout) | undefined
  /** The arrays of the grid, for kernels of one's own. Spaces that have them provide `"staggered"`. */
  readonly staggered?: StaggeredGrid | undefined
  /** Any weak form. Spaces that have it provide `"weak-forms"`. */
  readonly weakForms?: WeakForms | undefined
}
