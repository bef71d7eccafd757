// The histories of a run's monitors, and what is read off them.

import { Effect } from "effect"
import { Simulation } from "leray"

/** Runs a simulation. `series(pick, from)` gives `[time, value]` for each step from a time on. */
export async function record(simulation) {
  const all = []
  const samples = (batch) => Effect.sync(() => all.push(...batch))
  const result = await Effect.runPromise(Simulation.run(simulation, { samples }))
  const series = (pick, from = 0) =>
    all.filter(({ time }) => time >= from).map(({ time, readings }) => [time, pick(readings)])
  return { ...result, series }
}

/** The largest value of a series. */
export const peakOf = (series) => series.reduce((most, [, value]) => Math.max(most, value), -Infinity)

/** Where a series passes a level, each with whether it rises there. */
export function crossings(series, level = 0) {
  return series.slice(1).flatMap(([x, value], i) => {
    const [before, old] = series[i]
    const at = before + ((level - old) / (value - old)) * (x - before)
    return old < level === value < level ? [] : [{ at, rises: value > old }]
  })
}

/** The mean time between the rises of a series through its mean. */
export function periodOf(series) {
  const mean = series.reduce((sum, [, value]) => sum + value, 0) / series.length
  const rises = crossings(series, mean).filter(({ rises }) => rises)
  if (rises.length < 3) throw new Error("The series has fewer than two periods.")
  return (rises.at(-1).at - rises[0].at) / (rises.length - 1)
}

/** The places along a level side at which its shear changes sign. */
export function separations(fields, side, y, [from, to]) {
  const xs = Array.from({ length: 4001 }, (_, i) => from + (i / 4000) * (to - from))
  return crossings(xs.map((x) => [x, fields.wallShear(side, [x, y])[0]])).map(({ at }) => at)
}

/** The relative gap from a reference. */
export const offBy = (value, reference) => Math.abs(value / reference - 1)
