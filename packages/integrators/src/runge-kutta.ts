import { integrator, type Integrator } from "./plugin.ts"

// Substep k adds δt (γₖ rₖ + ζₖ rₖ₋₁), where r holds the explicit terms and the force.
const gamma = [8 / 15, 5 / 12, 3 / 4]
const zeta = [0, -17 / 60, -5 / 12]
const fractions = gamma.map((weight, k) => weight + zeta[k])

/** Wray's low-storage Runge–Kutta formula of third order. Implicit terms take Crank–Nicolson in each substep. */
export function rk3(): Integrator {
  return integrator({
    id: "Time.rk3",
    summary: "Low-storage Runge–Kutta of third order; Crank–Nicolson in each substep for any implicit terms.",
    equations: ["uₖ₊₁ = uₖ + δt (γₖ rₖ + ζₖ rₖ₋₁),  r = f − E(u)", "γ = (8/15, 5/12, 3/4),  ζ = (0, −17/60, −5/12)"],
    source: "Spalart, Moser and Rogers 1991, J. Comput. Phys. 96, 297–324, after Wray",
    formula: {
      order: 3,
      levels: 1,
      extrapolationLevels: 2,
      explicitRule: true,
      explicitForce: true,
      stability: { decay: 2.51, oscillation: Math.sqrt(3) },
      substeps: () => fractions,
      weights([size], k) {
        const older = zeta[k] / fractions[k]
        return {
          derivative: [1 / size, -1 / size],
          implicit: [0.5, 0.5],
          extrapolation: [0, 1 - older, older],
          // The time to which these weights extrapolate a linear function.
          position: k === 0 ? 0 : (-older * fractions[k - 1]) / fractions[k],
        }
      },
    },
  })
}
