// The histories of monitors, as charts.

import FFT from "fft.js"
import type { Chart } from "./model.ts"

/** Readings over time, by dotted name. */
export interface Histories {
  readonly times: readonly number[]
  readonly columns: readonly { readonly name: string; readonly values: readonly number[] }[]
}

interface Row {
  readonly time: number
  readonly readings: readonly (readonly [name: string, value: number])[]
}

/** Collects histories. It keeps at most `most` evenly spread rows, and the last. */
export function makeHistories(most = 6000): { add(time: number, readings: Row["readings"]): void; read(): Histories } {
  let rows: Row[] = []
  let last: Row | undefined
  let stride = 1
  let count = 0
  return {
    add(time, readings) {
      last = { time, readings }
      if (count++ % stride === 0) rows.push(last)
      if (rows.length <= most) return
      rows = rows.filter((_, k) => k % 2 === 0)
      stride *= 2
    },
    read() {
      const all = last && last !== rows.at(-1) ? [...rows, last] : rows
      const columns = last?.readings.map(([name], k) => ({ name, values: all.map(({ readings }) => readings[k][1]) }))
      return { times: all.map(({ time }) => time), columns: columns ?? [] }
    },
  }
}

const samples = 2048
const padding = 8

/** The values at even times, by linear interpolation, less the line that fits them best. */
function evenDeviations(times: readonly number[], values: readonly number[], start: number, span: number): number[] {
  let k = 1
  const even = Array.from({ length: samples }, (_, i) => {
    const time = start + (span * (i + 0.5)) / samples
    while (times[k] < time) k++
    return values[k - 1] + ((values[k] - values[k - 1]) * (time - times[k - 1])) / (times[k] - times[k - 1])
  })
  const place = (i: number): number => (2 * i + 1) / samples - 1
  const mean = even.reduce((sum, value) => sum + value) / samples
  const slope = (3 * even.reduce((sum, value, i) => sum + (value - mean) * place(i), 0)) / samples
  return even.map((value, i) => value - mean - slope * place(i))
}

/**
 * The frequency of the highest peak in the spectrum of a history's second half, under a Hann window. There is none
 * unless that half holds some three periods, and the oscillation stands out from the drift and from round-off.
 */
export function dominantFrequency(times: readonly number[], values: readonly number[]): number | undefined {
  if (times.length < 24) return undefined
  const span = (times.at(-1)! - times[0]) / 2
  const signal = new Float64Array(padding * samples)
  const deviations = evenDeviations(times, values, times[0] + span, span)
  const level = values.reduce((top, value) => Math.max(top, Math.abs(value)), 0)
  if (!deviations.some((value) => Math.abs(value) > 1e-9 * level && Math.abs(value) > 1e-13)) return undefined
  signal.set(deviations.map((value, i) => value * Math.sin((Math.PI * (i + 0.5)) / samples) ** 2))
  const modes = new Float64Array(2 * signal.length)
  new FFT(signal.length).realTransform(modes, signal)
  const sizes = Array.from({ length: signal.length / 2 }, (_, k) => Math.hypot(modes[2 * k], modes[2 * k + 1]))
  const peak = sizes.reduce((best, size, k) => (size > sizes[best] ? k : best), 0)
  // A sine of amplitude A has a peak of A × samples / 4. Noise spreads over many peaks.
  const variance = deviations.reduce((sum, value) => sum + value ** 2, 0) / samples
  if (peak < 2.5 * padding || ((4 * sizes[peak]) / samples) ** 2 < 0.2 * variance) return undefined
  const [before, at, after] = [-1, 0, 1].map((shift) => Math.log(sizes[peak + shift]))
  return (peak + (before - after) / (2 * (before - 2 * at + after))) / (padding * span)
}

/** A chart for each monitor, with the components of a vector together. */
export function historyCharts({ times, columns }: Histories, withFrequencies = true): Chart[] {
  const groupOf = (name: string): string => name.replace(/\.[xyz]$/, "")
  const short = (value: number): number => Number(value.toPrecision(8))
  return [...new Set(columns.map(({ name }) => groupOf(name)))].map((title) => {
    const own = columns.filter(({ name }) => groupOf(name) === title)
    const frequencies = own.flatMap(({ name, values }) => {
      const frequency = withFrequencies ? dominantFrequency(times, values) : undefined
      return frequency ? `${Number(frequency.toPrecision(4))}${own.length > 1 ? ` (${name})` : ""}` : []
    })
    return {
      title,
      x: { label: "time" },
      y: { label: title },
      series: own.map(({ name, values }) => ({ name, x: times.map(short), y: values.map(short) })),
      caption: frequencies.length > 0 ? `Dominant frequency: ${frequencies.join(", ")}` : undefined,
    }
  })
}
