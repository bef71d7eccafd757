// What the stages of a step hand to each other. A stage of your own can give or take the same.

import type { History, Port, Vector } from "@leray/core"

/** What a predictor has made. */
export interface Prediction {
  /** Its `next` holds the tentative velocity ũ. */
  readonly field: History
  /** The pressure p* that the predictor used; absent if it used none. */
  readonly pressure: (() => Vector) | undefined
  /** The velocity u* that an explicit predictor put into its terms. Stabilizers and rotational updates take it for ũ. */
  readonly lagged?: (() => Vector) | undefined
}

/** What the pressure solve has made. */
export interface Increment {
  /** Its `next` holds φ. */
  readonly field: History
  /** The load of −(∇·ũ)/τ, with τ = 1 / `clock.weights.derivative[0]`. After an explicit predictor, of u*. */
  readonly source: () => Vector
  /** The same with all that stabilizers add to continuity, at the pressure p* + φ. It is absent if they add nothing. */
  readonly stabilizedSource?: (() => Vector) | undefined
  /** Whether its operator is −D M⁻¹ G, even if the space's own is not. */
  readonly exact?: boolean | undefined
}

/** What a predictor that keeps a pressure gradient has used and made. */
export interface StoredGradient {
  /** Its levels are loads of the velocity. */
  readonly field: History
  /** The gradient that the predictor used. */
  readonly known: () => Vector
  /** A copy of ũ, which outlasts the projection. */
  readonly tentative: () => Vector
}

/** The ports of the built-in stages. */
export const Ports = {
  /** Comes with the capability `"prediction"`. */
  prediction: { name: "prediction" } as Port<Prediction>,
  /** Comes with the capability `"increment"`. */
  increment: { name: "increment" } as Port<Increment>,
  /** Comes with the capability `"gradient-prediction"`. */
  gradient: { name: "gradient" } as Port<StoredGradient>,
  /** The number by which the predictor has multiplied its pressure, if it has. */
  pressureFactor: { name: "pressure factor" } as Port<() => number>,
  /** A field whose tangential values the next predictor adds to the wall data. */
  wallShift: { name: "wall shift" } as Port<() => Vector>,
}
