// The pressure step of two fluids. Both kinds first apply a guess p̂ with the true density, and then project:
//
//     w = u* − τ G p̂ / ρ,    uⁿ⁺¹ = w − τ β G φ,    D uⁿ⁺¹ = 0,    pⁿ⁺¹ = p̂ + φ.
//
// With β = 1/ρ₀ this is (16) and (17) of Dodd and Ferrante (2014). With β = 1/ρ it is (12) and (13), whatever p̂ is.

import { Input, Plugin, sentences, type Action, type StageContext } from "@leray/core"
import { Ports, solenoidal } from "@leray/stages"
import { common, withInterface } from "./common.ts"
import { constantProjection, makeAddGradient, variableProjection, type Project } from "./projection.ts"
import { makeSplittingLimit } from "./splitting-limit.ts"

/** The options of `TwoFluid.splitPressure`. */
export interface SplitPressureOptions {
  /** p̂: the line through the newest two pressures (FastP*), which is the default, or the newest one (FastPⁿ). */
  readonly pressure?: "extrapolated" | "lagged" | undefined
}

/** `atStart` projects in the first substep, after which the pressure has no older level: p⁰ := p¹. */
function makeCorrection(context: StageContext, levels: number, project: Project, atStart?: Project): Action {
  const { clock, ports, space, state, vectors } = context
  const predicted = ports.find(Ports.prediction)!.field
  const velocity = state.history("velocity", space.velocity, 1)
  const pressure = state.history("pressure", space.pressure, levels)
  const addGradient = makeAddGradient(context)

  function correct(): void {
    const tau = 1 / clock.weights.derivative[0]
    const starting = clock.tick === 1 ? atStart : undefined
    if (predicted !== velocity) velocity.next.set(predicted.next)
    pressure.estimate(clock.time, levels, pressure.next)
    space.pressure.constrain(pressure.next, clock.time)
    addGradient(pressure.next, -tau, velocity.next)
    space.velocity.constrain(velocity.next, clock.end)
    vectors.add(pressure.next, 1, (starting ?? project)(velocity.next, tau))
    space.velocity.constrain(velocity.next, clock.end)
    velocity.publish(clock.end)
    if (starting) pressure.restart(clock.time)
    else pressure.publish(clock.time)
  }

  return Object.assign(correct, { identities: [solenoidal(context, () => velocity.next)] })
}

const correction = {
  ...common,
  provides: ["variable-density", "projection", "correction", "pressure"],
  after: {
    "non-incremental": sentences(
      "The pressure step of two fluids needs a prediction without a pressure.",
      'Put Stage.predictVelocity({ pressure: "none" }) before it.',
    ),
  },
} as const

/**
 * Projects with a constant coefficient, so that a transform can solve for the pressure, and takes the rest of the
 * pressure term from past steps. Its first step is unsplit, by multigrid.
 */
export function splitPressure(options: SplitPressureOptions = {}) {
  const id = "TwoFluid.splitPressure"
  Input.checkOptions(id, { pressure: Input.optional(Input.oneOf("extrapolated", "lagged")) }, options)
  const levels = options.pressure === "lagged" ? 1 : 2
  return Plugin.stage({
    ...correction,
    id,
    options,
    summary: "Splits the pressure term into a part with the lesser density, which is solved for, and a known rest.",
    equations: [
      `G p / ρ ≈ G pⁿ⁺¹ / ρ₀ + (1/ρ − 1/ρ₀) G p̂,  ρ₀ = min(ρ₁, ρ₂),  p̂ = ${levels === 1 ? "pⁿ" : "2pⁿ − pⁿ⁻¹"}`,
      "uⁿ⁺¹ = ũ − δt G p / ρ,  D uⁿ⁺¹ = 0",
    ],
    requires: withInterface,
    build(context) {
      const correct = makeCorrection(context, levels, constantProjection(context), variableProjection(context, "start"))
      return Object.assign(correct, { largestStep: makeSplittingLimit(context) })
    },
  })
}

/** Projects with the true density. The scheme's Poisson solver must take variable coefficients. */
export function solvePressure() {
  return Plugin.stage({
    ...correction,
    id: "TwoFluid.solvePressure",
    summary: "Solves for the pressure with the true density, from the guess 2pⁿ − pⁿ⁻¹.",
    equations: ["D (G pⁿ⁺¹ / ρ) = D ũ / δt,  uⁿ⁺¹ = ũ − δt G pⁿ⁺¹ / ρ"],
    requires: {
      ...withInterface,
      "variable-coefficients": sentences(
        "TwoFluid.solvePressure() has variable coefficients, which a transform such as Poisson.fft() cannot take.",
        "Use Scheme.poisson(Poisson.geometricMultigrid()), or TwoFluid.splitPressure().",
      ),
    },
    build: (context) => makeCorrection(context, 2, variableProjection(context, "step")),
  })
}
