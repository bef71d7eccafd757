// Velocity correction in algebraic form (Badia and Codina 2008, (16) and (33)–(35)). With the formula's weights a:
//
//     M (a₀ W + Σ aⱼ uⱼ) = f − A(u*) u* − G p*,    j ≥ 1,
//
// then the pressure equation of pressure correction for ũ = W, and last the whole momentum equation with that pressure.
// Momentum holds exactly, so all of the splitting error is in continuity.

import { carriedPast, Input, levelWeights, Plugin } from "@leray/core"
import type { Action, NeedsOf, Rules, StageContext, StagePlugin, Term, Vector } from "@leray/core"
import { Ports } from "./ports.ts"
import { carrierOf } from "./momentum.ts"
import { isRate } from "./shared/coupling.ts"
import { makeLaggedVelocity } from "./shared/lagged-velocity.ts"
import { packageName } from "./shared/operators.ts"
import { sharingPast } from "./shared/sharing-past.ts"
import { defaultStart } from "./start.ts"

/** What stands for a new value: zero, the newest value, or the line through the newest two. */
export type Extrapolation = "none" | "lagged" | "extrapolated"

/** The options of `Stage.predictExplicitly`. Inside a loop, the last iterate takes the place of either extrapolation. */
export interface ExplicitPredictorOptions<Pressure extends Extrapolation = Extrapolation> {
  /** The u* of the implicit terms. The default is `"lagged"`; `"extrapolated"` is only conditionally stable. */
  readonly velocity?: Extrapolation | undefined
  /** The pressure p*. The default is `"lagged"`; `"extrapolated"` needs a stabilizer or the algebraic operator. */
  readonly pressure?: Pressure | undefined
}

const extrapolations = ["none", "lagged", "extrapolated"] as const

/**
 * Sets a load to the right side less the implicit terms at u*, and leaves every term carried. The energy estimate of
 * a lagged u* needs the very terms that the last step has solved with, so those keep their carrier. That is u* if
 * Picard's iteration has converged; if it has not, carrying them by u* would make large steps blow up.
 */
function makeLaggedLoad(context: StageContext, count: number, lagged: () => Vector): (load: Vector) => void {
  const { clock, continuity, coupling, momentum, space, state } = context
  const layout = space.velocity
  // The rate of change in a stabilizer's residual takes one level more than the velocity does.
  const velocity = state.history("velocity", layout, count + 1)
  const carried = carriedPast(momentum.terms, velocity)
  const terms = momentum.terms.filter((it) => it.treatment === "implicit" && it.rule?.kind !== "characteristics")
  const past = state.scratch("past", layout)
  const last = count === 1 ? carrierOf(context) : undefined

  function carry(term: Term): void {
    if (!last?.count) return term.carry?.(lagged(), clock.time)
    term.carry?.(term.rule?.kind === "lagged" ? velocity.past(2) : last.past(1), clock.time)
  }

  function rateOf(weights: readonly number[]): Vector {
    velocity.estimate(clock.end, count + 1, velocity.next)
    velocity.combine(weights, past())
    return past()
  }

  return (load) => {
    momentum.explicitLoad(load)
    if (carried) space.toolkit.quadratureValues!().addLoad(carried(), -1, load)
    else {
      velocity.combine(clock.weights.derivative.with(0, 0), past())
      layout.mass.add(past(), -1, load)
    }
    for (const list of [terms, continuity, coupling]) list.forEach(carry)
    for (const term of terms) {
      term.form.add(isRate(context, term) ? rateOf(levelWeights(term, clock.weights)) : lagged(), -term.weight, load)
      term.known?.(term.weight, load)
    }
  }
}

/** The same for an iterate. Each term keeps its own rule in time, so that a loop's limit is the coupled solution. */
function makeIteratedLoad({ momentum, space, state }: StageContext): (load: Vector) => void {
  const velocity = state.history("velocity", space.velocity, 1)
  const system = momentum.implicitSystem(velocity)
  return (load) => {
    system.load(load, 0)
    system.weights().forEach((weight, k) => {
      if (k > 0 && weight !== 0) system.forms[k].add(velocity.next, -weight, load)
    })
  }
}

function buildPredictor(context: StageContext, velocityCount: number, pressureCount: number): Action {
  const { clock, coupling, ports, space, state, vectors } = context
  const layout = space.velocity
  const velocity = state.history("velocity", layout, 1)
  const pressure = state.history("pressure", space.pressure, pressureCount)
  const field = sharingPast(context, state.history("explicit predictor", layout, 0), velocity)
  const lagged = state.scratch("lagged velocity", layout)
  const known = state.scratch("predictor's", space.pressure)
  const load = state.scratch("right side", layout)
  const setLagged = makeLaggedVelocity(context, velocityCount)
  const setLaggedLoad = makeLaggedLoad(context, velocityCount, lagged)
  const setIteratedLoad = makeIteratedLoad(context)
  const gradients = [{ form: space.gradient, weight: 1 }, ...coupling.filter(({ form }) => form.row === layout)]
  const mass = context.system("mass", layout, [layout.mass])
  ports.provide(Ports.prediction, { field, pressure: known, lagged })

  return () => {
    setLagged(lagged())
    pressure.estimate(clock.time, pressureCount, known())
    if (velocity.published) setIteratedLoad(load())
    else setLaggedLoad(load())
    for (const { form, weight } of gradients) form.add(known(), -weight, load())
    vectors.scale(load(), 1 / clock.weights.derivative[0], load())
    velocity.estimate(clock.end, clock.formula.levels, field.next)
    layout.constrain(field.next, clock.end)
    mass.solve([1], load(), field.next)
    field.publish(clock.end)
  }
}

const needs = {
  "pressure-update": "Stage.predictExplicitly() only prepares the pressure equation. Add Stage.updatePressure().",
  momentum: "Stage.predictExplicitly() does not advance the velocity. End the step with Stage.solveMomentum().",
} as const

const ownSpace = {
  "predictor-space":
    "Velocity correction ends with the momentum equation, which this space solves for a velocity that is never made solenoidal. Use Stage.predictVelocity().",
}

const withoutVelocity = {
  "velocity-in-continuity":
    'With velocity: "none" the pressure equation drops w·∇u from the stabilizer, but not what balances it, ' +
    'which leaves an error of order τ at any step. Use Stabilizer.pressureGradientProjection(), or velocity: "lagged".',
}

/** Without a pressure in the predictor, the step itself stabilizes the pressure (Badia and Codina 2008, §7). */
type PredictorRules<Pressure> = Rules<
  "prediction" | "explicit-prediction" | ([Pressure] extends ["none"] ? "stable-pressure" : never),
  NeedsOf<typeof needs>,
  never,
  never
>

/**
 * Starts a step of velocity correction: one mass solve, with a known velocity and pressure in all terms. The pressure
 * equation and `Stage.solveMomentum` follow. The splitting error is of one order more than the poorer extrapolation.
 */
export function predictExplicitly<const Pressure extends Extrapolation = "lagged">(
  options: ExplicitPredictorOptions<Pressure> = {},
): StagePlugin<NoInfer<PredictorRules<Pressure>>> {
  const id = "Stage.predictExplicitly"
  const rule = Input.optional(Input.oneOf(...extrapolations))
  Input.checkOptions(id, { velocity: rule, pressure: rule }, options)
  const [velocity, pressure] = [options.velocity, options.pressure].map((it) => extrapolations.indexOf(it ?? "lagged"))
  const written = (count: number, name: string): string => ["0", `${name}ⁿ`, `2${name}ⁿ − ${name}ⁿ⁻¹`][count]
  const stage: StagePlugin = Plugin.stage({
    id,
    options,
    package: packageName,
    summary: "Advances the momentum equation explicitly, to the velocity ũ that the pressure equation sees.",
    equations: ["∂ũ/∂t + N(u*) − νΔu* + ∇p* = f", `u* = ${written(velocity, "u")},  p* = ${written(pressure, "p")}`],
    source: "Badia and Codina 2008, Int. J. Numer. Meth. Fluids 56, 351–382, (16)",
    provides:
      pressure === 0 ? ["prediction", "explicit-prediction", "stable-pressure"] : ["prediction", "explicit-prediction"],
    requires: needs,
    excludes: ownSpace,
    unsafeWith: velocity === 0 ? withoutVelocity : undefined,
    defaults: defaultStart(),
    build: (context) => buildPredictor(context, velocity, pressure),
  })
  return stage as StagePlugin<PredictorRules<Pressure>>
}
