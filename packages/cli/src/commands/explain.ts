import type { Phase, Plugin } from "@leray/core"
import { Scheme, solverChoices, type Simulation, type SolverChoice } from "@leray/pipeline"
import type { PluginDescription, SchemeDescription, StageDescription } from "@leray/pipeline"
import { chooseScheme } from "@leray/schemes"
import * as Effect from "effect/Effect"
import { claimLines, lackLines, subjectOf } from "../claims.ts"
import { exitCodes, type Call, type ExitCode } from "../command.ts"
import { configEnding, loadConfig, schemes, simulations } from "../config/load.ts"
import { choiceOf, findNamed } from "../installed/choice.ts"
import { paragraphs, table, wrap } from "../text.ts"

function details({ summary, equations, source }: PluginDescription, indent: string): string[] {
  const formulas = equations.map((equation) => `${indent}  ${equation}`)
  return [...wrap(summary, indent), ...formulas, ...(source ? wrap(`Source: ${source}`, indent) : [])]
}

function stageLines(stages: readonly StageDescription[], indent: string): string[] {
  return stages.flatMap((stage, index) => {
    const number = `${index + 1}. `
    const inner = indent + " ".repeat(number.length)
    return [indent + number + stage.label, ...details(stage, inner), ...stageLines(stage.children, inner)]
  })
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [title, ...lines] : []
}

function solverLines(solvers: readonly SolverChoice[]): string[] {
  const rows = solvers.map(({ equation, unknowns, solver }) => [equation, `${unknowns} unknowns`, solver])
  return rows.length > 0 ? table(rows) : []
}

function render(description: SchemeDescription, subject: string, solvers: readonly SolverChoice[] = []): string {
  const { id, space, source, unchecked, stages, startupSteps, parts, claims } = description
  const phases: readonly (readonly [Phase, string])[] = [
    ["initial", "At the start"],
    ["startup", startupSteps === 1 ? "In the first step" : `In the first ${startupSteps} steps`],
    ["step", "In each step"],
    ["output", "Before the pressure is read"],
  ]
  const placed = parts.flatMap((part) => [
    `  ${part.role}: ${part.label}${part.default ? " (default)" : ""}`,
    ...details(part, "     "),
  ])
  return paragraphs(
    [`${id} on ${space}`, ...(source ? wrap(`Source: ${source}`) : [])],
    unchecked ? wrap(`The rules of stability are waived: ${unchecked}`) : [],
    ...phases.map(([phase, title]) => section(title, stageLines(stages[phase], "  "))),
    section("Parts", placed),
    section("Solvers for this flow", solverLines(solvers)),
    section("Claims", claimLines(claims, subject)),
    section("Lacks", lackLines(claims)),
  )
}

function describePart(part: Plugin) {
  const { id, kind, label, summary, equations = [], source, provides = [] } = part
  const requires = Object.keys({ ...part.requires, ...part.safeWith, ...(part.kind === "stage" ? part.after : {}) })
  return { id, kind, label, package: part.package, summary, equations, source, provides, requires }
}

function partLines(part: ReturnType<typeof describePart>): string[] {
  const listed = (title: string, names: readonly string[]) =>
    names.length > 0 ? `  ${title}: ${names.join(", ")}` : []
  const head = `${part.label}: ${part.kind}, from ${part.package}`
  return [head, details(part, "  "), listed("Provides", part.provides), listed("Needs", part.requires)].flat()
}

/** Explains a part, or the parts and schemes of a package. */
async function explainNamed(plugins: readonly Plugin[], ids: readonly string[], { options, terminal }: Call) {
  const parts = plugins.map(describePart)
  const choices = await Promise.all(ids.map((scheme) => choiceOf({ scheme, space: options.space })))
  const chosen = choices.map((choice) => chooseScheme({}, choice))
  const shown = chosen.map((scheme) => [render(Scheme.describe(scheme), subjectOf(scheme))])
  terminal.result({ parts, schemes: chosen.map(Scheme.describe) }, paragraphs(...parts.map(partLines), ...shown))
  return exitCodes.done
}

/** `leray explain ID` and `leray explain FILE`. The file may export a simulation or a scheme. */
export async function execute(call: Call): Promise<ExitCode> {
  const { operands, options, terminal, installation } = call
  const [target] = operands
  const named = configEnding.test(target) ? undefined : await findNamed(target)
  if (named) return explainNamed(named.parts, named.schemes, call)
  const isFile = configEnding.test(target) || /[\\/]/.test(target)
  const accepted = { ...simulations, ...schemes }
  const config = isFile ? await loadConfig<Simulation | Scheme>(target, accepted, installation) : undefined
  const given = config?._tag === "leray/Scheme" ? { scheme: config } : (config ?? {})
  const choice = await choiceOf({ scheme: isFile ? undefined : target, space: options.space })
  const scheme = chooseScheme(given, choice)
  const description = Scheme.describe(scheme)
  const flow = config?._tag === "leray/Simulation" ? config.flow : undefined
  const solvers = flow && (await Effect.runPromise(solverChoices(flow, scheme)))
  terminal.result({ ...description, solvers }, render(description, subjectOf(scheme), solvers))
  return exitCodes.done
}
