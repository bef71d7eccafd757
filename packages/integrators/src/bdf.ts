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

/** The options of `Time.bdf`. */
export interface BdfOptions {
  /**
   * The first step of BDF3 is `"graded"` (the default) into substeps that double, which keeps its order. A `"plain"`
   * one is a single step of BDF1. That suits stages that extrapolate a sudden start, which grading would magnify.
   */
  readonly start?: "graded" | "plain" | undefined
}

/** The backward difference formula of order 1, 2 or 3. The step may vary; the first steps use the lower orders. */
export function bdf(order: 1 | 2 | 3, options: BdfOptions = {}): Integrator {
  Input.check("The order of Time.bdf", Input.oneOf(1, 2, 3), order)
  Input.checkOptions("Time.bdf", { start: Input.optional(Input.oneOf("graded", "plain")) }, options)
  const isGraded = order === 3 && options.start !== "plain"
  return integrator({
    id: "Time.bdf",
    options: options.start ? [order, options] : order,
    summary: `The backward difference formula of order ${order}.`,
    equations: [equations[order - 1]],
    formula: {
      order,
      levels: order,
      extrapolationLevels: order,
      explicitRule: false,
      stability: regions[order - 1],
      substeps: (step) => (isGraded && step === 0 ? gradedStart : whole),
      weights: (sizes) => ({
        derivative: derivativeWeights(sizes),
        implicit: [1],
        extrapolation: extrapolationWeights(sizes, 1),
        position: 1,
      }),
    },
  })
}
