import type { StabilityRegion } from "@leray/core"

/** Forward Euler multiplies an oscillation by |1 + iz| ≈ 1 + z²/2. */
export const forwardEuler: StabilityRegion = { decay: 2, oscillation: 1, growth: { constant: 1 / 2, power: 2 } }

/** Adams–Bashforth 2 multiplies an oscillation by about 1 + z⁴/4. */
export const adamsBashforth: StabilityRegion = { decay: 1, oscillation: 0.5, growth: { constant: 1 / 4, power: 4 } }
