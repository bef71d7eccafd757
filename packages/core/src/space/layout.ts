import type { Arena, Vector } from "@leray/kernels"
import type { Sampler } from "../flow/data.ts"
import type { Diagram } from "../run/diagram.ts"
import type { CanonicalOrder } from "./canonical.ts"

/** Sees one component of a field at one quadrature point. The weights of each component add up to the volume. */
export type Visitor = (x: number, y: number, z: number, component: number, value: number, weight: number) => void

/** The unknowns of a layout, packed without gaps. Solvers work on these, with the plain dot product. */
export interface Unknowns {
  readonly count: number
  /** The node that an unknown belongs to, if the space has nodes. */
  readonly nodeOf?: ((unknown: number) => number) | undefined
  /** Packs a load, so that `packedLoad · packedField = pair(load, field)` for a field with zero boundary data. */
  packLoad(load: Vector, packed: Vector): void
  /** Sets a field to these unknowns and zero boundary data. */
  unpackField(packed: Vector, field: Vector): void
}

/** The stream function of one velocity. It holds no arena memory. */
export interface StreamFunction {
  at(point: readonly number[]): number
  /** Its values at the places that the space's `geometry` names. */
  sample(): Float64Array
}

/** Reads a field. It holds no arena memory, so it also reads copies, after their run has ended. */
export interface FieldReader {
  readonly components: number
  /** The components at a point of the domain, interpolated to the space's order. */
  at(field: Float64Array, point: readonly number[]): number[]
  /** A faster `at` for many points of a field that will not change, where that takes some preparation. */
  prepare?(field: Float64Array): (point: readonly number[]) => number[]
  /** The values at the places that the space's `geometry` names, with the components of each place together. */
  sample(field: Float64Array): Float64Array
  /** ∂u_c/∂x_b at a point, at `c * dimension + b`. Without it, `at` is differenced. */
  gradient?(field: Float64Array, point: readonly number[]): number[]
  /** The same at the points of a mesh geometry, one after another. */
  sampleGradient?(field: Float64Array): Float64Array
  /** Sets up the stream function of a plane velocity on a mesh. On a grid, the fluxes of `at` are added up. */
  streamFunctions?(arena: Arena): (field: Float64Array) => StreamFunction
  /** Visits a quadrature that is accurate enough to measure the space's error. */
  visit(field: Float64Array, visitor: Visitor): void
  /** Pictures of how the space represents the field. `leray run` draws them. */
  diagrams?(field: Float64Array): Diagram[]
}

/**
 * How one kind of field is stored. Two kinds of vector have this layout:
 *
 * - A *field* holds its unknowns and its boundary data (fixed nodes, ghost cells). Forms act on all of it, so a
 *   linear combination of fields is a field, with the combined boundary data.
 * - A *load* is a right side, such as a form applied to a field. Only its entries at unknowns count; the others
 *   may hold any finite numbers.
 */
export interface Layout {
  readonly name: string
  /** The length of a vector. */
  readonly size: number
  /** The order in which checkpoints hold a vector. Without it they hold the vector as it is. */
  readonly canonical?: CanonicalOrder | undefined
  readonly unknowns: Unknowns
  readonly reader: FieldReader
  /** The L² product (u, v). */
  readonly mass: Form
  /** False if the boundary data is zero at all times. */
  readonly hasBoundaryData: boolean
  /** Whether the boundary data has been seen to read the time. A layout that does not tell is taken to. */
  readonly boundaryUsesTime?: (() => boolean) | undefined
  /** Whether no boundary condition fixes the field's level. A constant is then the same value in every entry. */
  readonly floating: boolean

  /**
   * Gives a field the boundary data of a time, and keeps its unknowns.
   * `shift` is a field whose tangential value next to each side is added to the tangential data there; only spaces
   * that provide `"wall-shift"` take it.
   */
  constrain(field: Vector, time: number, shift?: Vector): void
  /** Gives a field zero boundary data, and keeps its unknowns. */
  constrainToZero(field: Vector): void
  /** Sets a field, its boundary values too, to the interpolant of data. */
  interpolate(data: Sampler, time: number, field: Vector): void
  /** Sets a load to (data, v). */
  load(data: Sampler, time: number, load: Vector): void
  /** load += scale × what the sides give to the field's equation, such as a traction. Absent if they give nothing. */
  readonly addSideLoad?: ((time: number, scale: number, load: Vector) => void) | undefined
  /** The value of a load at a field, summed over the unknowns: ∫ f·v if the load is that of f. */
  pair(load: Vector, field: Vector): number
  /** ∫ a·b over the domain, for two fields. */
  inner(a: Vector, b: Vector): number
}

/** A linear map from fields of `column` to loads of `row`. */
export interface Form {
  readonly row: Layout
  readonly column: Layout
  /** Whether `pair(A u, v) = pair(A v, u)` for fields with zero boundary data. */
  readonly symmetric: boolean
  /** Whether A maps a constant to zero. */
  readonly ignoresConstants: boolean
  /** Whether A copies the unknowns, as the mass of a finite-difference space does. */
  readonly identity?: boolean
  /**
   * Whether A is a dense correction of the other forms of its system, as a projection is. Solvers are not shown it:
   * the system iterates on it, with their solution as the preconditioner.
   */
  readonly deferred?: boolean | undefined
  /** For a deferred A = −spread mass⁻¹ moment. With them, a system may solve for the projection as a further unknown. */
  readonly factors?: ProjectionFactors | undefined
  /** For a diagonal A: sets the unknowns of `field` to A⁻¹ load. The two may be the same vector. */
  readonly divide?: ((load: Vector, field: Vector) => void) | undefined
  /** For a symmetric A that maps more than the constants to zero. A system of this form alone leaves those out. */
  readonly nullSpace?: NullSpace | undefined
  /** Grows whenever the coefficients change, so that solvers know when to factor again. */
  readonly revision: number
  /** load += scale A field */
  add(field: Vector, scale: number, load: Vector): void
  /** load = scale A field */
  set(field: Vector, scale: number, load: Vector): void
}

/** The sparse factors of a projection's form. Forms with the same `projection` object share one projected field. */
interface ProjectionFactors {
  readonly spread: Form
  readonly moment: Form
  /** With `lumped`, the mass stands for the diagonal of its row sums. */
  readonly projection: { readonly mass: Form; readonly lumped: boolean }
}

/** The fields that a form maps to zero, such as the checkerboard pressures of Q1/P0. */
export interface NullSpace {
  readonly dimension: number
  /** A definite form whose solution, for a balanced load, is one of the singular form's. */
  readonly definite: Form
  /** Takes from a load the part that no field can produce. */
  balance(load: Vector): void
  /** Takes from a field its part in the null space. A constant stays, unless it lies in that space. */
  filter(field: Vector): void
}

/** A form that depends on a carrying velocity. */
export interface CarriedForm extends Form {
  /** Sets the carrying velocity, a field of the velocity layout. It must stay unchanged while the form is in use. */
  carry(velocity: Vector): void
  /** For a form A(w) on the velocity: u ↦ (∂A/∂w · u) w, which completes the derivative of A(w) w. */
  readonly derivative?: (() => CarriedForm) | undefined
}
