// What the θ-methods of Codina 2001 and of Codina and Blasco 2000 share: their options, stages and claims.

import { Input } from "@leray/core"
import { Scheme, type Claims } from "@leray/pipeline"
import { Stage, type RepeatOptions } from "@leray/stages"

/** The options of the θ-methods of Codina and Blasco. */
export interface ThetaSchemeOptions {
  /** The weight θ of the new level, from ½ to 1. */
  readonly theta?: number | undefined
  /** How long Picard's iteration on the convection runs. The default is `{ tolerance: 1e-6 }`. */
  readonly picard?: RepeatOptions | undefined
}

/** The options of their fractional steps. */
export interface FractionalOptions extends ThetaSchemeOptions {
  /** Whether the predictor has the last pressure, which is γ = 1 in the papers. */
  readonly incremental?: boolean | undefined
}

/** The rules of `ThetaSchemeOptions`. */
export const thetaRules: Input.Fields = {
  theta: Input.optional(Input.between(0.5, 1)),
  picard: Input.optional(Input.record("an object such as { tolerance: 1e-3 } or { times: 1 }")),
}

/** The rules of `FractionalOptions`. */
export const fractionalRules: Input.Fields = { ...thetaRules, incremental: Input.optional(Input.flag) }

const converged: RepeatOptions = { tolerance: 1e-6 }

/** Picard's iteration on the coupled solve. */
export const coupledPicard = ({ picard = converged }: ThetaSchemeOptions) => Stage.repeat(picard, Stage.solveCoupled())

/** Picard's iteration on the predictor alone. Its type is that of the incremental one, which has the stricter rules. */
export function predictorPicard(incremental: boolean, picard: RepeatOptions = converged) {
  const predict = Stage.predictVelocity({ pressure: (incremental ? "lagged" : "none") as "lagged" })
  return Stage.repeat(picard, predict)
}

/** A p⁰ that needs no inf-sup stable pair, for schemes that remember it. The papers start from zero. */
export const startOnEqualOrder = () => Scheme.initial(Stage.projectInitialVelocity(), Stage.recoverConsistentPressure())

/** What a predictor without pressure costs. */
export const withoutPressure: Claims = {
  lacks: { atRest: "The predictor has no pressure to balance a force at the walls." },
}
