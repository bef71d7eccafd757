// One flow under several schemes: the error and the cost of each, on several grids.

import { axisNames, contains, Domain, type Fields, type Flow, type PluginError, type Summary } from "@leray/core"
import { attempt, Simulation, type Progress, type Scheme } from "@leray/pipeline"
import * as Effect from "effect/Effect"
import { copyOf, interpolated, normOf, type Copy } from "./fields.ts"
import { cellsOf } from "./grids.ts"
import { watcher } from "./solve.ts"

/** A scheme to compare. */
export interface Entrant {
  /** What stands in the summary if it cannot be made. */
  readonly id: string
  readonly space: string
  /** Gives the scheme for a flow, or throws the reason why it does not apply. */
  make(flow: Flow): Scheme
}

/** What `compare` takes. */
export interface ComparisonOptions {
  /** Numbers of halvings of the cells and of a fixed step; negative ones coarsen a box. 0 is always among them. */
  readonly levels: readonly number[]
  /** Without an exact solution, the first of these that runs on the next finer grid is the reference. */
  readonly references: readonly Entrant[]
  /** Is told what runs next. */
  announce?(title: string): void
  progress?(progress: Progress): void
}

/** One run of a comparison. Its `errors` are those against the exact solution or the reference. */
export interface ComparedRun extends Summary {
  /** Of a box, along each axis; of a mesh, in all. */
  readonly cells: readonly number[]
  /** The wall-clock time, with the set-up. */
  readonly seconds: number
}

/** What has become of one scheme. */
export interface ComparedScheme {
  /** On the simulation's own grid. */
  readonly run: ComparedRun
  /** That run's last fields, if it has ended well. */
  readonly fields?: Fields | undefined
  /** The runs of all levels, the coarsest first. */
  readonly levels: readonly ComparedRun[]
}

/** The outcome of a comparison. */
export interface Comparison {
  readonly schemes: readonly ComparedScheme[]
  /** Absent if the flow has an exact solution, or no reference has run. */
  readonly reference?: { readonly run: ComparedRun; readonly fields: Fields } | undefined
  /** Whether the pressure is defined only up to a constant. */
  readonly floating: boolean
}

interface Outcome {
  readonly run: ComparedRun
  readonly fields?: Fields | undefined
  readonly copies?: Readonly<Record<string, Copy>> | undefined
}

const leastCells = 4

/** The domain after so many halvings, or nothing if it cannot be that coarse. */
function domainAt(domain: Domain, level: number): Domain | undefined {
  if (level >= 0) return Domain.refine(domain, level)
  if (domain.kind === "mesh" || Math.max(...domain.cells) * 2 ** level < leastCells) return undefined
  const { size, origin, stretch, cut } = domain
  const cells = domain.cells.map((count) => Math.max(Math.min(count, leastCells), Math.round(count * 2 ** level)))
  return Domain.box({ size, origin, stretch, cut, cells, periodic: axisNames.filter((_, k) => domain.periodic[k]) })
}

/** A fixed step ends at or past `until`. Every level must end at that same time. */
function timesAt({ dt, until }: Simulation, level: number): Pick<Simulation, "dt" | "until"> {
  if (dt === undefined || level === 0) return { dt, until }
  if (typeof until !== "number") return { dt: dt / 2 ** level, until }
  const steps = Math.max(1, Math.ceil(until / dt - 1e-6))
  return { dt: (steps * dt) / Math.ceil(steps * 2 ** level), until: steps * dt }
}

/** Runs one scheme. A failure is an outcome too. */
function tryRun(
  given: Simulation,
  entrant: Entrant,
  { announce, progress }: ComparisonOptions,
): Effect.Effect<Outcome> {
  const { flow } = given
  const cells = cellsOf(flow.domain)
  const started = performance.now()
  const ended = (summary: Summary): ComparedRun => {
    const monitors = Object.fromEntries(Object.entries(summary.monitors).filter(([name]) => name in given.monitors))
    return { ...summary, monitors, cells, seconds: (performance.now() - started) / 1000 }
  }
  const nothing = { format: 1 as const, steps: 0, time: 0, secondsPerStep: 0, maxDivergence: 0, monitors: {} }
  const refused = ({ message }: PluginError): Outcome => ({
    run: ended({ status: "failed", scheme: entrant.id, space: entrant.space, ...nothing, failure: message }),
  })
  const copies: Record<string, Copy> = {}
  const keep = watcher(({ space, velocity, pressure, scalar }) => {
    if (flow.equations !== "transport") {
      copies.velocity = copyOf(space.velocity, velocity())
      copies.pressure = copyOf(
        space.pressure,
        pressure().map((value) => flow.density * value),
      )
    }
    for (const [name, layout] of Object.entries(space.scalars ?? {})) copies[name] = copyOf(layout, scalar(name))
  })

  return Effect.gen(function* () {
    const scheme = yield* attempt(() => entrant.make(flow))
    announce?.(`${scheme.id} on ${scheme.space.name}, ${cells.join(" × ")} cells`)
    const simulation = { ...given, scheme, monitors: { ...given.monitors, "leray/copies": keep }, output: {} }
    const { summary, fields } = yield* Simulation.run(simulation, {
      progress: (it) => Effect.sync(() => progress?.(it)),
    })
    return { run: ended(summary), fields, copies }
  }).pipe(
    Effect.catch((error) => Effect.succeed(error._tag === "RunError" ? { run: ended(error.summary) } : refused(error))),
  )
}

/** A run with its errors against the reference. */
function judged({ run, copies }: Outcome, reference: Outcome | undefined): ComparedRun {
  if (!copies || !reference?.fields) return run
  const { domain } = reference.fields
  const errors = Object.entries(copies).map(([name, copy]) => {
    const other = interpolated(reference.copies![name], domain.dimension, (point) => contains(domain, point))
    return [name, normOf(copy, "rms", other)] as const
  })
  return { ...run, errors: Object.fromEntries(errors) }
}

/** Runs a simulation under each scheme. One that fails or does not apply does not keep the others from running. */
export function compare(
  simulation: Simulation,
  entrants: readonly Entrant[],
  options: ComparisonOptions,
): Effect.Effect<Comparison, PluginError> {
  const { flow } = simulation
  const at = (level: number): Simulation[] => {
    const domain = domainAt(flow.domain, level)
    return domain ? [{ ...simulation, flow: { ...flow, domain }, ...timesAt(simulation, level) }] : []
  }
  return Effect.gen(function* () {
    const others = [...new Set(options.levels)].filter((level) => level !== 0).sort((a, b) => a - b)
    const [coarser, finer] = yield* attempt(() =>
      [-1, 1].map((sign) => others.filter((it) => it * sign > 0).flatMap(at)),
    )
    const outcomes: Outcome[][] = []
    for (const entrant of entrants) {
      const run = (it: Simulation): Effect.Effect<Outcome> => tryRun(it, entrant, options)
      // A run that does not count warms the compiler up.
      if (coarser.length > 0) yield* tryRun(coarser[0], entrant, { levels: [], references: [] })
      const first = yield* Effect.forEach([...coarser, simulation], run)
      outcomes.push([...first, ...(first.at(-1)!.fields ? yield* Effect.forEach(finer, run) : [])])
    }

    const own = outcomes.map((all) => all[coarser.length])
    const isExact = flow.exact ?? Object.values(flow.scalars).some((scalar) => scalar.exact !== undefined)
    const candidates = isExact ? [] : options.references.filter((it) => !own[entrants.indexOf(it)]?.run.failure)
    let reference: Outcome | undefined
    for (const entrant of own.some(({ fields }) => fields) ? candidates : []) {
      const [finest] = yield* attempt(() => at(Math.max(0, ...others) + 1))
      // Half the step may not be enough for half the cells' width.
      for (const dt of new Set([finest.dt, undefined])) {
        if (!reference?.fields) reference = yield* tryRun({ ...finest, dt }, entrant, options)
      }
    }

    const schemes = outcomes.map((all) => {
      const levels = all.map((outcome) => judged(outcome, reference))
      return { run: levels[coarser.length], fields: all[coarser.length].fields, levels }
    })
    const floating = own.some(({ copies }) => copies?.pressure?.floating)
    return { schemes, floating, reference: reference?.fields && { run: reference.run, fields: reference.fields } }
  })
}
