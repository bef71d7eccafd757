import { CompositionError, Input, Plugin, onNewTime } from "@leray/core"
import type { CarriedForm, ConvectionForm, OperatorPlugin, Rules, Term, TermContext, TimeRule } from "@leray/core"
import { warnOfCells } from "./cell-reynolds.ts"
import { characteristicsRule } from "./characteristics.ts"

/** The options of the convection operators. */
export interface ConvectionOptions {
  /**
   * - `"explicit"`: by the time formula's own explicit rule; at level n, to first order, if it has none.
   * - `"extrapolated"`: from its past values, to the formula's order, as in 2N(uⁿ) − N(uⁿ⁻¹).
   * - `"linearized"`: implicit, carried by the extrapolated velocity (inside a loop, by the last iterate).
   * - `"lagged"`: N(uⁿ, uⁿ⁺¹), whatever the time formula is. It is of first order.
   * - `"trapezoidal"`: linearized, but each level carries itself, as in θ N(uⁿ⁺¹) + (1 − θ) N(uⁿ).
   * - `"newton"`: linearized, with the derivative by the carrier, so that a loop converges quadratically. It couples
   *   the components, and needs finite elements.
   *
   * The default is the space's: linearized on finite elements, and extrapolated on grids.
   */
  readonly treatment?: "explicit" | "extrapolated" | "linearized" | "lagged" | "trapezoidal" | "newton" | undefined
  /** Whether outflow sides get the term that keeps returning fluid from bringing energy in. The default is true. */
  readonly backflow?: boolean | undefined
}

/** The options of `Convection.characteristics`. */
export interface CharacteristicsOptions {
  /** The most passes of w ← u(x − δt w) that find the foot of a path. The default is 6. */
  readonly iterations?: number | undefined
  /**
   * Each pass moves the foot by at most this share of the move before. The default is ½. Where paths nearly cross, as
   * in the corners of a lid, a free iteration wanders, and a steady flow may never settle.
   */
  readonly contraction?: number | undefined
}

type ConvectionPlugin = OperatorPlugin<"convection", Rules<"skew-symmetric", never, never, never>>

const equations: Record<ConvectionForm, string> = {
  advective: "N(w, u) = (w·∇)u",
  divergence: "N(w, u) = ∇·(w ⊗ u)",
  skew: "N(w, u) = (w·∇)u + ½ (∇·w) u",
}

const timeRules: Record<string, TimeRule | undefined> = {
  lagged: { kind: "lagged" },
  trapezoidal: { kind: "self-carried" },
}

/** In Oseen flow and in transport the carrying velocity is data, whatever the solution is. */
export function carriedByData(
  form: CarriedForm,
  { problem, space, arena }: TermContext,
): Pick<Term, "carry" | "prescribed"> {
  const advection = problem.advection!
  const carrier = arena.vector(space.velocity.size)
  const update = onNewTime([advection], (time) => {
    space.velocity.interpolate(advection, time, carrier)
    form.carry(carrier)
  })
  return { carry: (_velocity, time) => update(time), prescribed: true }
}

function derivativeOf(id: string, form: CarriedForm): CarriedForm {
  if (form.derivative) return form.derivative()
  const message = `${id}({ treatment: "newton" }) needs finite elements, such as Fem.p2p1(). On this space use "linearized".`
  throw new CompositionError({ message })
}

/** What the operators share. */
function carriedTerm(id: string, options: ConvectionOptions, formOf: (context: TermContext) => CarriedForm) {
  const treatments = Input.oneOf("explicit", "extrapolated", "linearized", "lagged", "trapezoidal", "newton")
  Input.checkOptions(id, { treatment: Input.optional(treatments), backflow: Input.optional(Input.flag) }, options)
  return {
    id,
    options,
    package: "@leray/operators",
    role: "convection" as const,
    build(context: TermContext): Term[] {
      const { problem, traits } = context
      if (problem.equations === "stokes") return []
      const form = formOf(context)
      const treatment = options.treatment ?? traits.convection
      const carried = problem.advection ? carriedByData(form, context) : { carry: form.carry.bind(form) }
      if (treatment === "explicit" || treatment === "extrapolated") return [{ form, weight: 1, treatment, ...carried }]
      const derivative = treatment === "newton" && !problem.advection ? derivativeOf(id, form) : undefined
      return [{ form, weight: 1, treatment: "implicit", rule: timeRules[treatment], derivative, ...carried }]
    },
  }
}

function convection(kind: ConvectionForm, options: ConvectionOptions): ConvectionPlugin {
  const formOf = ({ space }: TermContext): CarriedForm =>
    space.toolkit.convection(space.velocity, kind, { backflow: options.backflow ?? true })
  return Plugin.operator({
    ...carriedTerm(`Convection.${kind}`, options, formOf),
    summary: `Convection in ${kind} form.`,
    equations: [equations[kind], ...(options.treatment === "newton" ? ["N(u, u) ≈ N(w, u) + N(u, w) − N(w, w)"] : [])],
    provides: kind === "skew" ? ["skew-symmetric"] : [],
    warnsAtSpeed: kind === "advective" ? undefined : (...run) => warnOfCells(`Convection.${kind}`, ...run),
  })
}

function characteristics(options: CharacteristicsOptions = {}) {
  const id = "Convection.characteristics"
  const count = Input.rule("a whole number, 1 or more", (it) => Number.isInteger(it) && (it as number) > 0)
  Input.checkOptions(id, { iterations: Input.optional(count), contraction: Input.optional(Input.positive) }, options)
  const { iterations = 6, contraction = 0.5 } = options
  const advective = convection("advective", { treatment: "linearized", backflow: false })
  return Plugin.operator({
    id,
    options,
    package: "@leray/operators",
    role: "convection",
    summary: "Convection by characteristics: the past levels are carried to the new time.",
    equations: ["∂u/∂t + N = τ₀uⁿ⁺¹ + Σ τⱼ ũⱼ,  ũⱼ(x) = uⱼ(x − (tⁿ⁺¹ − tⱼ) ũⱼ(x))"],
    source: "Minev 2001, Int. J. Numer. Meth. Fluids, (5)",
    provides: ["characteristics"],
    requires: {
      "continuous-velocity":
        "Convection.characteristics() needs finite elements with a continuous velocity, such as Fem.p2p1(). On this space use Convection.skew().",
    },
    build: (context) =>
      (advective.build(context) as readonly Term[]).map((term) => ({
        ...term,
        rule: characteristicsRule(context, { iterations, contraction }),
      })),
  })
}

/** The convection term of the momentum equation. Stokes flow leaves it out. */
export const Convection = Input.strict("Convection", {
  /** (w·∇)u. */
  advective: (options: ConvectionOptions = {}): ConvectionPlugin => convection("advective", options),

  /** ∇·(w ⊗ u), which conserves momentum. */
  divergence: (options: ConvectionOptions = {}): ConvectionPlugin => convection("divergence", options),

  /** The mean of the other two, which does no work whatever the divergence of w is (Temam 1968). */
  skew: (options: ConvectionOptions = {}): ConvectionPlugin => convection("skew", options),

  /** (w·∇)u by five-point differences at the grid's nodes. It is cheaper than the exact integral, and does work. */
  onGrid: (options: ConvectionOptions = {}) =>
    Plugin.operator({
      ...carriedTerm("Convection.onGrid", options, ({ space }) =>
        space.toolkit.tensorProducts!.gridConvection(space.velocity, "advective"),
      ),
      summary: "Convection in advective form, by differences at the grid's nodes.",
      equations: [equations.advective],
      source: "Kadri Harouna and Perrier 2015, section 4.4",
      requires: {
        "tensor-products":
          "Convection.onGrid() needs a space of tensor products, such as Wavelet.divergenceFree(). On this space use Convection.advective().",
      },
    }),

  /**
   * Carries the past levels of a backward difference formula along the flow, so that the momentum matrix is symmetric
   * and constant. The Courant number may exceed 1. Fluid that returns through an outflow side gets no extra term.
   */
  characteristics,

  /** For a scheme that is defined for Stokes flow only. It refuses every other flow. */
  none: (): ConvectionPlugin =>
    Plugin.operator({
      id: "Convection.none",
      package: "@leray/operators",
      role: "convection",
      summary: "No convection: the scheme is for Stokes flow only.",
      refuses: (flow) =>
        flow.equations === "stokes"
          ? undefined
          : 'This scheme has no convection. Set equations: "stokes", or add Scheme.operator(Convection.skew()).',
      build: () => [],
    }),
})
