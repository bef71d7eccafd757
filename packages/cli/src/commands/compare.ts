import { parse } from "node:path"
import { compare, type Entrant } from "@leray/convergence"
import { InputError, type Flow } from "@leray/core"
import type { Scheme, Simulation } from "@leray/pipeline"
import { chooseScheme, findScheme, findSpace } from "@leray/schemes"
import { wholeNumber } from "../arguments.ts"
import { exitCodes, type Call, type ExitCode } from "../command.ts"
import { configEnding, loadConfig, schemes, simulations } from "../config/load.ts"
import { choiceOf } from "../installed/choice.ts"
import { comparisonRows, comparisonSections, describeReference } from "../pages/comparison.ts"
import { planPage } from "../pages/publish.ts"
import { repeating } from "../pages/shared.ts"
import { paragraphs, table, wrap } from "../text.ts"
import { endInterrupted, watched } from "../watch.ts"

/** `ID`, `ID@SPACE`, or a file in place of the id. An unknown name is bad input, and is found before anything runs. */
async function entrantOf(words: string, { installation }: Call, sources: Map<string, string>): Promise<Entrant> {
  const [, id, space] = /^(.+?)(?:@([\w-]+))?$/s.exec(words)!
  const accepted = { ...schemes, ...simulations }
  const config = configEnding.test(id) && (await loadConfig<Scheme | Simulation>(id, accepted, installation, sources))
  const own = config ? (config._tag === "leray/Scheme" ? config : config.scheme) : undefined
  const choice = await choiceOf({ scheme: config ? undefined : id, space })
  const spaces = config ? [own?.space.name ?? "default"] : findScheme(id, choice.additions).spaces
  if (space !== undefined) findSpace(space, choice.additions)
  // A scheme of one's own goes by the name of its file.
  const named = (scheme: Scheme): Scheme => (own ? { ...scheme, id: parse(id).name } : scheme)
  const make = (flow: Flow): Scheme => named(chooseScheme({ flow, scheme: own }, choice))
  return { id: config ? parse(id).name : id, space: space ?? spaces[0], make }
}

function levelsOf({ options }: Call, { domain }: Flow): number[] {
  const isMesh = domain.kind === "mesh"
  const coarser = wholeNumber(options, "coarser", 0, 6) ?? (isMesh ? 0 : 2)
  const finer = wholeNumber(options, "finer", 0, 6) ?? (isMesh ? 1 : 0)
  if (isMesh && coarser > 0) throw new InputError({ message: "A mesh cannot be made coarser. Use --finer N instead." })
  return Array.from({ length: coarser + finer + 1 }, (_, k) => k - coarser)
}

/** `leray compare FILE --scheme A --scheme B …`. */
export async function execute(call: Call): Promise<ExitCode> {
  const { operands, options, lists, terminal, installation } = call
  if (!lists.scheme) {
    const example = `leray compare ${operands[0]} --scheme mac-rk3 --scheme van-kan@p2p1`
    throw new InputError({ message: `No scheme is named. Give --scheme for each, as in: ${example}` })
  }
  const { name } = parse(operands[0])
  const publish = planPage(call, `${name}-comparison`, "comparison")
  const sources = new Map<string, string>()
  const simulation = await loadConfig<Simulation>(operands[0], simulations, installation, sources)
  const entrants: Entrant[] = []
  for (const words of lists.scheme) entrants.push(await entrantOf(words, call, sources))
  const { reference } = options
  const references = reference === "none" ? [] : reference ? [await entrantOf(reference, call, sources)] : entrants
  const levels = levelsOf(call, simulation.flow)

  const comparison = await watched(terminal, typeof simulation.until !== "number", (watch) =>
    compare(simulation, entrants, { levels, references, ...watch }),
  )
  if (!comparison) return endInterrupted(terminal)

  const runs = comparison.schemes.map(({ run, levels: all }) => ({ ...run, levels: all }))
  const [head, ...rows] = comparisonRows(comparison)
  const lines = table([head, ...rows.map((row) => (row.length < head.length ? [row[0]] : row))])
  const withReasons = rows.flatMap((row, k) => [
    lines[k + 1],
    ...(row.length < head.length ? wrap(row[1], "      ") : []),
  ])
  const sections = [...comparisonSections(comparison, simulation.flow), repeating(call, sources)]
  const page = {
    title: name,
    subtitle: `One flow under ${runs.length} ${runs.length > 1 ? "schemes" : "scheme"}`,
    sections,
  }
  const words = paragraphs([lines[0], ...withReasons], wrap(describeReference(comparison)))
  publish(page, { runs, reference: comparison.reference?.run }, words)
  return runs.every(({ failure }) => failure) ? exitCodes.failed : exitCodes.done
}
