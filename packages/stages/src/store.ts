import { Plugin } from "@leray/core"
import { packageName } from "./shared/operators.ts"

/**
 * Renews the projections of a stabilizer with `timing: "stored"`, from the newest velocity and pressure. Before a
 * correction that is the tentative velocity. In a loop, the next pass takes the result.
 */
export function storeProjections() {
  return Plugin.stage({
    id: "Stage.storeProjections",
    package: packageName,
    summary: "Projects what the stabilizer controls, and keeps the result for the next step or pass.",
    equations: ["(π, η) = (R(w, pⁿ⁺¹), η)  for all η,  w = θũ + (1 − θ)uⁿ"],
    source: "Codina 2001, J. Comput. Phys. 170, 112–140, §5",
    provides: ["stored-projections"],
    after: {
      pressure: "Stage.storeProjections() needs the new pressure. Put it after the stage that finds that.",
    },
    build({ clock, continuity, coupling, momentum, space, state }) {
      const terms = [...momentum.terms, ...continuity, ...coupling].filter((term) => term.store)
      const velocity = state.history("velocity", space.velocity, 1)
      const level = state.scratch("stabilizers' carrier", space.velocity)
      return () => {
        velocity.combine(velocity.published ? clock.weights.implicit : clock.weights.extrapolation, level())
        for (const term of terms) {
          term.carry?.(level(), clock.time)
          term.store!()
        }
      }
    },
  })
}
