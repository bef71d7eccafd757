import type { Vector } from "@leray/kernels"
import type { Port } from "./state.ts"

/** A force that is not data, but whatever it takes to hold the velocity to a condition. It is declared state. */
export interface HoldingForce {
  /** load += scale × the force of the last substep */
  add(scale: number, load: Vector): void
}

/** The uniform force that holds a flow's `bulkVelocity`. */
export interface FlowRateDrive extends HoldingForce {
  /** Its components, per unit mass. */
  readonly force: Vector
  /** Gives the initial velocity the bulk velocity, and finds the force that keeps it. */
  start(velocity: Vector): void
}

/** The stage that holds the bulk velocity shares this through `State.shared`. */
export const drivePort: Port<FlowRateDrive> = { name: "flow-rate drive" }

/** The force that holds the velocity at a flow's `obstacles`. */
export interface ObstacleForce extends HoldingForce {
  /** The force of the fluid on one of them, divided by the density. */
  on(name: string, velocity: Vector, pressure: Vector): number[]
}

/** The stage that holds the obstacles shares this through `State.shared`. */
export const obstaclePort: Port<ObstacleForce> = { name: "obstacles" }
