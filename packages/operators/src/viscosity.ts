import { Input, Plugin, type OperatorPlugin, type Rules, type Treatment } from "@leray/core"

/** The options of the viscosity operators. */
export interface ViscosityOptions {
  /**
   * - `"implicit"`, the default: weighted as the time formula says, with no limit on the step.
   * - `"explicit"`: by the formula's own explicit rule; at level n, to first order, if it has none.
   * - `"extrapolated"`: from its past values, to the formula's order.
   */
  readonly treatment?: Treatment | undefined
}

/** The viscous term of the momentum equation. */
export const Viscosity = {
  /** −νΔu, for a constant viscosity. */
  laplacian(options: ViscosityOptions = {}): OperatorPlugin<"viscosity", Rules<never, never, never, never>> {
    const treatments = Input.oneOf("implicit", "explicit", "extrapolated")
    Input.checkOptions("Viscosity.laplacian", { treatment: Input.optional(treatments) }, options)
    return Plugin.operator({
      id: "Viscosity.laplacian",
      options,
      package: "@leray/operators",
      role: "viscosity",
      summary: "Viscosity in Laplacian form.",
      equations: ["−νΔu"],
      build: ({ problem, space }) => [
        {
          form: space.toolkit.diffusion(space.velocity),
          weight: problem.viscosity,
          diffusivity: problem.viscosity,
          treatment: options.treatment ?? "implicit",
        },
      ],
    })
  },
}
