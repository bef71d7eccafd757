import { join, parse } from "node:path"
import { Convergence, type ConvergenceOptions, type ConvergenceResult, type Study } from "@leray/convergence"
import { Input, InputError } from "@leray/core"
import { planFolder, writeAtomically } from "@leray/io"
import type { Simulation } from "@leray/pipeline"
import { drawLogLog } from "@leray/report"
import { chooseScheme } from "@leray/schemes"
import { exitCodes, type Call, type ExitCode } from "../command.ts"
import { loadConfig, simulations } from "../config/load.ts"
import { choiceOf } from "../installed/choice.ts"
import { endInterrupted, watched } from "../watch.ts"
import { describeResult, plotOf } from "./converge/describe.ts"

const accepted = { ...simulations, "leray/Study": "a study from Convergence.study({ … })" }
const ownNames = /^convergence(\.json|(-\d+)?\.png)$/

/** The options that the command line sets. */
function optionsOf({ options }: Call): Partial<ConvergenceOptions> {
  const { in: refinement, norm, levels } = options
  if (refinement !== undefined) Input.check("--in", Input.oneOf("time", "space", "both"), refinement)
  if (norm !== undefined) Input.check("--norm", Input.oneOf("rms", "max"), norm)
  if (levels !== undefined) {
    Input.check(
      "--levels",
      Input.rule("a whole number from 3 to 12", (text) => /^([3-9]|1[012])$/.test(String(text))),
      levels,
    )
  }
  const given = { in: refinement, norm, levels: levels && Number(levels) }
  return Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined))
}

/** A config as a study, under the options of the command line. */
function studyOf(name: string, config: Simulation | Study, given: Partial<ConvergenceOptions>) {
  if (config._tag === "leray/Study") return { cases: config.cases, options: { ...config.options, ...given } }
  if (given.in) return { cases: { [name]: config }, options: { ...given, in: given.in } }
  throw new InputError({ message: "--in is missing. Say what to refine: --in time, --in space or --in both." })
}

/** `leray converge FILE`. */
export async function execute(call: Call): Promise<ExitCode> {
  const { operands, options, flags, terminal, installation } = call
  const { name } = parse(operands[0])
  const given = optionsOf(call)
  const place = planFolder(
    { name: `${name}-convergence`, out: options.out, overwrite: flags.has("overwrite") },
    ownNames,
  )
  const config = await loadConfig<Simulation | Study>(operands[0], accepted, installation)
  const study = studyOf(name, config, given)
  const choice = await choiceOf(options)
  const cases = Object.entries(study.cases).map(([title, simulation]) => {
    const scheme = chooseScheme(simulation, choice)
    return { title, simulation: { ...simulation, scheme } }
  })

  const results: (ConvergenceResult & { readonly title: string })[] = []
  for (const { title, simulation } of cases) {
    terminal.messages.write(`Refining ${title}, with ${simulation.scheme.id} on ${simulation.scheme.space.name}.\n`)
    const result = await watched(terminal, typeof simulation.until !== "number", ({ announce, progress }) =>
      Convergence.run(simulation, study.options, { start: announce, progress }),
    )
    if (!result) return endInterrupted(terminal)
    results.push({ title, ...result })
  }

  const plots = await Promise.all(results.map((result) => drawLogLog(plotOf(result.title, result))))
  const value = { format: 1, ...(config._tag === "leray/Study" ? { cases: results } : results[0]) }
  const folder = place.open()
  writeAtomically(join(folder, "convergence.json"), [JSON.stringify(value, null, 2), "\n"])
  const pictures = plots.map((png, k) => {
    const file = join(folder, plots.length > 1 ? `convergence-${k + 1}.png` : "convergence.png")
    writeAtomically(file, [png])
    return `Picture: ${file}`
  })
  const places = [`Results: ${folder}`, ...pictures].join("\n")
  const tables = results.map((result) => describeResult(result.title, result, study.options.expectedOrder))
  terminal.result(value, [...tables, places].join("\n\n"))
  if (flags.has("json")) terminal.messages.write(`${places}\n`)
  return exitCodes.done
}
