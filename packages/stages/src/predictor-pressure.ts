// The pressure of a scheme that forms none, from the momentum equation of its predictor.

import { Input, Plugin, sentences, slopeWeights, type Action, type StageContext } from "@leray/core"
import type { ConsistentPressureOptions } from "./consistent-pressure.ts"
import { packageName } from "./shared/operators.ts"
import { makeConsistentPressure } from "./shared/pressure-equation.ts"

function build(context: StageContext, { convection = "advective", backflow }: ConsistentPressureOptions): Action {
  const { clock, space, state } = context
  const { layout } = space.predictor!
  const levels = clock.formula.levels + 1
  const velocity = state.history("velocity", space.velocity, 1)
  const pressure = state.history("pressure", space.pressure, 1)
  const predicted = state.history("predictor", layout, levels)
  const slope = state.scratch("slope", layout)
  const equation = makeConsistentPressure(context, {
    convection,
    backflow,
    velocity: layout,
    convected: space.velocity,
  })

  /** At t = 0 there is no difference yet, and the rate of the boundary data stands in. */
  function acceleration() {
    if (predicted.count < 2) return undefined
    const times = Array.from({ length: Math.min(levels, predicted.count) }, (_, k) => predicted.timeOf(k + 1))
    predicted.combine([0, ...slopeWeights(times)], slope())
    return slope()
  }

  return () => {
    const time = velocity.timeOf(1)
    const fields = { time, velocity: predicted.past(1), convected: velocity.past(1), acceleration: acceleration() }
    equation.solve(fields, pressure.next.fill(0))
    pressure.publish(time)
  }
}

/**
 * Finds a continuous pressure from the predictor ũ, at t = 0 or before output, by one Poisson solve. ∂ũ/∂t is a
 * backward difference over the time formula's levels. Convection is advective, unless the options say otherwise.
 */
export function recoverPressureFromPredictor(options: ConsistentPressureOptions = {}) {
  const convection = Input.optional(Input.oneOf("advective", "divergence", "skew"))
  Input.checkOptions(
    "Stage.recoverPressureFromPredictor",
    { convection, backflow: Input.optional(Input.flag) },
    options,
  )
  return Plugin.stage({
    id: "Stage.recoverPressureFromPredictor",
    options,
    package: packageName,
    summary: "Finds the whole pressure from the predictor, for output only.",
    equations: ["(∇p, ∇q) = (f − ∂ũ/∂t − N(u, u), ∇q) + ν ∫ (∇×ũ)·(n × ∇q),  over the closed sides"],
    source: "Bejanov, Guermond and Minev 2005, Int. J. Numer. Meth. Fluids, (14)",
    provides: ["pressure"],
    requires: {
      "predictor-space": sentences(
        "Stage.recoverPressureFromPredictor() needs a space whose predictor has elements of its own, such as Fem.p1CrouzeixRaviart().",
        "On this space use Stage.recoverPressure().",
      ),
    },
    build: (context) => build(context, options),
  })
}
