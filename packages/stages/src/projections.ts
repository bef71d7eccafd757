// Three ways to one projection of a Crouzeix–Raviart velocity. Each is `Stage.project` with a projector's name.

import { Plugin } from "@leray/core"
import { project } from "./project.ts"
import { packageName } from "./shared/operators.ts"

const noProjector =
  "This space has no projector of that kind. Use Stage.project(), or a space that has it: Fem.p1CrouzeixRaviart()."

function projection<const Name extends string>(id: string, using: Name, summary: string, equation: string) {
  const { build } = project({ using })
  return Plugin.stage({
    id: `Stage.${id}`,
    package: packageName,
    summary,
    equations: [equation],
    source: "Bejanov, Guermond and Minev 2005, Int. J. Numer. Meth. Fluids, §2.4",
    provides: ["correction", "projection"],
    requires: { [`projector:${using}`]: noProjector } as Record<`projector:${Name}`, typeof noProjector>,
    after: { prediction: "The projection has no velocity to work on yet. Put Stage.predictWithGradient() before it." },
    build,
  })
}

/** Solves for the multiplier of the constraint, which has one unknown in each cell. */
export function projectByMultiplier() {
  const summary = "Projects ũ with one multiplier in each cell."
  return projection("projectByMultiplier", "multiplier", summary, "D M⁻¹ G λ = D ũ,  uⁿ⁺¹ = ũ − M⁻¹ G λ")
}

/** Solves in a solenoidal basis, with one unknown at each inner vertex. It is the fastest, and forms no multiplier. */
export function projectByStreamFunction() {
  const summary = "Projects ũ onto the curls of a stream function at the vertices."
  const equation = "Rᵀ M R ψ = Rᵀ M ũ,  uⁿ⁺¹·n = R ψ = (ψ_b − ψ_a)/|e|  on each edge e from a to b"
  return projection("projectByStreamFunction", "stream-function", summary, equation)
}

/** Projects in each cell, and solves for the multipliers that join the cells again, one on each inner edge. */
export function projectByHybridization() {
  const summary = "Projects ũ cell by cell, with one multiplier on each inner edge."
  const equation = "∇·uⁿ⁺¹ = 0 in each cell,  [uⁿ⁺¹·n] = 0 on each inner edge"
  return projection("projectByHybridization", "hybrid", summary, equation)
}
