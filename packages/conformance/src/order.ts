// Fits an order of convergence, and judges it against a claim.

import type { Finding } from "./result.ts"

/** An error, and the step or the spacing at which it was made. */
export interface Level {
  readonly size: number
  readonly error: number
}

/** A fitted order. */
export interface Fit {
  /** The least-squares slope of log error over log size. */
  readonly order: number
  /** The slopes between neighbouring levels, the coarsest first. */
  readonly slopes: readonly number[]
}

/** A fit may fall this far short of a claim. It is less than a quarter, so claims half an order apart are told apart. */
export const orderSlack = 0.2
/** Slopes that differ by more than this are not yet asymptotic. */
const settled = 0.3

/** Fits three or more levels, the coarsest first. */
export function fitOrder(levels: readonly Level[]): Fit {
  if (levels.length < 3) throw new RangeError(`${levels.length} levels fix no order. Give three or more.`)
  const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value) / values.length
  const xs = levels.map(({ size }) => Math.log(size))
  const ys = levels.map(({ error }) => Math.log(error))
  const centred = xs.map((x) => x - mean(xs))
  return {
    order: mean(centred.map((x, k) => x * ys[k])) / mean(centred.map((x) => x * x)),
    slopes: xs.slice(1).map((x, k) => (ys[k + 1] - ys[k]) / (x - xs[k])),
  }
}

/** Judges the order of these levels, the coarsest first, against a claim. `what` starts the note. */
export function judgeOrder(levels: readonly Level[], required: number, what = "errors"): Finding {
  const { order, slopes } = fitOrder(levels)
  const errors = levels.map(({ error }) => error.toExponential(1)).join(", ")
  const note = `${what} ${errors}; slopes ${slopes.map((slope) => slope.toFixed(2)).join(", ")}`
  const finding = { measured: order, required, bound: "at least", note } as const
  if (!Number.isFinite(order)) return { ...finding, status: "failed", measured: null }
  const least = required - orderSlack
  const spread = Math.max(...slopes) - Math.min(...slopes)
  // Slopes that have not settled still refute a claim if none of them comes near it.
  if (Math.max(...slopes) < least) return { ...finding, status: "failed" }
  if (spread > settled) return { ...finding, status: "inconclusive", note: `not in the asymptotic range: ${note}` }
  return { ...finding, status: Math.min(order, slopes.at(-1)!) >= least ? "passed" : "failed" }
}
