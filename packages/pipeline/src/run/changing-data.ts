// What data that changes in time asks of the run loop: steps that resolve it, and no steady state before it settles.

import { asPluginError, probesOf, type Probe, type Problem, type Sampler } from "@leray/core"

/** How far data may leave its chord within a step, as a share of its range. A sine gets 35 steps or more a period. */
const mostBend = 2e-3
/** Where a step is looked into. No simple ratio joins these shares, so no frequency hides from all of them. */
const within = [Math.sqrt(5) - 2, 1 / Math.sqrt(5), Math.sqrt(3) / 2]
/** The least step, as a share of the run. It is the one that crosses a jump. */
const leastShare = 1e-6
const surveyTimes = 32
const watchedCount = 8
const golden = (Math.sqrt(5) - 1) / 2

/** One component of some data at one place, with its values at the times of the survey. */
interface Signal {
  readonly at: (time: number) => number
  readonly surveyed: readonly number[]
  readonly range: number
  readonly size: number
}

/** Watches the data of a run that reads the time. */
export interface ChangingData {
  /** A step from `time`, at most `size`, within which the data is nearly linear in time. */
  resolving(time: number, size: number): number
  /** The name of data that is yet to change, after `time`, by more than this share of its size. */
  unsettled(time: number, tolerance: number): string | undefined
}

/** The largest of the numbers, or 0. NaN is passed over. */
const largest = (values: readonly number[]): number => values.reduce((most, it) => (it > most ? it : most), 0)

function signalOf(data: Sampler, { point }: Probe, component: number, times: readonly number[]): Signal {
  // Bad data is an error only when the run reaches it.
  function at(time: number): number {
    try {
      return data.at(point[0], point[1] ?? 0, point[2] ?? 0, time)[component]
    } catch (thrown) {
      if (asPluginError(thrown)) return NaN
      throw thrown
    }
  }
  const surveyed = times.map(at)
  const known = surveyed.filter(Number.isFinite)
  return { at, surveyed, range: Math.max(...known) - Math.min(...known), size: largest(known.map(Math.abs)) }
}

/** The signals that change the most. There are none if the data does not read the time. */
function liveliest(data: Sampler, probes: readonly Probe[], times: readonly number[]): Signal[] {
  for (const probe of probes) signalOf(data, probe, 0, [0])
  if (!data.usesTime) return []
  const components = Array.from({ length: data.components }, (_, component) => component)
  const signals = probes.flatMap((probe) => components.map((component) => signalOf(data, probe, component, times)))
  const changing = signals.filter(({ range }) => range > 0)
  return changing.toSorted((a, b) => b.range - a.range).slice(0, watchedCount)
}

/** How far the signals leave their chords over a span, as a share of the largest range. */
function bend(signals: readonly Signal[], time: number, span: number): number {
  const gaps = signals.flatMap(({ at }) => {
    const start = at(time)
    const rise = at(time + span) - start
    return within.map((share) => Math.abs(at(time + share * span) - start - share * rise))
  })
  // The survey may have met only the foot of a pulse.
  const reached = signals.map(({ at, surveyed }) => Math.abs(at(time) - surveyed[0]))
  return largest(gaps) / largest([signals[0].range, ...reached])
}

/** Round-off and random numbers are rough on every scale, and no step resolves them. */
function isNoise(signals: readonly Signal[], time: number, span: number): boolean {
  return within.some((share) => bend(signals, time + share * span, 1e-6 * span) > mostBend / 100)
}

/** The force, the carrying velocity, the sources and the boundary data of a problem, each with its side if it has one. */
export function dataOf({ conditions, force, advection, scalars }: Problem): { data: Sampler; side?: string }[] {
  const inside = [force, advection, ...scalars.map(({ source }) => source)].flatMap((data) => (data ? { data } : []))
  const onSides = Object.entries(conditions).flatMap(([side, it]) => ("data" in it ? { data: it.data, side } : []))
  const ofScalars = scalars.flatMap((it) => Object.entries(it.conditions).map(([side, { data }]) => ({ data, side })))
  return [...inside, ...onSides, ...ofScalars]
}

/** Surveys the data of a run of this duration. */
export function watchData(problem: Problem, duration: number): ChangingData {
  const { domain } = problem
  const times = [0, duration, ...Array.from({ length: surveyTimes }, (_, k) => (((k + 1) * golden) % 1) * duration)]
  const watched = dataOf(problem).flatMap(({ data, side }) => {
    if (data.constant) return []
    const signals = liveliest(data, probesOf(domain, side), times)
    return signals.length > 0 ? [{ name: data.name, signals }] : []
  })

  return {
    resolving(time, size) {
      let step = size
      for (const { signals } of watched) {
        const isTooLong = (): boolean => bend(signals, time, Math.min(step, duration - time)) > mostBend
        if (!isTooLong() || isNoise(signals, time, step)) continue
        while (step > leastShare * duration && isTooLong()) step *= 0.7
      }
      return step
    },
    unsettled(time, tolerance) {
      const willChange = ({ at, surveyed, size }: Signal): boolean => {
        const now = at(time)
        return surveyed.some((value, k) => times[k] > time && Math.abs(value - now) > tolerance * size)
      }
      return watched.find(({ signals }) => signals.some(willChange) && !isNoise(signals, 0, time))?.name
    },
  }
}
