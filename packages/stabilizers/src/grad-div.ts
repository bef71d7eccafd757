import { Input, InputError, Plugin } from "@leray/core"

/** The options of `Stabilizer.gradDiv`. */
export interface GradDivOptions {
  /** γ, in the units of a kinematic viscosity. The default is the viscosity itself. */
  readonly weight?: number | undefined
  /** γ/ν, in place of `weight`. */
  readonly relative?: number | undefined
}

/** Penalizes the divergence that the pressure space cannot see. It couples the velocity's components. */
export function gradDiv(options: GradDivOptions = {}) {
  const size = Input.optional(Input.nonNegative)
  Input.checkOptions("Stabilizer.gradDiv", { weight: size, relative: size }, options)
  const { weight, relative = 1 } = options
  if (weight !== undefined && options.relative !== undefined) {
    throw new InputError({ message: "Stabilizer.gradDiv was given both weight and relative. Give one of them." })
  }
  return Plugin.stabilizer({
    id: "Stabilizer.gradDiv",
    options,
    package: "@leray/stabilizers",
    role: "grad-div",
    summary: "Penalizes the divergence of the velocity.",
    equations: ["γ (∇·u, ∇·v)"],
    source: "Franca and Hughes 1988, Comput. Methods Appl. Mech. Engrg. 69, 89–129",
    provides: (weight ?? relative) > 0 ? ["grad-div"] : [],
    requires: {
      "weak-forms": "Stabilizer.gradDiv() needs finite elements, such as Fem.p2p1(). On this space leave it out.",
    },
    build({ problem, space }) {
      const { velocity, toolkit } = space
      const form = toolkit.weakForms!.form(velocity, velocity, [{ test: "divergence", trial: "divergence" }])
      return [{ form, weight: weight ?? relative * problem.viscosity, treatment: "implicit" }]
    },
  })
}
