import { Input, Plugin } from "@leray/core"

/** The options of `Stabilizer.gradDiv`. */
export interface GradDivOptions {
  /** γ, in the units of a kinematic viscosity. The default is the viscosity itself. */
  readonly weight?: number | undefined
}

/** Penalizes the divergence that the pressure space cannot see. It couples the velocity's components. */
export function gradDiv(options: GradDivOptions = {}) {
  Input.checkOptions("Stabilizer.gradDiv", { weight: Input.optional(Input.nonNegative) }, options)
  return Plugin.stabilizer({
    id: "Stabilizer.gradDiv",
    options,
    package: "@leray/stabilizers",
    role: "grad-div",
    summary: "Penalizes the divergence of the velocity.",
    equations: ["γ (∇·u, ∇·v)"],
    source: "Franca and Hughes 1988, Comput. Methods Appl. Mech. Engrg. 69, 89–129",
    requires: {
      "weak-forms": "Stabilizer.gradDiv() needs finite elements, such as Fem.p2p1(). On this space leave it out.",
    },
    build({ problem, space }) {
      const { velocity, toolkit } = space
      const form = toolkit.weakForms!.form(velocity, velocity, [{ test: "divergence", trial: "divergence" }])
      return [{ form, weight: options.weight ?? problem.viscosity, treatment: "implicit" }]
    },
  })
}
