import { Input } from "@leray/core"
import { termStabilizer, type TermStabilizer } from "./from-terms.ts"
import type { SubscaleWeights } from "./subscales.ts"
import { weightRule } from "./term.ts"
import { residualTime } from "./weights.ts"

/** Tests the residual along the streamlines too. It stabilizes convection, but not the pressure of equal order. */
export function supg(options: Pick<SubscaleWeights, "tau"> = {}): TermStabilizer {
  const id = "Stabilizer.supg"
  Input.checkOptions(id, { tau: Input.optional(weightRule) }, options)
  const about = {
    id,
    options,
    summary: "Stabilizes convection by streamline upwinding of the test functions.",
    source: "Brooks and Hughes 1982, Comput. Methods Appl. Mech. Engrg. 32, 199–259",
  }
  const weight = options.tau ?? residualTime
  return termStabilizer(about, [{ operator: "residual-streamline", weight, fluctuation: "none" }])
}
