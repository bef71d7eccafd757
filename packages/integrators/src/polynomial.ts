// Weights of the polynomial through past levels, for any step sizes. Times are measured from tⁿ⁺¹.

import { lagrangeWeights } from "@leray/core"

/** The times of levels n + 1, n, n − 1, …: one more than there are sizes. */
export function levelTimes(sizes: readonly number[]): number[] {
  const times = [0]
  for (const size of sizes) times.push(times.at(-1)! - size)
  return times
}

/** The weights that extrapolate levels n, n − 1, … to tⁿ + position δt. Level n + 1 comes first, with weight 0. */
export function extrapolationWeights(sizes: readonly number[], position: number): number[] {
  const past = levelTimes(sizes).slice(1)
  return [0, ...lagrangeWeights(past, (position - 1) * sizes[0])]
}

/** The weights of the derivative at tⁿ⁺¹ of the polynomial through all levels. */
export function derivativeWeights(sizes: readonly number[]): number[] {
  const past = levelTimes(sizes).slice(1)
  const newest = past.reduce((sum, time) => sum - 1 / time, 0)
  return [newest, ...lagrangeWeights(past, 0).map((weight, k) => weight / past[k])]
}
