import { ticks, tickStep } from "d3-array"
import { withMinus } from "./numbers.ts"

/** Round values along an axis. Their labels are to be multiplied by ten to the `power`. */
export interface Ticks {
  readonly power: number
  /** `share` runs from 0 at the low end to 1 at the high one. */
  readonly marks: readonly { readonly share: number; readonly label: string }[]
}

/** About `count` ticks from `low` to `high`. An axis with room for less than two gets its ends. */
export function makeTicks(low: number, high: number, count: number): Ticks {
  const magnitude = Math.floor(Math.log10(Math.max(Math.abs(low), Math.abs(high))))
  const power = magnitude < -2 || magnitude > 4 ? 3 * Math.floor(magnitude / 3) : 0
  const round = count < 2 ? [] : ticks(low, high, count)
  const values = round.length >= 2 ? round : [low, high]
  const step = round.length >= 2 ? tickStep(low, high, count) : (high - low) / 100
  const decimals = Math.min(20, Math.max(0, power - Math.floor(Math.log10(step) + 0.01)))
  const marks = values.map((value) => {
    const fixed = (value / 10 ** power).toFixed(decimals)
    return { share: (value - low) / (high - low), label: withMinus(round.length >= 2 ? fixed : String(Number(fixed))) }
  })
  return { power, marks }
}
