import { Plugin, type Weights } from "leray"

/** How much of Crank–Nicolson's weight goes to the levels n + 1 and n − 1. An eighth damps the shortest waves best. */
const c = 1 / 8

/** The weights of the levels n + 1, n and n − 1. `sizes` holds this step, and the one before if there is one. */
function weights([size, before]: readonly number[]): Weights {
  const derivative = [1 / size, -1 / size]
  if (before === undefined) return { derivative, implicit: [1 / 2, 1 / 2], extrapolation: [0, 1], position: 1 / 2 }
  const ratio = size / before
  return {
    derivative,
    implicit: [1 / 2 + c / (2 * ratio), 1 / 2 - (c * (1 + 1 / ratio)) / 2, c / 2],
    extrapolation: [0, 1 + ratio / 2, -ratio / 2],
    position: 1 / 2,
  }
}

/** The modified Crank–Nicolson and Adams–Bashforth formula. It damps the stiff modes that Crank–Nicolson lets ring. */
export function myPart() {
  return Plugin.integrator({
    id: "myPart",
    package: "my-package",
    contract: 1,
    summary: "Modified Crank–Nicolson for the implicit terms, Adams–Bashforth 2 for the others.",
    equations: ["(uⁿ⁺¹ − uⁿ)/δt + A (9uⁿ⁺¹ + 6uⁿ + uⁿ⁻¹)/16 + (3Eⁿ − Eⁿ⁻¹)/2 = f(tⁿ + δt/2)"],
    source: "Ascher, Ruuth and Wetton 1995, SIAM J. Numer. Anal. 32, 797–823",
    formula: {
      order: 2,
      levels: 2,
      extrapolationLevels: 2,
      explicitRule: true,
      // That of Adams–Bashforth 2, from which the automatic step is chosen.
      stability: { decay: 1, oscillation: 0.5, growth: { constant: 1 / 4, power: 4 } },
      weights,
    },
  })
}
