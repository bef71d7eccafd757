// Formulas whose derivative is (uⁿ⁺¹ − uⁿ)/δt.

import { Input, Plugin, type TimeFormula } from "@leray/core"
import { integrator, type Integrator } from "./plugin.ts"
import { extrapolationWeights } from "./polynomial.ts"
import { adamsBashforth, forwardEuler } from "./regions.ts"

/** The θ-method, which holds at tⁿ + θ δt. Only θ = ½ is of second order, and needs two levels to extrapolate. */
function thetaFormula(theta: number, explicitRule: boolean): TimeFormula {
  const centred = theta === 0.5
  return {
    order: centred ? 2 : 1,
    levels: 1,
    extrapolationLevels: centred ? 2 : 1,
    explicitRule,
    stability: centred ? adamsBashforth : forwardEuler,
    weights: (sizes) => ({
      derivative: [1 / sizes[0], -1 / sizes[0]],
      implicit: [theta, 1 - theta],
      extrapolation: extrapolationWeights(sizes, theta),
      position: theta,
    }),
  }
}

/** Euler's method: backward for the implicit terms, forward for the others. First order. */
export function euler(): Integrator {
  return integrator({
    id: "Time.euler",
    summary: "Euler's method: backward for the implicit terms, forward for the others.",
    equations: ["(uⁿ⁺¹ − uⁿ)/δt + A uⁿ⁺¹ + E(uⁿ) = f(tⁿ⁺¹)"],
    formula: thetaFormula(1, true),
  })
}

/** The options of `Time.theta`. */
export interface ThetaOptions {
  /** The force's `"value"` at tⁿ + θ δt (the default), or its `"mean"` over the step, which is exact for cubics. */
  readonly force?: "value" | "mean" | undefined
}

/** The θ-method, for θ from ½ (Crank–Nicolson, second order) to 1 (backward Euler). */
export function theta(theta: number, options: ThetaOptions = {}): Integrator {
  // Below ½ the implicit terms would limit the step, which nothing else here expects.
  Input.check("The argument of Time.theta", Input.between(0.5, 1), theta)
  Input.checkOptions("Time.theta", { force: Input.optional(Input.oneOf("value", "mean")) }, options)
  const meanForce = options.force === "mean"
  const force = meanForce ? "∫ f dt / δt" : "f(tⁿ + θ δt)"
  return integrator({
    id: "Time.theta",
    options: meanForce ? { theta, ...options } : theta,
    summary: theta === 0.5 ? "The Crank–Nicolson formula." : "The θ-method.",
    equations: [`(uⁿ⁺¹ − uⁿ)/δt + A (θ uⁿ⁺¹ + (1 − θ) uⁿ) + E* = ${force}`],
    formula: { ...thetaFormula(theta, false), meanForce },
  })
}

/**
 * The θ-method for every term, the pressure and the force too. The pressure then belongs to the end of the step, as a
 * stabilized continuity equation needs it for second order. At θ = ½ an error in p⁰ changes its sign for ever.
 */
export function averaged(theta = 0.5) {
  Input.check("The argument of Time.averaged", Input.between(0.5, 1), theta)
  return Plugin.integrator({
    id: "Time.averaged",
    options: theta,
    package: "@leray/integrators",
    summary: "The θ-method, for the pressure and the force too.",
    equations: ["(uⁿ⁺¹ − uⁿ)/δt + θ (A u + G p − f)ⁿ⁺¹ + (1 − θ) (A u + G p − f)ⁿ + E* = 0"],
    source: "Blasco and Codina 2001, Appl. Numer. Math. 38, 475–497, eq. 8",
    requires: {
      "averaged-pressure":
        "Time.averaged() weights the pressure, as only Stage.solveCoupled() and iterateVelocity() do. Use Time.theta().",
    },
    formula: { ...thetaFormula(theta, false), averaged: true },
  })
}

/** Adams–Bashforth 2 for the explicit terms, and Crank–Nicolson for the implicit ones. The step may vary. */
export function adamsBashforth2(): Integrator {
  return integrator({
    id: "Time.adamsBashforth2",
    summary: "Adams–Bashforth 2 for the explicit terms, Crank–Nicolson for the implicit ones.",
    equations: ["(uⁿ⁺¹ − uⁿ)/δt + ½ A (uⁿ⁺¹ + uⁿ) + (3/2) E(uⁿ) − ½ E(uⁿ⁻¹) = f(tⁿ + δt/2)"],
    formula: thetaFormula(0.5, true),
  })
}
