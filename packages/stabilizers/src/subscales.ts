// Stabilizers that model the subscales of each cell, with the weights τ₁ and τ₂ of Codina 2008.

import { Input } from "@leray/core"
import { termStabilizer, type TermStabilizer } from "./from-terms.ts"
import { projectionRules, subscaleRules, weightRule } from "./term.ts"
import type { GlobalProjection, StabilizerWeight, SubscaleModel } from "./term.ts"
import { residualTime, subscaleTime, subscaleViscosity } from "./weights.ts"

/** The options of `Stabilizer.asgs`. Here h is the shortest edge over the degree. */
export interface SubscaleWeights extends SubscaleModel {
  /** τ₁, a time. The default is (4ν/h² + 2|w|/h)⁻¹; in ASGS the 4 is 4 degree², or more for coercivity. */
  readonly tau?: StabilizerWeight | undefined
  /** τ₂, the viscosity of ∇·u. The default is ν + |w| h/2, and 0 leaves that term out. */
  readonly gradDiv?: StabilizerWeight | undefined
}

/** The options of `Stabilizer.pressureGradientProjection`. */
export interface PressureProjectionOptions extends GlobalProjection, Omit<SubscaleWeights, "gradDiv"> {}

/** The options of `Stabilizer.orthogonalSubscales`. */
export interface OrthogonalSubscaleOptions extends GlobalProjection, SubscaleWeights {
  /** Whether w·∇u and ∇p are projected apart, which leaves velocity and pressure uncoupled. The default is false. */
  readonly termByTerm?: boolean | undefined
}

const weight = Input.optional(weightRule)
const source = "Codina 2008, Appl. Numer. Math. 58, 264–283"

/** Controls the part of ∇p that the elements cannot represent. It makes equal order stable, but not convection. */
export function pressureGradientProjection(options: PressureProjectionOptions = {}): TermStabilizer {
  const id = "Stabilizer.pressureGradientProjection"
  Input.checkOptions(id, { ...projectionRules, ...subscaleRules, tau: weight }, options)
  const { tau = subscaleTime, subscales, advection, ...fluctuation } = options
  const about = {
    id,
    options,
    summary: "Relaxes continuity by the part of the pressure gradient that is orthogonal to the elements.",
    source: "Codina and Blasco 2000, Comput. Methods Appl. Mech. Engrg. 182, 277–300",
  }
  return termStabilizer(about, [{ operator: "pressure-gradient", weight: tau, fluctuation, subscales, advection }])
}

/** Controls the parts of w·∇u + ∇p and of ∇·u that are orthogonal to the elements. */
export function orthogonalSubscales(options: OrthogonalSubscaleOptions = {}): TermStabilizer {
  const id = "Stabilizer.orthogonalSubscales"
  const rules = { ...projectionRules, ...subscaleRules, tau: weight, gradDiv: weight }
  Input.checkOptions(id, { ...rules, termByTerm: Input.optional(Input.flag) }, options)
  const { tau = subscaleTime, gradDiv = subscaleViscosity, termByTerm, subscales, advection, ...fluctuation } = options
  const operators = termByTerm ? (["streamline", "pressure-gradient"] as const) : (["material"] as const)
  const summary = "Stabilizes convection and pressure by subscales that are orthogonal to the elements."
  return termStabilizer({ id, options, summary, source }, [
    ...operators.map((operator) => ({ operator, weight: tau, fluctuation, subscales, advection })),
    { operator: "divergence", weight: gradDiv, fluctuation },
  ])
}

/** Algebraic subgrid scales: the subscale is τ₁ times the residual. It needs no projection and no patches. */
export function asgs(options: SubscaleWeights = {}): TermStabilizer {
  const id = "Stabilizer.asgs"
  Input.checkOptions(id, { ...subscaleRules, tau: weight, gradDiv: weight }, options)
  const { tau = residualTime, gradDiv = subscaleViscosity, ...model } = options
  const summary = "Stabilizes convection and pressure by subscales that are in proportion to the residual."
  return termStabilizer({ id, options, summary, source }, [
    { operator: "residual-adjoint", weight: tau, fluctuation: "none", ...model },
    { operator: "divergence", weight: gradDiv, fluctuation: "none" },
  ])
}
