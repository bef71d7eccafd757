// Two corrections that differ from `Stage.correctVelocity` in their boundary conditions and their metric.

import { Plugin, type StageContext, type Vector } from "@leray/core"
import { Ports } from "./ports.ts"
import { packageName } from "./shared/operators.ts"
import { sigmaPort } from "./stabilized-increment.ts"

/** uⁿ⁺¹ = ũ − τ δ, where `solve` gives δ from the load G φ. */
function correction(context: StageContext, solve: (load: Vector, change: Vector) => void): () => void {
  const { clock, ports, space, state, vectors } = context
  const tentative = ports.find(Ports.prediction)!.field
  const increment = ports.find(Ports.increment)!.field
  const velocity = state.history("velocity", space.velocity, 1)
  const load = state.scratch("projected load", space.velocity)
  const change = state.scratch("solved", space.velocity)
  return () => {
    space.gradient.set(increment.next, 1, load())
    solve(load(), change())
    if (tentative !== velocity) velocity.next.set(tentative.next)
    vectors.add(velocity.next, -1 / clock.weights.derivative[0], change())
    velocity.publish(clock.end)
  }
}

/**
 * Subtracts the increment's gradient from ũ, and keeps only the normal part of the boundary data, as the projection
 * does before it is discretized. The result slips along the walls by τ∇φ, which vanishes in a steady flow.
 */
export function correctNormalVelocity() {
  return Plugin.stage({
    id: "Stage.correctNormalVelocity",
    package: packageName,
    summary: "Corrects the tentative velocity, and keeps only its normal part on closed sides.",
    equations: ["uⁿ⁺¹ = ũ − τ∇φ,  with uⁿ⁺¹·n = ũ·n on closed sides"],
    source: "Minev 2001, Int. J. Numer. Meth. Fluids, (7) and (27)",
    provides: ["correction"],
    requires: {
      "continuous-pressure":
        "Stage.correctNormalVelocity() needs finite elements with a continuous pressure, such as Fem.p2p1(). On this space use Stage.correctVelocity().",
    },
    after: {
      increment:
        "Stage.correctNormalVelocity() comes before any pressure solve, so it has nothing to correct with. Put Stage.solvePressureIncrement() before it.",
    },
    build(context) {
      const layout = context.space.toolkit.slidingVelocity!()
      const mass = context.system("mass", layout, [layout.mass])
      return correction(context, (load, change) => mass.solveHomogeneous([1], load, change))
    },
  })
}

/**
 * The correction plus σ̂ times the momentum equation with the new pressure. That is a Helmholtz equation, so the result
 * has all the boundary data. Here σ̂ times the predictor has been subtracted from it, which leaves only ∇φ as a load.
 */
export function correctCombined() {
  return Plugin.stage({
    id: "Stage.correctCombined",
    package: packageName,
    summary: "Corrects the tentative velocity by a Helmholtz solve, with all the boundary data.",
    equations: ["(uⁿ⁺¹ − ũ)/τ − σ̂/(1 + σ̂) νΔ(uⁿ⁺¹ − ũ) + ∇φ = 0"],
    source: "Minev 2001, Int. J. Numer. Meth. Fluids, Remark 1",
    provides: ["correction"],
    after: {
      "stabilized-increment":
        "Stage.correctCombined() takes its weight from the stabilized pressure equation. Put Stage.solveStabilizedIncrement() before it.",
    },
    build(context) {
      const { momentum, ports, space } = context
      const sigma = ports.find(sigmaPort)!
      const { forms, weights } = momentum.implicitSystem(ports.find(Ports.prediction)!.field)
      // The mass rules this system. In the predictor's slot, the two would take turns to be factored.
      const system = context.system("mass", space.velocity, forms)
      return correction(context, (load, change) => {
        const [rate, ...others] = weights()
        const share = sigma() / (1 + sigma()) / rate
        system.solveHomogeneous([1, ...others.map((weight) => share * weight)], load, change)
      })
    },
  })
}
