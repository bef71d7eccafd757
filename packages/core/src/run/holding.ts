import type { Vector } from "@leray/kernels"
import type { Port } from "./state.ts"

/** A force that is not data, but whatever it takes to hold the velocity to a condition. It is declared state. */
export interface HoldingForce {
  /** load += scale × the force of the last substep */
  add(scale: number, load: Vector): void
  /** Brings the initial velocity to the condition. It comes before the initial stages. */
  start(velocity: Vector): void
}

/** The uniform force that holds a flow's `bulkVelocity`. */
export interface FlowRateDrive extends HoldingForce {
  /** Its components, per unit mass. */
  readonly force: Vector
}

/** The stage that holds the bulk velocity shares this through `State.shared`. */
export const drivePort: Port<FlowRateDrive> = { name: "flow-rate drive" }
