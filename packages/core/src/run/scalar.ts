import type { ScalarProblem } from "../flow/scalar-problem.ts"
import type { Balance } from "./balance.ts"
import type { History } from "./state.ts"

/** A scalar of the flow, as stages see it. A stage that advances every one of them provides `"scalar-advance"`. */
export interface CarriedScalar {
  readonly problem: ScalarProblem
  /** What a run reports. It has the layout that the space gives this scalar, and starts from the initial data. */
  readonly field: History
  /**
   * M dT/dt + Σ terms = source + reaction, with the terms that operators and stabilizers have built on that layout,
   * carried by the velocity. The reaction is taken at the extrapolated scalar or, inside a loop, at the last iterate.
   */
  readonly balance: Balance
}
