// The terms of the scalars' equations, ∂T/∂t + w·∇T − κΔT = source + reaction(T).

import { CompositionError, Input, InputError, Plugin } from "@leray/core"
import type { ConvectionForm, ScalarProblem, Term, TermContext, Treatment } from "@leray/core"
import { boundedAdvection, boundedLack, formsFronts } from "./bounded.ts"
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
  /**
   * Which scalars get an upwind flux with a limiter, so that sharp fronts make no new extremes: all, none, or those
   * with these names. It needs `Mac.grid()`. There the default is each scalar whose diffusivity is at most ν/100 or,
   * with a given `advection`, U L/1000.
   */
  readonly bounded?: boolean | readonly string[] | undefined
}

/** The options of `Transport.diffusion`. */
export interface DiffusionOptions {
  /** As for viscosity. The default is explicit under a Runge–Kutta formula, and otherwise implicit. */
  readonly treatment?: Treatment | undefined
}

const about = {
  package: "@leray/operators",
  requires: {
    scalars: "This operator acts on scalars, and this space holds none. Use Mac.grid(), or leave it out.",
  },
} as const

const equations = { advective: "w·∇T", divergence: "∇·(wT)", skew: "w·∇T + ½ (∇·w) T" }

/** A Runge–Kutta formula has its order only in its explicit terms. */
const isRungeKutta = ({ clock }: TermContext): boolean => clock.formula.explicitForce === true

const boundedRule = Input.optional(
  Input.rule('true, false, or the names of scalars, such as ["dye"]', (value) =>
    Array.isArray(value) ? value.every((name) => typeof name === "string") : typeof value === "boolean",
  ),
)

function advection(options: AdvectionOptions = {}) {
  const id = "Transport.advection"
  const forms = Input.optional(Input.oneOf("advective", "divergence", "skew"))
  const treatments = Input.optional(Input.oneOf("explicit", "extrapolated", "linearized"))
  Input.checkOptions(id, { form: forms, treatment: treatments, bounded: boundedRule }, options)
  const kind = options.form ?? "advective"
  const canBound = kind !== "skew" && options.treatment !== "linearized"
  const named = typeof options.bounded === "object" ? options.bounded : []
  if (!canBound && (options.bounded === true || named.length > 0)) {
    const message = `${id}: a bounded advection is explicit and not skew. Leave out bounded, or form and treatment.`
    throw new InputError({ message })
  }

  function isBounded(context: TermContext, scalar: ScalarProblem): boolean {
    const lack = boundedLack(context, scalar)
    if (options.bounded === undefined) return canBound && !lack && formsFronts(context, scalar)
    const isAsked = options.bounded === true || named.includes(scalar.name)
    if (isAsked && lack) throw new CompositionError({ message: `${id}: ${lack}` })
    return isAsked
  }

  return Plugin.operator({
    ...about,
    id,
    options,
    role: "scalar advection",
    scalarsOnly: true,
    summary: `Carries any scalars, in ${kind} form.`,
    equations: [equations[kind]],
    refuses({ scalars }) {
      const unknown = named.find((name) => !Object.hasOwn(scalars, name))
      if (unknown === undefined) return undefined
      const hint = Input.suggest(unknown, Object.keys(scalars))
      return `${id}: bounded names "${unknown}", and the flow has no such scalar.${hint} List only its scalars.`
    },
    build(context) {
      const { clock, problem, space, traits } = context
      if (problem.equations === "transport" && !problem.advection) return []
      const usual = clock.formula.steady ? "linearized" : traits.convection
      const asked = options.treatment ?? (isRungeKutta(context) ? "explicit" : usual)
      return problem.scalars.map((scalar): Term => {
        const bounded = isBounded(context, scalar)
          ? boundedAdvection(context, scalar, kind, asked === "explicit")
          : undefined
        const form = bounded?.form ?? space.toolkit.convection(space.scalars![scalar.name], kind, { backflow: false })
        const carried = problem.advection ? carriedByData(form, context) : { carry: form.carry.bind(form) }
        return { form, weight: 1, treatment: asked === "linearized" ? "implicit" : asked, ...carried, ...bounded }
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
    scalarsOnly: true,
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
export const Transport = Input.strict("Transport", {
  /** w·∇T, where w is the velocity, or the flow's `advection` if it has one. */
  advection,
  /** −κΔT. */
  diffusion,
})
