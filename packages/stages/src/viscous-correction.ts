// Viscosity splitting: the correction keeps the viscous term, so it can keep the whole boundary condition too.

import { Input, Plugin } from "@leray/core"
import { Ports } from "./ports.ts"
import { continuityHolds } from "./shared/identity.ts"
import { viscousTerms } from "./shared/lumped.ts"
import { carryContinuity, packageName } from "./shared/operators.ts"
import { defaultCoupledSolver, makeSaddlePoint } from "./shared/saddle-point.ts"
import { infSup } from "./update.ts"

/** The options of `Stage.correctWithViscosity`. */
export interface ViscousCorrectionOptions {
  /** The γ that weights the pressure increment, above 0 and up to 1. The default is 1. */
  readonly gamma?: number | undefined
}

/** Projects ũ in the metric M + θδt K, by a Stokes solve with a constant matrix, and updates the pressure. */
export function correctWithViscosity(options: ViscousCorrectionOptions = {}) {
  const share = Input.rule("a number above 0, up to 1", (value) => typeof value === "number" && value > 0 && value <= 1)
  Input.checkOptions("Stage.correctWithViscosity", { gamma: Input.optional(share) }, options)
  const gamma = options.gamma ?? 1
  return Plugin.stage({
    id: "Stage.correctWithViscosity",
    options,
    package: packageName,
    summary: "Corrects velocity and pressure by a Stokes solve, with all the boundary data.",
    equations: ["(uⁿ⁺¹ − ũ)/τ − θνΔ(uⁿ⁺¹ − ũ) + γ∇(pⁿ⁺¹ − p*) = 0,  ∇·uⁿ⁺¹ = 0"],
    source: "Blasco, Codina and Huerta 1998, Int. J. Numer. Meth. Fluids 28, 1391–1419, (6)–(8) and (14)",
    provides: ["correction", "pressure", "pressure-update"],
    safeWith: infSup,
    after: {
      prediction: "Stage.correctWithViscosity() has no velocity to work on yet. Put Stage.predictVelocity() before it.",
    },
    defaults: [defaultCoupledSolver()],
    build(context) {
      const { clock, momentum, ports, space, state, vectors } = context
      const { field: tentative, pressure: known } = ports.find(Ports.prediction)!
      const velocity = state.history("velocity", space.velocity, 1)
      const pressure = state.history("pressure", space.pressure, 1)
      const load = state.scratch("right side", space.velocity)
      const terms = viscousTerms(context).filter((term) => term.treatment === "implicit")
      const forms = [space.velocity.mass, ...terms.map((term) => term.form)]
      // The unknown is γp, so that G keeps its weight.
      const continuity = context.continuity.map((term) => ({ ...term, weight: term.weight / gamma }))
      const diffusivity = momentum.implicitDiffusivity
      const solve = makeSaddlePoint(context, { name: "the viscous correction", forms, diffusivity, continuity })

      function correct(): void {
        const { derivative, implicit } = clock.weights
        const weights = [derivative[0], ...terms.map((term) => implicit[0] * term.weight)]
        load().fill(0)
        forms.forEach((form, k) => form.add(tentative.next, weights[k], load()))
        if (known) space.gradient.add(known(), gamma, load())
        if (tentative !== velocity) velocity.next.set(tentative.next)
        space.velocity.constrain(velocity.next, clock.end)
        pressure.estimate(clock.time, 1, pressure.next)
        space.pressure.constrain(pressure.next, clock.time)
        vectors.scale(pressure.next, gamma, pressure.next)
        carryContinuity(context, velocity.next)
        solve(weights, load(), { velocity: velocity.next, pressure: pressure.next })
        vectors.scale(pressure.next, 1 / gamma, pressure.next)
        velocity.publish(clock.end)
        pressure.publish(clock.time)
      }

      return Object.assign(correct, { identities: [continuityHolds(context)] })
    },
  })
}
