import { parse } from "node:path"
import type { SampledFields, Summary } from "@leray/core"
import { flattenReadings, gatherFields, planResults, startFrom, type ResultsFolder } from "@leray/io"
import type { Scheme, Simulation } from "@leray/pipeline"
import { drawDiagram, drawFlow, drawScalars, type PictureOptions } from "@leray/report"
import { catalogue, chooseScheme } from "@leray/schemes"
import { wholeNumber } from "../arguments.ts"
import { exitCodes, type Call, type ExitCode, type Terminal } from "../command.ts"
import { loadConfig, simulations } from "../config/load.ts"
import { choiceOf } from "../installed/choice.ts"
import { makeJournal } from "../pages/journal.ts"
import { writeReport } from "../pages/report.ts"
import { repeating } from "../pages/shared.ts"
import { record } from "../record.ts"
import { brief, duration, paragraphs, table } from "../text.ts"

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
async function draw(fields: SampledFields, folder: ResultsFolder, about: PictureOptions): Promise<string[]> {
  const paths = [folder.writePicture(await drawFlow(fields, about))]
  if (fields.equations !== "transport" && Object.keys(fields.scalars).length > 0) {
    paths.push(folder.writePicture(await drawScalars(fields, about), "scalars"))
  }
  for (const [name, field] of Object.entries({
    ...fields.scalars,
    velocity: fields.velocity,
    pressure: fields.pressure,
  })) {
    for (const diagram of field?.diagrams?.() ?? []) {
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
export async function execute(call: Call): Promise<ExitCode> {
  const { operands, options, flags, terminal, installation, ranks } = call
  const [file] = operands
  const { name } = parse(file)
  const overwrite = flags.has("overwrite")
  const resume = flags.has("resume")
  const threads = wholeNumber(options, "threads", 1, 256)
  const results = planResults({ name, out: options.out, overwrite, resume }, ranks)
  const sources = new Map<string, string>()
  const config = await loadConfig<Simulation>(file, simulations, installation, sources)
  const scheme = chooseScheme(config, await choiceOf(options))
  warnOfSpace(scheme, terminal)

  const flow = options.from === undefined ? config.flow : startFrom(config.flow, options.from)
  const simulation = { ...config, flow, scheme }
  const journal = flags.has("no-report") ? undefined : makeJournal(simulation, ranks)

  return record({ simulation, results, resume, threads, ranks, terminal, journal }, async (outcome) => {
    const { summary, folder } = outcome
    if (summary.failure) terminal.messages.write(`Error: ${summary.failure}\n`)
    const places = [`Results: ${folder.path}`]
    const fields = journal && outcome.fields && gatherFields(outcome.fields, ranks)
    if (journal && ranks.rank === 0) {
      const caption = `${summary.scheme} on ${summary.space}`
      const steady = summary.status === "steady" && summary.time === 0
      const pictures = fields ? await draw(fields, folder, { title: name, caption, steady }) : []
      journal.finish(fields)
      const report = writeReport({
        name,
        folder: folder.path,
        summary,
        scheme,
        journal,
        repeating: repeating(call, sources),
      })
      places.push(`Report:  ${report}`, ...pictures.map((picture) => `Picture: ${picture}`))
    }
    if (summary.status === "interrupted") places.push("To go on, run the same command with --resume.")
    terminal.result(summary, paragraphs(describeSummary(summary), places))
    if (flags.has("json")) terminal.messages.write(`${places.join("\n")}\n`)
    return endings[summary.status].code
  })
}
