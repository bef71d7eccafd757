import { Plugin } from "@leray/core"
import { loadsCancel } from "./shared/identity.ts"
import { makeInviscidResidual, residualNeeds } from "./shared/inviscid-residual.ts"
import { packageName } from "./shared/operators.ts"

/**
 * Computes the pressure before the velocity, from the momentum equation without its viscous term. It needs no inf-sup
 * stable pair. The missing term makes a layer at the walls, and an error that grows with the viscosity.
 */
export function solveInviscidPressure() {
  return Plugin.stage({
    id: "Stage.solveInviscidPressure",
    package: packageName,
    summary: "Solves for the pressure from the force and the carried past levels.",
    equations: ["(∇pⁿ⁺¹, ∇q) = (f − H, ∇q) − ∮ (g·n) q/τ,  with the carried past levels H and the boundary data g"],
    source: "Minev 2001, Int. J. Numer. Meth. Fluids, (10)",
    provides: ["pressure", "pressure-update"],
    requires: residualNeeds,
    refuses: ({ boundaries }) =>
      Object.values(boundaries).some(({ kind }) => kind === "outflow" || kind === "traction")
        ? "Stage.solveInviscidPressure() knows neither the pressure nor the flux on an outflow or traction side. Use Boundary.pressure() there, or minev-sip."
        : undefined,
    build(context) {
      const { clock, space, state, vectors } = context
      const layout = space.pressure
      const pressure = state.history("pressure", layout, 1)
      const laplacian = space.toolkit.diffusion(layout)
      const system = context.system("poisson", layout, [laplacian])
      const setResidual = makeInviscidResidual(context, state.history("velocity", space.velocity, 1))
      const data = state.scratch("boundary now", space.velocity)
      const load = state.scratch("load", layout)

      function solve(): void {
        space.velocity.constrain(data().fill(0), clock.end)
        setResidual(data(), load())
        pressure.estimate(clock.time, 1, pressure.next)
        layout.constrain(pressure.next, clock.time)
        system.solve([1], load(), pressure.next)
        pressure.publish(clock.time)
      }

      const identity = loadsCancel(context, "K pⁿ⁺¹ = R", layout, [
        (out) => laplacian.add(pressure.next, 1, out),
        (out) => vectors.add(out, -1, load()),
      ])
      return Object.assign(solve, { identities: [identity] })
    },
  })
}
