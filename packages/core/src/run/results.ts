import type { Axis, Domain } from "../flow/domain.ts"
import type { Equations } from "../flow/flow.ts"
import type { Solid } from "../flow/obstacles.ts"
import type { Geometry } from "../space/geometry.ts"
import type { Diagram } from "./diagram.ts"

/** A copy of one field, in the user's units. It stays valid after its run. */
export interface Field<Value> {
  readonly components: number
  /** The time that the field belongs to. A pressure may lie between two velocity levels. */
  readonly time: number
  /** The values at the places that `Fields.geometry` names, with the components of each place together. */
  readonly values: Float64Array
  /** The value at a point of the domain, interpolated to the space's order. */
  at(point: readonly number[]): Value
  /** Computes the pictures of how its space represents it, if that has any. */
  readonly diagrams?: (() => Diagram[]) | undefined
}

/** The fields at one point. */
export interface PointValues {
  readonly velocity: number[]
  readonly pressure: number
  readonly scalars: Readonly<Record<string, number>>
}

/** Means over time and over the planes across an axis. Each list has one number for each plane. */
export interface Profile {
  readonly axis: Axis
  readonly coordinates: readonly number[]
  /** Of `u`, `v`, `w`, `pressure`, and the scalars by name. */
  readonly means: Readonly<Record<string, readonly number[]>>
  /** The means of products of fluctuations: each variance, the Reynolds stresses as `u'v'`, and fluxes as `v'T'`. */
  readonly covariances: Readonly<Record<string, readonly number[]>>
}

/** The means of the fields over a span of time. A `"transport"` flow has only those of its scalars. */
export interface Averages {
  readonly from: number
  readonly to: number
  readonly velocity?: Field<number[]> | undefined
  readonly pressure?: Field<number> | undefined
  readonly scalars: Readonly<Record<string, Field<number>>>
  readonly profile?: Profile | undefined
}

/** Copies of the fields at one moment. The caller owns them. */
export interface Fields {
  readonly time: number
  readonly domain: Domain
  readonly geometry: Geometry
  /** Under `"transport"` only the scalars are solved for: the velocity is the given one, and the pressure is zero. */
  readonly equations?: Equations | undefined
  readonly velocity: Field<number[]>
  /** Its mean is zero where no side fixes it. */
  readonly pressure: Field<number>
  /** By name. */
  readonly scalars: Readonly<Record<string, Field<number>>>
  /** Of two fluids: the inner one's share of the volume, from 0 to 1. */
  readonly fraction?: Field<number> | undefined
  /** The signed distance to the obstacles, if there are any. Its `values` are cut off two of the widest cells away. */
  readonly solid?: (Solid & { readonly values: Float64Array }) | undefined
  /** The running averages, once a simulation that asks for them has begun to take them. */
  readonly averages?: Averages | undefined
  /** ∇×u: a number in 2D, and a vector in 3D. */
  readonly vorticity: Field<number | number[]>
  /** In 2D, the ψ with u = ∂ψ/∂y and v = −∂ψ/∂x. It is zero at the lowest point of the domain, the leftmost of them. */
  readonly streamFunction: Field<number>
  /** The shear stress of the fluid on a side, as a vector, at the side's point that is nearest to the given one. */
  wallShear(side: string, point: readonly number[]): number[]
  /** The velocity, the pressure and the scalars at a point of the domain. */
  at(point: readonly number[]): PointValues
  /** The same at `count` evenly spaced points, from one end of a line to the other. */
  line(from: readonly number[], to: readonly number[], count: number): (PointValues & { readonly point: number[] })[]
}

/** As much of `Fields` as pictures need. */
export interface SampledFields extends Omit<
  Fields,
  "pressure" | "vorticity" | "streamFunction" | "wallShear" | "at" | "line"
> {
  /** Absent where it has not been computed. */
  readonly pressure?: Field<number> | undefined
  readonly vorticity?: Fields["vorticity"] | undefined
}

/** What a monitor reads: a number, a vector, or named readings. */
export type Reading = number | readonly number[] | { readonly [name: string]: Reading }

/** The outcome of a run. */
export interface Summary {
  /** The version of this shape. Keys may be added within a version; none goes, or changes its meaning. */
  readonly format: 1
  readonly status: "finished" | "steady" | "failed" | "interrupted"
  readonly scheme: string
  readonly space: string
  readonly steps: number
  readonly time: number
  /** The median step, without set-up and output. */
  readonly secondsPerStep: number
  /** Of the last velocity, in 1/time. */
  readonly maxDivergence: number
  /** Root mean squares at the end, of what has an exact solution: `velocity`, `pressure`, and scalars by name. */
  readonly errors?: Readonly<Record<string, number>>
  /** The last reading of each monitor. */
  readonly monitors: Readonly<Record<string, Reading>>
  /** The mean of each monitor over a span of time, if the simulation has `averages`. */
  readonly averages?: { readonly from: number; readonly to: number; readonly monitors: Summary["monitors"] } | undefined
  /** Why the results may mislead, if a part of the scheme says so. */
  readonly warnings?: readonly string[]
  /** Why the run failed. */
  readonly failure?: string
}
