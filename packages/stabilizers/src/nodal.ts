import { sentences } from "@leray/core"
import { isTracked, type StabilizerTerm } from "./term.ts"

const reasons = {
  patches: sentences(
    "Assembly.nodal() stores integrals for pairs of nodes, so it has none on this stabilizer's patches.",
    "Use Stabilizer.orthogonalSubscales() or Stabilizer.asgs(), or leave it out.",
  ),
  roots: sentences(
    "Assembly.nodal() weights whole rows, so it cannot put √τ on both sides of a projection.",
    'Give the stabilizer weighting: "plain", or leave it out.',
  ),
  tracked: sentences(
    "Assembly.nodal() has no quadrature points, at which this stabilizer keeps its subscales.",
    'Use "quasi-static" subscales that do not carry the flow, or leave it out.',
  ),
}

/** Why nodal assembly cannot make these terms, with the remedy; or nothing if it can. */
export function whyNotNodal(terms: readonly StabilizerTerm[]): string | undefined {
  const fluctuations = terms.map(({ fluctuation }) => fluctuation)
  if (fluctuations.some((it) => it === "patch" || it === "nodal-filter")) return reasons.patches
  if (fluctuations.some((it) => typeof it === "object" && it.weighting === "root")) return reasons.roots
  return terms.some(isTracked) ? reasons.tracked : undefined
}
