import { parse } from "node:path"
import type { Fields, Summary } from "@leray/core"
import { flattenReadings, planResults, type ResultsFolder, type ResultsPlan } from "@leray/io"
import { Simulation, type Observer, type Scheme } from "@leray/pipeline"
import { drawDiagram, drawFlow, drawScalars, type PictureOptions } from "@leray/report"
import { catalogue, chooseScheme } from "@leray/schemes"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import { exitCodes, type Call, type ExitCode, type Terminal } from "../command.ts"
import { loadConfig, simulations } from "../config/load.ts"
import { makeInterruption } from "../interruption.ts"
import { showProgress, type ProgressDisplay } from "../progress.ts"
import { brief, duration, paragraphs, table } from "../text.ts"

/** How a run that had begun came out. */
interface Outcome {
  readonly summary: Summary
  readonly folder: ResultsFolder
  readonly fields: Fields | undefined
}

const attempt = (action: () => void): Effect.Effect<void, unknown> =>
  Effect.try({ try: action, catch: (error) => error })

/** Runs a simulation into a results folder. Throws if it cannot begin, or its results cannot be written. */
async function record(simulation: Simulation, results: ResultsPlan, { messages }: Terminal): Promise<Outcome> {
  const interruption = makeInterruption()
  let folder: ResultsFolder | undefined
  let display: ProgressDisplay | undefined
  let outcome: Outcome | undefined
  const warned = new Set<string>()

  function warn(warnings: readonly string[] = []): void {
    for (const warning of warnings.filter((it) => !warned.has(it))) {
      warned.add(warning)
      messages.write(`Warning: ${warning}\n`)
    }
  }

  const observer: Observer<unknown> = {
    start: ({ scheme, space, unknowns, warnings }) =>
      attempt(() => {
        interruption.listen()
        folder = results.open()
        messages.write(`Running ${scheme} on ${space}, with ${unknowns.toLocaleString("en")} unknowns.\n`)
        warn(warnings)
        display = showProgress(messages, typeof simulation.until !== "number")
      }),
    progress: (progress) => attempt(() => display!.update(progress)),
    samples: (samples) => attempt(() => samples.forEach(({ time, readings }) => folder!.addReadings(time, readings))),
    frame: (fields) => attempt(() => folder!.addFields(fields)),
    end: (summary, fields) =>
      attempt(() => {
        folder!.writeSummary(summary)
        outcome = { summary, fields, folder: folder! }
      }),
  }
  const exit = await Effect.runPromiseExit(Simulation.run(simulation, observer), { signal: interruption.signal })
  interruption.release()
  display?.clear()
  folder?.close()
  warn(outcome?.summary.warnings)
  if (outcome) return outcome
  throw exit._tag === "Failure" ? Cause.squash(exit.cause) : new Error("The run ended without a summary.")
}

const endings: Readonly<Record<Summary["status"], { readonly verb: string; readonly code: ExitCode }>> = {
  finished: { verb: "Finished", code: exitCodes.done },
  steady: { verb: "Steady", code: exitCodes.done },
  failed: { verb: "Failed", code: exitCodes.failed },
  interrupted: { verb: "Interrupted", code: exitCodes.interrupted },
}

function describeSummary({ status, time, steps, secondsPerStep, maxDivergence, errors, monitors }: Summary): string[] {
  const count = `${steps} ${steps === 1 ? "step" : "steps"} of ${duration(secondsPerStep)}`
  const rows = [
    ["largest divergence", brief(maxDivergence, 2)],
    ...Object.entries(errors ?? {}).map(([field, error]) => [`${field} error`, brief(error)]),
    ...flattenReadings(monitors).map(([name, value]) => [name, brief(value, 6)]),
  ]
  const when = time === 0 && steps > 0 ? "" : ` at t = ${brief(time, 6)},`
  return [`${endings[status].verb}${when} after ${count}.`, ...table(rows)]
}

/** Draws the flow, its scalars, and the diagrams that its space has of each field. Gives the paths. */
async function draw(fields: Fields, folder: ResultsFolder, about: PictureOptions): Promise<string[]> {
  const paths = [folder.writePicture(await drawFlow(fields, about))]
  if (fields.equations !== "transport" && Object.keys(fields.scalars).length > 0) {
    paths.push(folder.writePicture(await drawScalars(fields, about), "scalars"))
  }
  for (const [name, field] of Object.entries({
    ...fields.scalars,
    velocity: fields.velocity,
    pressure: fields.pressure,
  })) {
    for (const diagram of field.diagrams?.() ?? []) {
      paths.push(folder.writePicture(await drawDiagram(diagram, about), `${name}-${diagram.name}`))
    }
  }
  return paths
}

/** Says so if a scheme of the catalogue is on a space that it is not verified on. */
function warnOfSpace({ id, space }: Scheme, { messages }: Terminal): void {
  const spaces = catalogue.find((entry) => entry.id === id)?.spaces
  if (!spaces || spaces.includes(space.name)) return
  const remedy = `"leray conform ${id} --space ${space.name}" measures it there.`
  messages.write(`Warning: ${id} is verified on ${spaces.join(", ")}, and not on ${space.name}. ${remedy}\n`)
}

/** `leray run FILE`. */
export async function execute({ operands, options, flags, terminal, installation }: Call): Promise<ExitCode> {
  const [file] = operands
  const { name } = parse(file)
  const overwrite = flags.has("overwrite")
  const results = planResults({ name, out: options.out, overwrite })
  const config = await loadConfig<Simulation>(file, simulations, installation)
  const scheme = chooseScheme(config, { scheme: options.scheme, space: options.space })
  warnOfSpace(scheme, terminal)

  const { summary, fields, folder } = await record({ ...config, scheme }, results, terminal)
  if (summary.failure) terminal.messages.write(`Error: ${summary.failure}\n`)
  const caption = `${summary.scheme} on ${summary.space}`
  const steady = summary.status === "steady" && summary.time === 0
  const pictures = fields ? await draw(fields, folder, { title: name, caption, steady }) : []
  const places = [`Results: ${folder.path}`, ...pictures.map((picture) => `Picture: ${picture}`)]
  terminal.result(summary, paragraphs(describeSummary(summary), places))
  if (flags.has("json")) terminal.messages.write(`${places.join("\n")}\n`)
  return endings[summary.status].code
}
