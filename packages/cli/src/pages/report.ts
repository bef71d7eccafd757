// The report of a run.

import { existsSync, readFileSync } from "node:fs"
import { join } from "node:path"
import type { Phase, Summary } from "@leray/core"
import { flattenReadings, readMonitorTable, writeAtomically } from "@leray/io"
import { Scheme } from "@leray/pipeline"
import { historyCharts, makeHistories, pageHtml, pageIn } from "@leray/report"
import type { Block, Frame, Packed, Page } from "@leray/report"
import { duration, grouped } from "../text.ts"
import type { Journal } from "./journal.ts"
import { figure, given, text } from "./shared.ts"

/** What a report is made from. */
export interface Reported {
  readonly name: string
  readonly folder: string
  readonly summary: Summary
  readonly scheme: Scheme
  readonly journal: Journal
  readonly repeating: Page["sections"][number]
}

function outcomeBlocks(summary: Summary, unknowns: number): Block[] {
  const { status, time, steps, secondsPerStep, maxDivergence, errors = {}, warnings = [], failure } = summary
  const facts = [
    ["status", status],
    ["time", figure(time, 6)],
    ["steps", grouped(steps)],
    ["unknowns", grouped(unknowns)],
    ["median step", duration(secondsPerStep)],
    ["largest divergence", figure(maxDivergence, 2)],
    ...Object.entries(errors).map(([field, error]) => [`${field} error`, figure(error)] as const),
  ] as const
  return [
    ...given(failure, (words) => [{ kind: "failure", text: words }]),
    ...warnings.map((words): Block => ({ kind: "warning", text: words })),
    { kind: "facts", facts },
  ]
}

function monitorBlocks(folder: string, { monitors }: Summary): Block[] {
  const histories = makeHistories()
  for (const [time, readings] of readMonitorTable(join(folder, "monitors.csv"))) histories.add(time, readings)
  const whole = histories.read()
  const facts = flattenReadings(monitors).map(([name, value]) => [name, figure(value, 6)] as const)
  return [
    ...given(facts, () => [{ kind: "facts", facts }]),
    ...given(whole.times.length > 1 && historyCharts(whole), (charts) => [{ kind: "charts", charts }]),
  ]
}

function schemeBlocks(scheme: Scheme): Block[] {
  const { source, stages, startupSteps, parts } = Scheme.describe(scheme)
  const titles: Readonly<Record<Phase, string>> = {
    step: "In each step",
    startup: startupSteps === 1 ? "In the first step instead" : `In the first ${startupSteps} steps instead`,
    initial: "At the start",
    output: "Before the pressure is read",
  }
  const list = (title: string, block: Block): Block[] => [{ kind: "heading", text: title }, block]
  const labelled = parts.map((part) => ({ ...part, label: `${part.role}: ${part.label}` }))
  return [
    ...given(source, (words) => [text(`Source: ${words}`)]),
    ...Object.entries(titles).flatMap(([phase, title]) =>
      given(stages[phase as Phase], (items) => list(title, { kind: "items", items, numbered: true })),
    ),
    ...list("Parts", { kind: "items", items: labelled, numbered: false }),
  ]
}

/** The frames that the report of a stopped run holds, up to the time from which it was resumed. */
function earlierFrames(path: string, upTo: number | undefined): Frame<Packed>[] {
  const page = upTo !== undefined && existsSync(path) ? pageIn(readFileSync(path, "utf8")) : undefined
  const films = page?.sections.flatMap(({ blocks }) => blocks.filter((block) => block.kind === "film")) ?? []
  const frames = films.flatMap((film) => film.frames.filter(({ time }) => time <= upTo!))
  return frames.filter((_, k) => k % Math.ceil(frames.length / 60) === 0)
}

/** Writes `report.html`, and gives its path. */
export function writeReport({ name, folder, summary, scheme, journal, repeating }: Reported): string {
  const path = join(folder, "report.html")
  const earlier = earlierFrames(path, journal.resumedAt).filter(({ time }) => !(time >= journal.frames[0]?.time))
  const frames = [...earlier, ...journal.frames]
  const steady = summary.status === "steady" && summary.time === 0
  const seconds = [...journal.seconds].sort(([, a], [, b]) => b - a)
  const total = duration(seconds.reduce((sum, [, own]) => sum + own, 0))
  const since = journal.resumedAt === undefined ? "" : `, from t = ${figure(journal.resumedAt, 6)} on`
  const sections = [
    { blocks: outcomeBlocks(summary, journal.unknowns) },
    { title: "Fields", blocks: given(frames, () => [{ kind: "film", frames, steady }]) },
    { title: "Monitors", blocks: monitorBlocks(folder, summary) },
    { title: "Scheme", blocks: schemeBlocks(scheme) },
    { title: "Where the time went", blocks: [text(`${total} in all${since}.`), { kind: "times", seconds } as const] },
    repeating,
  ]
  writeAtomically(path, [pageHtml({ title: name, subtitle: `${summary.scheme} on ${summary.space}`, sections })])
  return path
}
