import { Input, Plugin, type ConvectionForm, type Term } from "leray"

/** The options of `myPart`. */
export interface Options {
  /** The share s of the divergence form, from 0 to 1. The default, ½, does no work. */
  readonly share?: number
}

/** Convection anywhere between the advective and the divergence form. It runs on every space. */
export function myPart(options: Options = {}) {
  Input.checkOptions("myPart", { share: Input.optional(Input.between(0, 1)) }, options)
  const { share = 1 / 2 } = options
  return Plugin.operator({
    id: "myPart",
    options,
    package: "my-package",
    contract: 1,
    // It takes the place of the scheme's convection. With a role of its own, it would be added.
    role: "convection",
    summary: "A blend of the advective and the divergence form of convection.",
    equations: ["N(w, u) = (1 − s) (w·∇)u + s ∇·(w ⊗ u)"],
    refuses: ({ advection }) => advection && "myPart() is carried by the solution alone. Use Convection.skew().",

    // This runs once for each run. The terms that it gives are used in every step.
    build({ problem, space, traits }) {
      if (problem.equations === "stokes") return []
      const treatment = traits.convection === "linearized" ? "implicit" : "extrapolated"

      function term(kind: ConvectionForm, weight: number): Term {
        const form = space.toolkit.convection(space.velocity, kind, { backflow: true })
        return { form, weight, treatment, carry: (velocity) => form.carry(velocity) }
      }

      return [term("advective", 1 - share), term("divergence", share)]
    },
  })
}
