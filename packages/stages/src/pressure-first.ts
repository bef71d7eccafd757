import { Plugin } from "@leray/core"
import { makeAddSolved, packageName } from "./shared/operators.ts"
import { makeProjection } from "./shared/projection.ts"
import { infSup } from "./update.ts"

/**
 * Computes the pressure before the velocity, from the force and the explicit terms alone. That is enough where the
 * divergence and the Laplacian commute: on a periodic box.
 */
export function solvePressureFirst() {
  return Plugin.stage({
    id: "Stage.solvePressureFirst",
    package: packageName,
    summary: "Solves for the pressure from the force and the explicit terms.",
    equations: ["Δp = ∇·(f − N)"],
    source: "Hou and Wetton 1993, SIAM J. Numer. Anal. 30, 609–629, (103)",
    provides: ["pressure", "pressure-update"],
    safeWith: infSup,
    unsafeFor: (flow) =>
      flow.domain.sides.length === 0
        ? undefined
        : "Stage.solvePressureFirst() does not converge unless every axis is periodic: " +
          "at a side the divergence and the Laplacian do not commute. Use hou-wetton-iterated.",
    build(context) {
      const { clock, momentum, space, state } = context
      const pressure = state.history("pressure", space.pressure, 1)
      const addSolved = makeAddSolved(context, space.velocity)
      const project = makeProjection(context)
      const load = state.scratch("right side", space.velocity)
      const acceleration = state.scratch("acceleration", space.velocity)
      return () => {
        momentum.explicitLoad(load())
        addSolved(load(), 1, acceleration().fill(0))
        pressure.next.set(project(acceleration()))
        space.pressure.constrain(pressure.next, clock.time)
        pressure.publish(clock.time)
      }
    },
  })
}
