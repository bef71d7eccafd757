import { integrator, type Integrator } from "./plugin.ts"

/**
 * Leapfrog for the explicit terms, the force and the pressure, and Crank–Nicolson over two steps for the implicit
 * terms. The first step is forward Euler. The step must be constant, and the pressure is one level behind.
 */
export function leapfrog(): Integrator {
  return integrator({
    id: "Time.leapfrog",
    summary: "Leapfrog for the explicit terms, Crank–Nicolson over two steps for the implicit ones.",
    equations: ["(uⁿ⁺¹ − uⁿ⁻¹)/2δt + ½ A (uⁿ⁺¹ + uⁿ⁻¹) + E(uⁿ) = f(tⁿ)"],
    source: "Hou and Wetton 1993, SIAM J. Numer. Anal. 30, 609–629, (93)",
    formula: {
      order: 2,
      levels: 2,
      extrapolationLevels: 1,
      explicitRule: true,
      constantStep: true,
      // Any explicit damping makes the parasitic mode grow.
      stability: { decay: 0, oscillation: 1 },
      weights: ([size, previous]) => ({
        derivative: previous === undefined ? [1 / size, -1 / size] : [0.5 / size, 0, -0.5 / size],
        implicit: previous === undefined ? [0, 1] : [0.5, 0, 0.5],
        extrapolation: [0, 1],
        position: 0,
      }),
    },
  })
}
