import { conformPart, conformScheme, isFailure, reportOf, type Result } from "@leray/conformance"
import { InputError, type Plugin } from "@leray/core"
import type { Scheme, Simulation } from "@leray/pipeline"
import { catalogue, chooseScheme, findScheme, findSpace } from "@leray/schemes"
import { exitCodes, type Call, type ExitCode } from "../command.ts"
import { configEnding, loadConfig, schemes, simulations } from "../config/load.ts"
import { paragraphs } from "../text.ts"
import { matrixLines, matrixPage } from "./conform/matrix.ts"
import { conformPairs, type Pair } from "./conform/pairs.ts"
import { resultLines, showTally, verdict } from "./conform/print.ts"

/** What is to be checked: a scheme of the catalogue on one space, or the export of a file. */
type Subject = Pair | (() => Promise<Result[]>)

const accepted = { ...schemes, ...simulations, "leray/Plugin": "a plugin, such as one from Plugin.operator({ … })" }

async function subjectOfFile(file: string, { options, flags, installation }: Call): Promise<Subject> {
  const config = await loadConfig<Scheme | Simulation | Plugin>(file, accepted, installation)
  const quick = flags.has("quick")
  if (config._tag === "leray/Plugin") {
    const spaces = options.space === undefined ? undefined : [findSpace(options.space)]
    return () => conformPart(config, { quick, spaces })
  }
  const scheme = chooseScheme(config._tag === "leray/Scheme" ? { scheme: config } : config, { space: options.space })
  return () => conformScheme(scheme, { quick })
}

function pairsOf(id: string, { options, flags }: Call): Pair[] {
  const spaces = options.space === undefined ? findScheme(id).spaces : [options.space]
  // A composition that is refused is bad input, and is found before anything runs.
  for (const space of spaces) chooseScheme({}, { scheme: id, space })
  return spaces.map((space) => ({ id, space, quick: flags.has("quick") }))
}

function wholeCatalogue(call: Call): Pair[] {
  const space = call.options.space && findSpace(call.options.space).name
  const entries = catalogue.filter((entry) => !space || entry.spaces.includes(space))
  if (entries.length > 0) return entries.flatMap(({ id }) => pairsOf(id, call))
  throw new InputError({
    message: `No scheme of the catalogue lists the space "${space}". Name a scheme to try on it.`,
  })
}

async function subjectsOf(call: Call): Promise<Subject[]> {
  const subjects: Subject[] = call.operands.length === 0 ? wholeCatalogue(call) : []
  for (const target of call.operands) {
    const isFile = configEnding.test(target) || /[\\/]/.test(target)
    subjects.push(...(isFile ? [await subjectOfFile(target, call)] : pairsOf(target, call)))
  }
  return subjects
}

/** `leray conform [ID | FILE]…`. Without an argument it checks every scheme of the catalogue on each of its spaces. */
export async function execute(call: Call): Promise<ExitCode> {
  const { operands, flags, terminal } = call
  const subjects = await subjectsOf(call)
  const tally = showTally(terminal.messages, subjects.length)
  const found = new Map<Subject, Result[]>()

  function record(subject: Subject, results: Result[]): void {
    found.set(subject, results)
    tally.add(results)
  }

  const pairs = subjects.filter((subject) => typeof subject !== "function")
  try {
    await conformPairs(pairs, record)
    for (const subject of subjects.filter((it) => typeof it === "function")) record(subject, await subject())
  } finally {
    tally.clear()
  }

  const groups = subjects.map((subject) => found.get(subject)!)
  const report = reportOf(groups.flat())
  const failures = groups.map((results) => results.filter(isFailure))
  const blocks = operands.length > 0 ? groups.map(resultLines) : [matrixLines(groups), ...failures.map(resultLines)]
  const text = flags.has("markdown") ? matrixPage(groups, flags.has("quick")) : paragraphs(...blocks, [verdict(report)])
  terminal.result(report, text)
  return report.failed > 0 ? exitCodes.failed : exitCodes.done
}
