import type { Inverse } from "@leray/linalg"

/** One solve, as a series of attempts with different preconditioners. Each goes on from the best result so far. */
export interface Attempts {
  /** The iterations that the solve has taken. */
  readonly iterations: number
  /** The iterations that it may still take. */
  readonly left: number
  /** Iterates at most `budget` times, and says whether the solve has converged. */
  run(inverse: Inverse | undefined, budget: number): boolean
}

/** Chooses the preconditioners for a solve, and says whether it has converged. */
export type Strategy = (attempts: Attempts) => boolean
