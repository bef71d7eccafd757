/**
 * One application of a time formula to M du/dt + A u + E(u) + G p = f, where A holds the implicit terms and E the
 * explicit ones. Index j is the level n + 1 − j, so 0 is the new one:
 *
 *     M Σ derivative[j] uⱼ + A Σ implicit[j] uⱼ + Σ extrapolation[j] E(uⱼ) + G p = f(time).
 */
export interface Weights {
  /** In 1/time. */
  readonly derivative: readonly number[]
  readonly implicit: readonly number[]
  /** The first is always 0. */
  readonly extrapolation: readonly number[]
  /** Where the equation holds, and so where the force is taken and the pressure belongs: tⁿ + position δt. */
  readonly position: number
}

/** Where a formula is stable when its terms are explicit. */
export interface StabilityRegion {
  /** The largest δt λ for du/dt = −λu. */
  readonly decay: number
  /** The largest δt ω to use for du/dt = iωu. */
  readonly oscillation: number
  /** For a formula that lets an undamped oscillation grow: the factor per step is 1 + constant (δt ω)^power. */
  readonly growth?: { readonly constant: number; readonly power: number } | undefined
}

/** A time formula. A multistep formula makes one substep per step; a Runge–Kutta formula makes one per stage. */
export interface TimeFormula {
  /** The order of accuracy, with every term implicit or extrapolated; for a Runge–Kutta formula, extrapolated. */
  readonly order: number
  /** The number of past levels that the derivative and the implicit terms reach. */
  readonly levels: number
  /** The number of past levels that the extrapolation reaches. */
  readonly extrapolationLevels: number
  /** Whether the extrapolation is the formula's own rule for explicit terms. If not, they are taken at level n. */
  readonly explicitRule: boolean
  /** Whether the force is one of the explicit terms, as in a Runge–Kutta formula. */
  readonly explicitForce?: boolean | undefined
  /** Whether the force and the pressure are weighted over the levels as the implicit terms are. pⁿ⁺¹ is then at tⁿ⁺¹. */
  readonly averaged?: boolean | undefined
  /** Whether the force is its mean over the step, and not its value at the formula's time. */
  readonly meanForce?: boolean | undefined
  /** Whether the formula holds only for a constant step. */
  readonly constantStep?: boolean | undefined
  /** Whether it has no time derivative. A step is then one iteration, and the time stays at 0. */
  readonly steady?: boolean | undefined
  /** The region of the extrapolation. */
  readonly stability: StabilityRegion
  /** The sizes of the substeps of a step, as fractions that add up to 1. Steps count from 0. The default is [1]. */
  substeps?(step: number): readonly number[]
  /**
   * The weights of a substep. `sizes` holds its own size and then the sizes before it, as far as the levels reach;
   * it is shorter at the start of a run.
   */
  weights(sizes: readonly number[], substep: number): Weights
}

/** Where the run stands. The values change before each substep. */
export interface Clock {
  readonly formula: TimeFormula
  /** The number of finished steps. */
  readonly steps: number
  /** Grows by one with every substep. */
  readonly tick: number
  /** tⁿ. Between steps it is the current time. */
  readonly start: number
  /** tⁿ⁺¹. Between steps it is the current time. */
  readonly end: number
  /** The time at which the equation holds. Between steps it is the current time. */
  readonly time: number
  /** The size of the substep. Before the first one it is the step that is expected. */
  readonly size: number
  /** Whether this substep ends its step. */
  readonly last: boolean
  readonly weights: Weights
}
