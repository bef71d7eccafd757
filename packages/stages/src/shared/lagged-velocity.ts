// The velocity that an explicit predictor puts into the implicit terms. Those act on ū = Σ implicit[j] uⱼ, so it is the
// past values of ū that are extrapolated. For Crank–Nicolson the last one is (uⁿ + uⁿ⁻¹)/2 (Badia and Codina 2008, (58)).

import { lagrangeWeights, type StageContext, type Vector } from "@leray/core"

/** Gives the function that sets a field to the polynomial through `count` past ū, or in a loop to the last iterate. */
export function makeLaggedVelocity({ clock, space, state }: StageContext, count: number): (out: Vector) => void {
  const { formula } = clock
  const reach = formula.weights(Array(formula.levels).fill(1), 0).implicit.length - 1
  const velocity = state.history("velocity", space.velocity, count + reach)

  /** The time of ū, some substeps ago. */
  function timeOf(age: number): number {
    const at = (level: number): number => (level === 0 ? clock.end : velocity.timeOf(level))
    return clock.weights.implicit.reduce((sum, share, j) => (share === 0 ? sum : sum + share * at(age + j)), 0)
  }

  function levelWeights(): readonly number[] {
    const { implicit } = clock.weights
    if (velocity.published) return implicit
    if (count === 0) return []
    const known = Math.min(count, velocity.count - implicit.findLastIndex((share) => share !== 0))
    if (known < 1) return [0, 1]
    const times = Array.from({ length: known }, (_, k) => timeOf(k + 1))
    const weights: number[] = Array(known + implicit.length).fill(0)
    lagrangeWeights(times, timeOf(0)).forEach((factor, k) => {
      implicit.forEach((share, j) => (weights[k + 1 + j] += factor * share))
    })
    return weights
  }

  return (out) => velocity.combine(levelWeights(), out)
}
