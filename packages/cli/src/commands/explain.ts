import type { Phase } from "@leray/core"
import { Scheme, solverChoices, type Simulation, type SolverChoice } from "@leray/pipeline"
import type { PluginDescription, SchemeDescription, StageDescription } from "@leray/pipeline"
import { chooseScheme } from "@leray/schemes"
import * as Effect from "effect/Effect"
import { claimLines, lackLines } from "../claims.ts"
import { exitCodes, type Call, type ExitCode } from "../command.ts"
import { configEnding, loadConfig, schemes, simulations } from "../config/load.ts"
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
  const partLines = parts.flatMap((part) => [
    `  ${part.role}: ${part.label}${part.default ? " (default)" : ""}`,
    ...details(part, "     "),
  ])
  return paragraphs(
    [`${id} on ${space}`, ...(source ? wrap(`Source: ${source}`) : [])],
    unchecked ? wrap(`The rules of stability are waived: ${unchecked}`) : [],
    ...phases.map(([phase, title]) => section(title, stageLines(stages[phase], "  "))),
    section("Parts", partLines),
    section("Solvers for this flow", solverLines(solvers)),
    section("Claims", claimLines(claims, subject)),
    section("Lacks", lackLines(claims)),
  )
}

/** `leray explain ID` and `leray explain FILE`. The file may export a simulation or a scheme. */
export async function execute({ operands, options, terminal, installation }: Call): Promise<ExitCode> {
  const [target] = operands
  const isFile = configEnding.test(target) || /[\\/]/.test(target)
  const accepted = { ...simulations, ...schemes }
  const config = isFile ? await loadConfig<Simulation | Scheme>(target, accepted, installation) : undefined
  const given = config?._tag === "leray/Scheme" ? { scheme: config } : (config ?? {})
  const choice = { scheme: isFile ? undefined : target, space: options.space }
  const scheme = chooseScheme(given, choice)
  const description = Scheme.describe(scheme)
  const flow = config?._tag === "leray/Simulation" ? config.flow : undefined
  const solvers = flow && (await Effect.runPromise(solverChoices(flow, scheme)))
  const holdsScalars = scheme.space.provides?.includes("scalars") && flow?.equations !== "navier-stokes"
  const subject = holdsScalars ? "scalars" : "velocity"
  terminal.result({ ...description, solvers }, render(description, subject, solvers))
  return exitCodes.done
}
