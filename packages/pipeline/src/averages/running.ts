// Running averages. A sample stands for the time since the one before, so uneven steps are weighted as they should be.
//
// Their state is declared on first use, under names that hold the starting time. A resumed run may therefore add
// averages, or start them anew.

import { lazy, type Averages, type Field, type Layout, type Reading, type Summary, type Vector } from "@leray/core"
import type { Monitor, MonitorView } from "../monitor.ts"
import type { Plan } from "../plan/plan.ts"
import { asNumbers, copyField } from "../run/observe.ts"
import { roundOff } from "../run/step-size.ts"
import type { AveragesOptions } from "./options.ts"
import { makeProfile } from "./profile.ts"

/** The averages of a run. Before the first sample it gives none. */
export interface RunningAverages {
  /** Takes a sample after a step of this size, if one is due. The last step of a run always is. */
  afterStep(size: number, isLast: boolean): void
  fields(): Averages | undefined
  summary(): Summary["averages"]
}

/** A reading with each of its numbers replaced. `change` gets them with their paths. */
function mapReading(reading: Reading, path: string, change: (value: number, path: string) => number): Reading {
  if (typeof reading === "number") return change(reading, path)
  if (Array.isArray(reading)) return reading.map((value, index) => change(value, `${path}.${index}`))
  return Object.fromEntries(Object.entries(reading).map(([key, it]) => [key, mapReading(it, `${path}.${key}`, change)]))
}

const prefix = "run/averages from "

/**
 * Whether an array of a checkpoint is of other averages than these. A resumed run drops it: its sums would miss that
 * run's steps, and so could never be taken up again.
 */
export function isOfOtherAverages(array: string, options: AveragesOptions | undefined): boolean {
  const name = array.slice(array.indexOf("/") + 1)
  return name.startsWith(prefix) && !(options && name.startsWith(`${prefix}${options.from ?? 0}/`))
}

/** Plans the averages of a simulation. */
export function makeAverages(
  plan: Plan,
  view: MonitorView,
  monitors: Readonly<Record<string, Monitor>>,
  { from = 0, every = 0, profile: axis }: AveragesOptions,
): RunningAverages {
  const { clock, space, state, vectors } = plan
  const { flow } = view
  const nameOf = (name: string): string => `${prefix}${from}/${name}`
  const declare = (name: string, length: number): Vector => state.values(nameOf(name), length)
  const times = lazy(() => declare("time of the last sample, and duration", 2))
  const profile = axis && lazy(() => makeProfile(plan, view, axis, declare))

  const summed = (name: string, layout: Layout, now: () => Vector) => ({
    ...{ name, layout, now },
    sum: lazy(() => state.vector(nameOf(name), layout)),
  })
  const ofFluid = [summed("velocity", space.velocity, view.velocity), summed("pressure", space.pressure, view.pressure)]
  const fluid = flow.equations === "transport" ? [] : ofFluid
  const scalars = Object.keys(flow.scalars).map((name) => summed(name, space.scalars![name], () => view.scalar(name)))

  /** The monitors' means, after their present readings have been added for a span of time. */
  function monitorMeans(span: number): Record<string, Reading> {
    function add(value: number, path: string): number {
      const sums = declare(`monitor ${path}`, 2)
      sums[0] += span * value
      sums[1] += span
      return sums[1] > 0 ? sums[0] / sums[1] : value
    }
    return Object.fromEntries(
      Object.entries(monitors).map(([name, it]) => [name, mapReading(it.read(view), name, add)]),
    )
  }

  function afterStep(size: number, isLast: boolean): void {
    if (clock.end - from <= roundOff * size) return
    const record = times()
    record[0] ||= Math.max(from, clock.end - size)
    const span = clock.end - record[0]
    if (span < every - roundOff * size && !isLast) return
    for (const { sum, now } of [...fluid, ...scalars]) vectors.add(sum(), span, now())
    monitorMeans(span)
    profile?.().add(span)
    record.set([clock.end, record[1] + span])
  }

  function covered(): { from: number; to: number } | undefined {
    const [to, duration] = clock.end > from ? times() : [0, 0]
    // The sum of the spans carries round-off.
    const start = Math.abs(to - duration - from) <= roundOff * duration ? from : to - duration
    return duration > 0 ? { from: start, to } : undefined
  }

  function meanOf({ layout, sum }: (typeof scalars)[number], unit = 1): Field<number[]> {
    const [to, duration] = times()
    return copyField(flow, layout.reader, sum(), unit / duration, to).field
  }

  return {
    afterStep,
    fields() {
      const interval = covered()
      if (!interval) return undefined
      const [velocity, pressure] = fluid
      return {
        ...interval,
        ...(velocity && { velocity: meanOf(velocity), pressure: asNumbers(meanOf(pressure, flow.density)) }),
        scalars: Object.fromEntries(scalars.map((it) => [it.name, asNumbers(meanOf(it))])),
        ...(profile && { profile: profile().read() }),
      }
    },
    summary() {
      const interval = covered()
      return interval && { ...interval, monitors: monitorMeans(0) }
    },
  }
}
