import { Input, Plugin, type Form, type Integral, type TermContext, type Treatment } from "@leray/core"
import { factored } from "./factored.ts"
import { implicitAlong } from "./implicit-along.ts"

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

/**
 * The velocity's form of integrals that leave the traction ∂u/∂n + `transposed` ∇uᵀn. Those over no side are left out,
 * since they would hide its symmetry.
 */
function weakForm({ space }: TermContext, transposed: number, integrals: readonly Integral[]): Form {
  const present = integrals.filter(({ sides }) => sides?.length !== 0)
  const { form, withSides } = space.toolkit.weakForms!
  return withSides(form(space.velocity, space.velocity, present), transposed)
}

/** The sides on which ∂u/∂n − p n is given. */
function outletsOf({ problem: { conditions } }: TermContext): string[] {
  return Object.keys(conditions).filter((side) => ["outflow", "traction"].includes(conditions[side].kind))
}

/** 2 (ε(u), ε(v)). It leaves the traction (∇u + ∇uᵀ) n on a side, and an outflow takes the second part back. */
function stressForm(context: TermContext): Form {
  return weakForm(context, 1, [
    { test: "strain", trial: "strain", weight: 2 },
    { test: "value", trial: "normal-gradient", weight: -1, sides: outletsOf(context) },
  ])
}

/** (∇·u, ∇·v) + (∇×u, ∇×v), which is (∇u, ∇v) − ∮ (∇uᵀn)·v − (∇·u) v·n. An outflow takes that integral back. */
function divCurlForm(context: TermContext): Form {
  const outlets = outletsOf(context)
  return weakForm(context, -1, [
    { test: "divergence", trial: "divergence" },
    { test: "curl", trial: "curl" },
    { test: "value", trial: "normal-gradient", sides: outlets },
    { test: "normal", trial: "divergence", weight: -1, sides: outlets },
  ])
}

/** The viscous term of the momentum equation, for a constant viscosity. Every side means the same under all of them. */
export const Viscosity = Input.strict("Viscosity", {
  /** −νΔu. Its components are not coupled, so it is the cheapest. */
  laplacian: (options: ViscosityOptions = {}) =>
    Plugin.operator({
      ...viscosity("Viscosity.laplacian", options, ({ space }) => space.toolkit.diffusion(space.velocity)),
      summary: "Viscosity in Laplacian form.",
      equations: ["−νΔu"],
    }),

  factored,

  implicitAlong,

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
})
