// The last stage of velocity correction.

import { Input, Plugin } from "@leray/core"
import type { Action, History, Source, StageContext, Vector } from "@leray/core"
import { Ports } from "./ports.ts"
import { packageName } from "./shared/operators.ts"

/** The options of `Stage.solveMomentum`. */
export interface MomentumOptions {
  /**
   * What carries the flow in the first solve of a step: the velocity `"extrapolated"` to the time formula's order (the
   * default), or the `"predictor"`'s u*. In a loop, the last iterate carries the later ones.
   */
  readonly carrier?: "extrapolated" | "predictor" | undefined
}

/** The velocity that has carried the terms in the last solve of the momentum equation. */
export const carrierOf = ({ space, state }: StageContext): History =>
  state.history("momentum's carrier", space.velocity, 1)

function build(context: StageContext, options: MomentumOptions): Action {
  const { clock, momentum, ports, space, state, vectors } = context
  const velocity = state.history("velocity", space.velocity, clock.formula.extrapolationLevels)
  const pressure = state.history("pressure", space.pressure, 1)
  const equation = momentum.on(velocity)
  const carrier = carrierOf(context)
  const lagged = options.carrier === "predictor" ? ports.find(Ports.prediction)!.lagged : undefined
  const gradient: Source = (scale, load) => space.gradient.add(pressure.next, -scale, load)

  /** Publishes the iterate at which the implicit terms see this field. */
  function startFrom(field: Vector): void {
    const { implicit } = clock.weights
    velocity.combine(implicit.with(0, 0), velocity.next)
    vectors.blend(velocity.next, 1 / implicit[0], field, -1 / implicit[0], velocity.next)
    velocity.publish(clock.end)
  }

  return () => {
    if (lagged && !velocity.published && clock.weights.implicit[0] !== 0) startFrom(lagged())
    velocity.combine(velocity.published ? clock.weights.implicit : clock.weights.extrapolation, carrier.next)
    carrier.publish(clock.time)
    equation.advance(gradient)
  }
}

/** Solves the whole momentum equation with the pressure of this step. Nothing need correct its result. */
export function solveMomentum(options: MomentumOptions = {}) {
  const fields = { carrier: Input.optional(Input.oneOf("extrapolated", "predictor")) }
  Input.checkOptions("Stage.solveMomentum", fields, options)
  return Plugin.stage({
    id: "Stage.solveMomentum",
    options,
    package: packageName,
    summary: "Solves the momentum equation with the new pressure.",
    equations: ["∂u/∂t + N − νΔuⁿ⁺¹ + ∇pⁿ⁺¹ = f"],
    source: "Badia and Codina 2008, Int. J. Numer. Meth. Fluids 56, 351–382, (16)",
    provides: ["momentum"],
    after: {
      "explicit-prediction":
        "Stage.solveMomentum() ends a step of velocity correction. Start that with Stage.predictExplicitly().",
      "pressure-update": "Stage.solveMomentum() takes the pressure of this step. Put Stage.updatePressure() before it.",
    },
    build: (context) => build(context, options),
  })
}
