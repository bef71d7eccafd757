// A projection whose velocity is never stored (Guermond and Quartapelle 1997, §5). The projected field is
// û = u − ∇χ with χ = τφ, and the time formula only needs (û, v), so the past χ join the predictor's pressure:
//
//     Σ aⱼ ûⱼ + ∇pⁿ = Σ aⱼ uⱼ + ∇(pⁿ − Σ aⱼ χⱼ),    j ≥ 1.
//
// For Euler's formula and a constant step, that pressure is 2pⁿ − pⁿ⁻¹. The weights aⱼ make it hold for any steps.

import { Plugin, sentences, type History, type Source, type StageContext } from "@leray/core"
import { Ports } from "./ports.ts"
import { packageName } from "./shared/operators.ts"
import { defaultStart } from "./start.ts"

const source = "Guermond and Quartapelle 1997, (5.10) and (5.11)"

const correctionsOf = ({ clock, space, state }: StageContext): History =>
  state.history("deferred correction", space.pressure, clock.formula.levels)

/** Advances the momentum equation from velocities that were not corrected, with the corrections in its pressure. */
export function predictWithPressureHistory() {
  return Plugin.stage({
    id: "Stage.predictWithPressureHistory",
    package: packageName,
    summary: "Advances the momentum equation, with the past corrections as a part of its pressure.",
    equations: ["∂u/∂t + N − νΔu + ∇(pⁿ − Σ aⱼ χⱼ) = f,  where ∂u/∂t = Σ aⱼ uⱼ"],
    source,
    provides: ["prediction", "pressure-history"],
    requires: {
      "deferred-correction":
        "Stage.predictWithPressureHistory() reads corrections that no stage stores. Add Stage.deferCorrection(), or use Stage.predictVelocity().",
      "pressure-update":
        "Stage.predictWithPressureHistory() uses a pressure that no stage updates. Add Stage.updatePressure().",
    },
    defaults: defaultStart(),
    build(context) {
      const { clock, momentum, ports, space, state, vectors } = context
      const field = state.history("velocity", space.velocity, 1)
      const pressure = state.history("pressure", space.pressure, 1)
      const corrections = correctionsOf(context)
      const equation = momentum.on(field)
      const known = state.scratch("predictor's", space.pressure)
      const whole = state.scratch("with corrections", space.pressure)
      const gradient: Source = (scale, load) => space.gradient.add(whole(), -scale, load)
      ports.provide(Ports.prediction, { field, pressure: known })
      return () => {
        pressure.estimate(clock.time, 1, known())
        corrections.combine(clock.weights.derivative.slice(0, corrections.count + 1).with(0, 0), whole())
        vectors.blend(whole(), 1, known(), -1, whole())
        equation.advance(gradient)
      }
    },
  })
}

/** Takes the place of `Stage.correctVelocity`: it keeps χ = τφ for the next predictors, and saves a mass solve. */
export function deferCorrection() {
  return Plugin.stage({
    id: "Stage.deferCorrection",
    package: packageName,
    summary: "Stores the correction for later steps, and leaves the velocity as it is.",
    equations: ["χⁿ⁺¹ = τφ"],
    source,
    provides: ["deferred-correction"],
    requires: {
      "continuous-pressure": sentences(
        "Stage.deferCorrection() needs finite elements with a continuous pressure, such as Fem.p2p1(), whose gradient is a field.",
        "On this space use Stage.correctVelocity().",
      ),
    },
    after: {
      "pressure-history":
        "Stage.deferCorrection() stores what no predictor reads. Put Stage.predictWithPressureHistory() before it.",
      increment:
        "Stage.deferCorrection() comes before any pressure solve. Put Stage.solvePressureIncrement() before it.",
    },
    build(context) {
      const { clock, ports, vectors } = context
      const increment = ports.find(Ports.increment)!.field
      const corrections = correctionsOf(context)
      return () => {
        vectors.scale(corrections.next, 1 / clock.weights.derivative[0], increment.next)
        corrections.publish(clock.end)
      }
    },
  })
}
