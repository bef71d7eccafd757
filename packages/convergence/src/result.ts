import type { Refinement } from "./study.ts"

/** One run of a series. */
export interface ConvergenceLevel {
  /** Of a box, the cells along each axis. Of a mesh, the one number of its cells. */
  readonly cells: readonly number[]
  /** h: the side of a square or cube with the volume of the mean cell. */
  readonly spacing: number
  /** The step. A steady scheme has none. */
  readonly dt: number | undefined
  readonly steps: number
}

/** How one field converges. */
export interface FieldConvergence {
  /** What the errors are measured from: the exact solution, the next finer level, or a reference scheme. */
  readonly against: "exact" | "self" | "reference"
  /** By level. In self-convergence the finest level has none. */
  readonly errors: readonly number[]
  /** Each error over hᵖ or δtᵖ, if an `expectedOrder` p is given. */
  readonly constants?: readonly number[] | undefined
  /** The order between each error and the next; null where one of them is round-off. */
  readonly orders: readonly (number | null)[]
  /** The fit over the three finest errors above round-off; null if there are not three. */
  readonly order: number | null
  /** The order counts only if it is `"asymptotic"`: the errors fall, at a rate that has settled. */
  readonly verdict: "asymptotic" | "not-asymptotic" | "too-few-levels" | "round-off"
  /** The errors against the exact solution, if there is one; also where they do not give the order. */
  readonly exactErrors?: readonly number[] | undefined
  /** The estimate of the error that this refinement does not lower: the grid's in time, and the step's in space. */
  readonly floor?: number | undefined
}

/** The outcome of a series of runs. */
export interface ConvergenceResult {
  readonly scheme: string
  readonly space: string
  readonly in: Refinement
  readonly norm: "rms" | "max"
  readonly relative: boolean
  /** The time at which the levels are compared; absent for a steady flow. */
  readonly time: number | undefined
  readonly levels: readonly ConvergenceLevel[]
  readonly velocity: FieldConvergence
  readonly pressure: FieldConvergence
  /** By name, if the flow has any. */
  readonly scalars?: Readonly<Record<string, FieldConvergence>>
  /** Set if only the scalars are solved for. The velocity and the pressure are then given, and their errors are 0. */
  readonly transport?: true
  /** What was done that the options did not ask for, and why. */
  readonly notes: readonly string[]
}
