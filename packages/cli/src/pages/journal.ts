// What a run collects for its report as it goes: frames of its fields, and where its time is spent.

import { onAnyRank, type Ranks, type SampledFields } from "@leray/core"
import { gatherFields } from "@leray/io"
import { endTime, type Simulation } from "@leray/pipeline"
import { latticesOf, packFrame, sampleFrame, type Frame, type Packed } from "@leray/report"

/** The notes of a run. */
export interface Journal {
  /** The set-up is over. */
  start(unknowns: number, resumedAt: number | undefined): void
  lap(activity: string): void
  preview(time: number, look: () => SampledFields): void
  /** Ends the frames with the last fields, in more detail. */
  finish(fields: SampledFields | undefined): void
  readonly unknowns: number
  readonly resumedAt: number | undefined
  readonly frames: readonly Frame<Packed>[]
  readonly seconds: ReadonlyMap<string, number>
}

const leastFrames = 10
const mostFrames = 40
const pointsOfFrame = 8000
const pointsOfLastFrame = 50_000
/** Further frames are passed over while drawing has taken more than this share of the time, and this allowance. */
const drawingShare = 0.05
const allowanceSeconds = 0.1

const drawing = "Drawing"

/** An empty journal. */
export function makeJournal(simulation: Simulation, ranks: Ranks): Journal {
  const interval = endTime(simulation) / mostFrames
  const frames: Frame<Packed>[] = []
  const seconds = new Map<string, number>()
  let lastLap: number | undefined
  let nextTime = 0
  let takenAt = -Infinity

  function lap(activity: string): void {
    if (lastLap === undefined) return
    const now = performance.now() / 1000
    seconds.set(activity, (seconds.get(activity) ?? 0) + now - lastLap)
    lastLap = now
  }

  function add(fields: SampledFields | undefined, points: number): void {
    while (fields && frames.length > 0 && frames.at(-1)!.time >= fields.time) frames.pop()
    if (fields) frames.push(packFrame(sampleFrame(fields, latticesOf(fields, points))))
    lap(drawing)
  }

  const journal = {
    frames,
    seconds,
    unknowns: 0,
    resumedAt: undefined as number | undefined,
    lap,
    start(unknowns: number, resumedAt: number | undefined) {
      Object.assign(journal, { unknowns, resumedAt })
      lastLap = 0
      lap("Loading and set-up")
    },
    preview(time: number, look: () => SampledFields) {
      if (!(interval > 0) || time < nextTime) return
      nextTime = (Math.floor(time / interval + 1e-6) + 1 - 1e-6) * interval
      const isNeeded = time >= takenAt + (mostFrames / leastFrames - 0.5) * interval
      const isOverspent = (seconds.get(drawing) ?? 0) > allowanceSeconds + drawingShare * lastLap!
      if (!isNeeded && onAnyRank(ranks, isOverspent)) return
      takenAt = time
      add(gatherFields(look(), ranks), pointsOfFrame)
    },
    finish: (fields: SampledFields | undefined) => add(fields, pointsOfLastFrame),
  }
  return journal
}
