import type { Vector } from "@leray/kernels"
import type { Port } from "./state.ts"

/** What `Monitor.innerFluid` reads. In 2D the volume is an area, and the area a length. */
export type InnerFluidReading = {
  readonly volume: number
  /** Along a periodic axis, a drop that lies across the ends counts as one piece. */
  readonly centroid: readonly number[]
  /** The mean over the inner fluid. */
  readonly velocity: readonly number[]
  /** Of the interface, without the sides that the inner fluid wets. */
  readonly area: number
  /** The area of a circle or a sphere of that volume, over that of the interface; 0 if there is none. */
  readonly circularity: number
}

/** The inner of two fluids, as monitors and output see it. */
export interface InnerFluid {
  /** Its share of each cell, in the pressure's layout. The vector is reused. */
  fraction(): Vector
  measure(velocity: Vector): InnerFluidReading
}

/** The part that places the interface shares this through `State.shared`. */
export const innerFluidPort: Port<InnerFluid> = { name: "inner fluid" }
