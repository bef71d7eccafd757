import { Input, type StabilityRegion } from "@leray/core"
import { integrator, type Integrator } from "./plugin.ts"
import { derivativeWeights, extrapolationWeights } from "./polynomial.ts"
import { forwardEuler } from "./regions.ts"

const equations = [
  "(uⁿ⁺¹ − uⁿ)/δt + A uⁿ⁺¹ + Eⁿ = f(tⁿ⁺¹)",
  "(3uⁿ⁺¹ − 4uⁿ + uⁿ⁻¹)/2δt + A uⁿ⁺¹ + 2Eⁿ − Eⁿ⁻¹ = f(tⁿ⁺¹)",
  "(11uⁿ⁺¹ − 18uⁿ + 9uⁿ⁻¹ − 2uⁿ⁻²)/6δt + A uⁿ⁺¹ + 3Eⁿ − 3Eⁿ⁻¹ + Eⁿ⁻² = f(tⁿ⁺¹)",
]

const regions: readonly StabilityRegion[] = [
  forwardEuler,
  { decay: 4 / 3, oscillation: 0.5, growth: { constant: 3 / 4, power: 4 } },
  { decay: 20 / 21, oscillation: 0.63 },
]

/**
 * A run starts with BDF1, whose local error δt² would hold BDF3 to second order. So the first step of BDF3 is made
 * of substeps that double, from 1/1024 of it: that error is then a millionth of its size.
 */
const gradedStart = [2 ** -10, ...Array.from({ length: 10 }, (_, k) => 2 ** (k - 10))]
const whole = [1]

/** The backward difference formula of order 1, 2 or 3. The step may vary; the first steps use the lower orders. */
export function bdf(order: 1 | 2 | 3): Integrator {
  Input.check("The order of Time.bdf", Input.oneOf(1, 2, 3), order)
  return integrator({
    id: "Time.bdf",
    options: order,
    summary: `The backward difference formula of order ${order}.`,
    equations: [equations[order - 1]],
    formula: {
      order,
      levels: order,
      extrapolationLevels: order,
      explicitRule: false,
      stability: regions[order - 1],
      substeps: (step) => (order === 3 && step === 0 ? gradedStart : whole),
      weights: (sizes) => ({
        derivative: derivativeWeights(sizes),
        implicit: [1],
        extrapolation: extrapolationWeights(sizes, 1),
        position: 1,
      }),
    },
  })
}
