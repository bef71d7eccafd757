import { conformPart, conformScheme, isFailure, reportOf, type Result } from "@leray/conformance"
import { InputError, type Plugin } from "@leray/core"
import type { Scheme, Simulation } from "@leray/pipeline"
import { catalogue, chooseScheme, findScheme, findSpace } from "@leray/schemes"
import { exitCodes, type Call, type ExitCode } from "../command.ts"
import { configEnding, loadConfig, schemes, simulations } from "../config/load.ts"
import { additionsOf, choiceOf, expectNoneRefused, findNamed } from "../installed/choice.ts"
import { loadInstalled } from "../installed/load.ts"
import { planPage } from "../pages/publish.ts"
import { repeating } from "../pages/shared.ts"
import { paragraphs } from "../text.ts"
import { matrixLines, matrixPage } from "./conform/matrix.ts"
import { conformPairs, type Pair } from "./conform/pairs.ts"
import { resultLines, showTally, verdict } from "./conform/print.ts"

/** What is to be checked: a scheme of the catalogue on one space, or whatever else gives results. */
type Subject = Pair | (() => Promise<Result[]>)

const accepted = { ...schemes, ...simulations, "leray/Plugin": "a plugin, such as one from Plugin.operator({ … })" }

async function subjectOfPart(part: Plugin, { options, flags }: Call): Promise<Subject> {
  const { space, additions } = await choiceOf({ space: options.space })
  const spaces = space === undefined ? undefined : [findSpace(space, additions)]
  return () => conformPart(part, { quick: flags.has("quick"), spaces })
}

async function subjectOfFile(file: string, call: Call): Promise<Subject> {
  const config = await loadConfig<Scheme | Simulation | Plugin>(file, accepted, call.installation)
  if (config._tag === "leray/Plugin") return subjectOfPart(config, call)
  const choice = await choiceOf({ space: call.options.space })
  const scheme = chooseScheme(config._tag === "leray/Scheme" ? { scheme: config } : config, choice)
  return () => conformScheme(scheme, { quick: call.flags.has("quick") })
}

async function subjectsOfScheme(id: string, { options, flags }: Call): Promise<Subject[]> {
  const quick = flags.has("quick")
  const { additions } = await choiceOf({ scheme: id, space: options.space })
  const spaces = options.space === undefined ? findScheme(id, additions).spaces : [options.space]
  return spaces.map((space) => {
    // A composition that is refused is bad input, and is found before anything runs.
    const scheme = chooseScheme({}, { scheme: id, space, additions })
    // The threads know only what is built in.
    return additions ? () => conformScheme(scheme, { quick, strict: true }) : { id, space, quick }
  })
}

/** The ids of all schemes, built in or installed, that list the chosen space. */
async function wholeCatalogue({ options }: Call): Promise<string[]> {
  const installed = await loadInstalled()
  expectNoneRefused(installed, "The matrix would not be whole. Name the schemes to check, or remove the plugin.")
  const additions = additionsOf(installed)
  const space = options.space && findSpace(options.space, additions).name
  const entries = [...catalogue, ...additions.schemes].filter((entry) => !space || entry.spaces.includes(space))
  if (entries.length > 0) return entries.map(({ id }) => id)
  throw new InputError({
    message: `No scheme of the catalogue lists the space "${space}". Name a scheme to try on it.`,
  })
}

async function subjectsOf(call: Call): Promise<Subject[]> {
  const subjects: Subject[] = []
  const addSchemes = async (ids: readonly string[]): Promise<void> => {
    for (const id of ids) subjects.push(...(await subjectsOfScheme(id, call)))
  }
  if (call.operands.length === 0) await addSchemes(await wholeCatalogue(call))
  for (const target of call.operands) {
    const named = configEnding.test(target) ? undefined : await findNamed(target)
    if (named) {
      // Stages and assemblies are measured in the schemes that come with them.
      const alone = named.parts.filter(
        ({ kind }) => named.schemes.length === 0 || !["stage", "assembly"].includes(kind),
      )
      for (const part of alone) subjects.push(await subjectOfPart(part, call))
      await addSchemes(named.schemes)
    } else if (configEnding.test(target) || /[\\/]/.test(target)) subjects.push(await subjectOfFile(target, call))
    else await addSchemes([target])
  }
  return subjects
}

/** `leray conform [ID | FILE]…`. Without an argument it checks every scheme of the catalogue on each of its spaces. */
export async function execute(call: Call): Promise<ExitCode> {
  const { operands, flags, terminal } = call
  if (flags.has("html") && flags.has("markdown"))
    throw new InputError({ message: "--html and --markdown are two forms of one page. Give one of them." })
  if (!flags.has("html") && (call.options.out !== undefined || flags.has("overwrite"))) {
    throw new InputError({ message: "--out and --overwrite say where a page goes. Add --html." })
  }
  const publish = flags.has("html") ? planPage(call, "conformance", "conformance") : undefined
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
  const matrix = { blocks: [{ kind: "matrix", results: report.results } as const] }
  const page = { title: "Conformance", subtitle: verdict(report), sections: [matrix, repeating(call, new Map())] }
  if (publish) publish(page, report, text)
  else terminal.result(report, text)
  return report.failed > 0 ? exitCodes.failed : exitCodes.done
}
