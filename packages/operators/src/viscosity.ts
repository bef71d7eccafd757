import { Input, Plugin, type Form, type Integral, type TermContext, type Treatment } from "@leray/core"

/** The options of the viscosity operators. */
export interface ViscosityOptions {
  /**
   * - `"implicit"`, the default: weighted as the time formula says, with no limit on the step.
   * - `"explicit"`: by the formula's own explicit rule; at level n, to first order, if it has none.
   * - `"extrapolated"`: from its past values, to the formula's order.
   */
  readonly treatment?: Treatment | undefined
}

/** What the three operators share. An explicit term limits the step as if ν were `stiffness` times larger. */
function viscosity(id: string, options: ViscosityOptions, formOf: (context: TermContext) => Form, stiffness = 1) {
  Input.checkOptions(id, { treatment: Input.optional(Input.oneOf("implicit", "explicit", "extrapolated")) }, options)
  const treatment = options.treatment ?? "implicit"
  return {
    id,
    options,
    package: "@leray/operators",
    role: "viscosity" as const,
    build(context: TermContext) {
      const weight = context.problem.viscosity
      const diffusivity = treatment === "implicit" ? weight : stiffness * weight
      return [{ form: formOf(context), weight, diffusivity, treatment }]
    },
  }
}

/** The velocity's form of these integrals. Those over no side are left out, since they would hide its symmetry. */
function weakForm({ space }: TermContext, integrals: readonly Integral[]): Form {
  const present = integrals.filter(({ sides }) => sides?.length !== 0)
  return space.toolkit.weakForms!.form(space.velocity, space.velocity, present)
}

function sidesOf({ problem }: TermContext, kind: string): string[] {
  return Object.keys(problem.conditions).filter((side) => problem.conditions[side].kind === kind)
}

/** 2 (ε(u), ε(v)). It leaves the traction (∇u + ∇uᵀ) n on a side, and an outflow takes the second part back. */
function stressForm(context: TermContext): Form {
  return weakForm(context, [
    { test: "strain", trial: "strain", weight: 2 },
    { test: "value", trial: "normal-gradient", weight: -1, sides: sidesOf(context, "outflow") },
  ])
}

/**
 * (∇·u, ∇·v) + (∇×u, ∇×v), which is (∇u, ∇v) − ∮ (∇uᵀn)·v − (∇·u) v·n. An outflow takes that integral back. A slip
 * side takes twice its first part, to be free of stress and not of vorticity; on the flat sides of a box it is zero.
 */
function divCurlForm(context: TermContext): Form {
  const outlets = sidesOf(context, "outflow")
  const slipping = context.problem.domain.kind === "box" ? [] : sidesOf(context, "slip")
  return weakForm(context, [
    { test: "divergence", trial: "divergence" },
    { test: "curl", trial: "curl" },
    { test: "value", trial: "normal-gradient", sides: outlets },
    { test: "normal", trial: "divergence", weight: -1, sides: outlets },
    { test: "value", trial: "normal-gradient", weight: 2, sides: slipping },
  ])
}

/** The viscous term of the momentum equation, for a constant viscosity. Every side means the same under all three. */
export const Viscosity = {
  /** −νΔu. Its components are not coupled, so it is the cheapest. */
  laplacian: (options: ViscosityOptions = {}) =>
    Plugin.operator({
      ...viscosity("Viscosity.laplacian", options, ({ space }) => space.toolkit.diffusion(space.velocity)),
      summary: "Viscosity in Laplacian form.",
      equations: ["−νΔu"],
    }),

  /** −∇·(2ν ε(u)), which does no work on a rigid motion. */
  stress: (options: ViscosityOptions = {}) =>
    Plugin.operator({
      ...viscosity("Viscosity.stress", options, stressForm, 2),
      summary: "Viscosity as the divergence of the stress.",
      equations: ["−ν∇·(∇u + ∇uᵀ)"],
      requires: {
        "continuous-velocity":
          "Viscosity.stress() needs continuous finite elements, such as Fem.p2p1(); non-conforming ones lack Korn's inequality. Use Viscosity.laplacian().",
      },
    }),

  /** −ν∇(∇·u) + ν∇×∇×u. */
  divCurl: (options: ViscosityOptions = {}) =>
    Plugin.operator({
      ...viscosity("Viscosity.divCurl", options, divCurlForm),
      summary: "Viscosity in terms of the divergence and the curl.",
      equations: ["−ν∇(∇·u) + ν∇×∇×u"],
      source: "Guermond and Quartapelle 1997, (3.8)",
      requires: {
        "continuous-velocity":
          "Viscosity.divCurl() needs continuous finite elements, such as Fem.p2p1(); on non-conforming ones it is singular. Use Viscosity.laplacian().",
      },
    }),
}
