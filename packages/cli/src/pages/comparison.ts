// The table and the page of a comparison.

import type { ComparedRun, Comparison } from "@leray/convergence"
import { makeProblem, type Fields, type Flow, type Sampler } from "@leray/core"
import { flattenReadings } from "@leray/io"
import { latticesOf, packFrame, sampleFrame, subtractFrames } from "@leray/report"
import type { Block, Chart, FieldSource, Page } from "@leray/report"
import { brief, duration } from "../text.ts"
import { given, text } from "./shared.ts"

const nameOf = ({ scheme, space }: ComparedRun): string => `${scheme}@${space}`
const distinct = (names: readonly string[]): string[] => [...new Set(names)]
const errorNames = ({ schemes }: Comparison): string[] =>
  distinct(schemes.flatMap(({ run }) => Object.keys(run.errors ?? {})))

/** At second order, a reference is off by a third of its distance from the same scheme on the grid before. */
function doubtOf({ schemes }: Comparison, reference: ComparedRun): string {
  const errorOf = (run: ComparedRun | undefined): number => Object.values(run?.errors ?? {})[0]
  const own = errorOf(schemes.find(({ run }) => nameOf(run) === nameOf(reference))?.levels.at(-1)) / 3
  const best = schemes.map(({ run }) => run).filter((run) => errorOf(run) < 2 * own)
  if (best.length === 0) return ""
  const [closest] = best.sort((a, b) => errorOf(a) - errorOf(b))
  const cause = `That is itself off by about ${own.toExponential(0)}, which hides the true error of ${best.map(nameOf).join(", ")}.`
  return ` ${cause} For a better one, give --reference ${nameOf(closest)}.`
}

/** What the errors are measured against, as a sentence. */
export function describeReference(comparison: Comparison): string {
  const { reference } = comparison
  if (errorNames(comparison).length === 0) return "There is no exact solution and no reference, so there are no errors."
  const other = reference
    ? `${nameOf(reference.run)} on ${reference.run.cells.join(" × ")} cells`
    : "the exact solution"
  return `Errors are root mean squares at the end, against ${other}.${reference ? doubtOf(comparison, reference.run) : ""}`
}

/** A heading and a row for each scheme. The row of one that has failed is short, and says why. */
export function comparisonRows(comparison: Comparison): string[][] {
  const runs = comparison.schemes.map(({ run }) => run)
  const errors = errorNames(comparison)
  const monitors = distinct(runs.flatMap((run) => flattenReadings(run.monitors).map(([name]) => name)))
  const cell = (value: number | undefined, digits: number): string => (value === undefined ? "–" : brief(value, digits))
  function rowOf(run: ComparedRun): string[] {
    if (run.failure) return [nameOf(run), `${run.steps > 0 ? "" : "Did not run: "}${run.failure}`]
    const readings = new Map(flattenReadings(run.monitors))
    return [
      nameOf(run),
      ...errors.map((name) => run.errors?.[name]?.toExponential(2) ?? "–"),
      String(run.steps),
      duration(run.secondsPerStep),
      duration(run.seconds),
      brief(run.maxDivergence, 2),
      ...monitors.map((name) => cell(readings.get(name), 6)),
    ]
  }
  const head = [
    "scheme",
    ...errors.map((name) => `${name} error`),
    "steps",
    "per step",
    "in all",
    "divergence",
    ...monitors,
  ]
  return [head, ...runs.map(rowOf)]
}

function diagrams(comparison: Comparison): Chart[] {
  return errorNames(comparison).map((name) => ({
    title: `Error of the ${name}`,
    x: { label: "seconds in steps", log: true },
    y: { label: `${name} error`, log: true },
    series: comparison.schemes.flatMap(({ run, levels }) => {
      const good = levels.filter(({ errors, failure }) => !failure && errors?.[name] !== undefined)
      const x = good.map(({ steps, secondsPerStep }) => steps * secondsPerStep)
      return good.length > 0
        ? { name: nameOf(run), x, y: good.map(({ errors }) => errors![name]), style: "both" as const }
        : []
    }),
  }))
}

/** The exact solution at the times of some fields, as far as the flow has one. */
function exactLike(flow: Flow, fields: Fields): FieldSource {
  const { exact, scalars } = makeProblem(flow)
  const reader = (data: Sampler, time: number, factor = 1) => ({
    at: ([x, y = 0, z = 0]: readonly number[]): number => factor * data.at(x, y, z, time)[0],
  })
  const known = scalars.flatMap((it) => (it.exact ? [[it.name, reader(it.exact, fields.time)] as const] : []))
  const at = ([x, y, z = 0]: readonly number[]): number[] => [...exact!.velocity.at(x, y, z, fields.velocity.time)]
  return {
    time: fields.time,
    domain: fields.domain,
    equations: fields.equations,
    velocity: { at: exact ? at : () => [NaN, NaN, NaN] },
    pressure: exact && reader(exact.pressure, fields.pressure.time, flow.density),
    scalars: Object.fromEntries(known),
  }
}

function fieldBlocks(comparison: Comparison, flow: Flow): Block[] {
  const ran = comparison.schemes.flatMap(({ run, fields }) => (fields ? { title: nameOf(run), fields } : []))
  if (ran.length === 0) return []
  const lattices = latticesOf(ran[0].fields, 20_000)
  const isExact = !comparison.reference && errorNames(comparison).length > 0
  const base = sampleFrame(comparison.reference?.fields ?? ran[0].fields, lattices)
  const baseName = isExact ? "the exact solution" : comparison.reference ? "the reference" : ran[0].title
  const panels = ran.map(({ title, fields }) => {
    const frame = sampleFrame(fields, lattices)
    const other = isExact ? sampleFrame(exactLike(flow, fields), lattices) : base
    const difference = {
      title: `less ${baseName}`,
      frame: packFrame(subtractFrames(frame, other, comparison.floating)),
    }
    return { title, frame: packFrame(frame), difference: baseName === title ? undefined : difference }
  })
  return [text("The fields share one range of colours. Each difference has its own."), { kind: "panels", panels }]
}

/** The sections of the page. */
export function comparisonSections(comparison: Comparison, flow: Flow): Page["sections"] {
  const levels = comparison.schemes.flatMap((scheme) => (scheme.fields ? scheme.levels : []))
  const grids = distinct(levels.map(({ cells }) => cells.join(" × ")))
  const about = `A point for each grid: ${grids.join(", ")} cells. The time is the steps times their median; lower left is better.`
  const failures = levels.filter(({ failure }) => failure)
  const warnings = [
    ...failures.map((run) => `${nameOf(run)} on ${run.cells.join(" × ")} cells: ${run.failure}`),
    ...comparison.schemes.flatMap(({ run }) => (run.warnings ?? []).map((warning) => `${nameOf(run)}: ${warning}`)),
  ]
  const rows = comparisonRows(comparison).map((row) => row.map((cell) => cell.replace(/(^|\de)-(?=\d)/g, "$1−")))
  const split = rows[0].indexOf("divergence") + 1
  const readings = rows.filter((row) => row.length > split).map((row) => [row[0], ...row.slice(split)])
  return [
    {
      blocks: [
        { kind: "table", rows: rows.map((row) => row.slice(0, split)) },
        text(describeReference(comparison)),
        ...warnings.map((words): Block => ({ kind: "warning", text: words })),
      ],
    },
    { title: "Monitors at the end", blocks: given(readings, () => [{ kind: "table", rows: readings }]) },
    {
      title: "Error against time",
      blocks: given(diagrams(comparison), (charts) => [text(about), { kind: "charts", charts }]),
    },
    { title: "Fields", blocks: fieldBlocks(comparison, flow) },
  ]
}
