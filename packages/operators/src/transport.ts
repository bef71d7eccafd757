// The terms of the scalars' equations, ∂T/∂t + w·∇T − κΔT = source + reaction(T).

import { Input, Plugin, type ConvectionForm, type Term, type TermContext, type Treatment } from "@leray/core"
import { carriedByData } from "./convection.ts"

/** The options of `Transport.advection`. */
export interface AdvectionOptions {
  /**
   * `"advective"`, the default, leaves a uniform scalar uniform whatever ∇·w is. `"divergence"` conserves ∫ T instead,
   * and `"skew"` conserves ∫ T².
   */
  readonly form?: ConvectionForm | undefined
  /** As for convection. The default is explicit under a Runge–Kutta formula, and otherwise the space's. */
  readonly treatment?: "explicit" | "extrapolated" | "linearized" | undefined
}

/** The options of `Transport.diffusion`. */
export interface DiffusionOptions {
  /** As for viscosity. The default is explicit under a Runge–Kutta formula, and otherwise implicit. */
  readonly treatment?: Treatment | undefined
}

const about = {
  package: "@leray/operators",
  requires: {
    scalars: "This operator acts on scalars, and this space holds none. Use finite elements, or leave it out.",
  },
} as const

const equations = { advective: "w·∇T", divergence: "∇·(wT)", skew: "w·∇T + ½ (∇·w) T" }

/** A Runge–Kutta formula has its order only in its explicit terms. */
const isRungeKutta = ({ clock }: TermContext): boolean => clock.formula.explicitForce === true

function advection(options: AdvectionOptions = {}) {
  const id = "Transport.advection"
  const forms = Input.optional(Input.oneOf("advective", "divergence", "skew"))
  const treatments = Input.optional(Input.oneOf("explicit", "extrapolated", "linearized"))
  Input.checkOptions(id, { form: forms, treatment: treatments }, options)
  const kind = options.form ?? "advective"
  return Plugin.operator({
    ...about,
    id,
    options,
    role: "scalar advection",
    summary: `Carries any scalars, in ${kind} form.`,
    equations: [equations[kind]],
    build(context) {
      const { problem, space, traits } = context
      if (problem.equations === "transport" && !problem.advection) return []
      const asked = options.treatment ?? (isRungeKutta(context) ? "explicit" : traits.convection)
      return problem.scalars.map(({ name }): Term => {
        const form = space.toolkit.convection(space.scalars![name], kind, { backflow: false })
        const carried = problem.advection ? carriedByData(form, context) : { carry: form.carry.bind(form) }
        return { form, weight: 1, treatment: asked === "linearized" ? "implicit" : asked, ...carried }
      })
    },
  })
}

function diffusion(options: DiffusionOptions = {}) {
  const id = "Transport.diffusion"
  Input.checkOptions(id, { treatment: Input.optional(Input.oneOf("implicit", "explicit", "extrapolated")) }, options)
  return Plugin.operator({
    ...about,
    id,
    options,
    role: "scalar diffusion",
    summary: "Diffuses any scalars.",
    equations: ["−κΔT"],
    provides: ["scalar-terms"],
    build(context) {
      const { problem, space } = context
      const treatment = options.treatment ?? (isRungeKutta(context) ? "explicit" : "implicit")
      return problem.scalars
        .filter(({ diffusivity }) => diffusivity > 0)
        .map(({ name, diffusivity }) => {
          return { form: space.toolkit.diffusion(space.scalars![name]), weight: diffusivity, diffusivity, treatment }
        })
    },
  })
}

/** The terms of the scalars' equations. A space that holds scalars has both by default. */
export const Transport = {
  /** w·∇T, where w is the velocity, or the flow's `advection` if it has one. */
  advection,
  /** −κΔT. */
  diffusion,
}
