import { parse } from "node:path"
import { analyze, restingChannel } from "@leray/analysis"
import { InputError } from "@leray/core"
import { flattenReadings } from "@leray/io"
import { Scheme, type Sample, type Simulation } from "@leray/pipeline"
import { dominantFrequency, makeHistories } from "@leray/report"
import { chooseScheme } from "@leray/schemes"
import * as Effect from "effect/Effect"
import { wholeNumber } from "../arguments.ts"
import { exitCodes, type Call, type ExitCode } from "../command.ts"
import { configEnding, loadConfig, schemes, simulations } from "../config/load.ts"
import { choiceOf } from "../installed/choice.ts"
import { analysisFacts, analysisSections, modeRows } from "../pages/analysis.ts"
import { planPage } from "../pages/publish.ts"
import { repeating } from "../pages/shared.ts"
import { brief, paragraphs, table, wrap } from "../text.ts"
import { endInterrupted, watched } from "../watch.ts"

function stepOf(words: string | undefined): number | undefined {
  if (words === undefined) return undefined
  if (Number(words) > 0 && Number.isFinite(Number(words))) return Number(words)
  throw new InputError({ message: `--dt is "${words}"; it must be a positive number.` })
}

/** A simulation is analysed about its own flow, and a scheme alone in a channel at rest. */
async function subjectOf({ operands: [target], options, installation }: Call, sources: Map<string, string>) {
  const isFile = configEnding.test(target) || /[\\/]/.test(target)
  const accepted = { ...simulations, ...schemes }
  const config = isFile ? await loadConfig<Simulation | Scheme>(target, accepted, installation, sources) : undefined
  const choice = await choiceOf({ scheme: options.scheme ?? (isFile ? undefined : target), space: options.space })
  const name = isFile ? parse(target).name : target
  if (config?._tag === "leray/Simulation")
    return { name, simulation: config, scheme: chooseScheme(config, choice), about: "" }
  const scheme = chooseScheme({ scheme: config }, choice)
  const simulation = restingChannel(scheme)
  const [objection] = Scheme.objections(scheme, simulation.flow)
  if (!objection) return { name, simulation, scheme, about: ", in Pyo and Shen's channel at rest" }
  const cause = `A scheme alone is analysed in a periodic Stokes channel, which this one does not take: ${objection}`
  throw new InputError({ message: `${cause} Give a config with a flow that it takes: leray analyze FILE --scheme ID.` })
}

/** `leray analyze ID` and `leray analyze FILE`. */
export async function execute(call: Call): Promise<ExitCode> {
  const { options, terminal } = call
  const settings = { dt: stepOf(options.dt), vectors: wholeNumber(options, "vectors", 10, 1000) }
  const sources = new Map<string, string>()
  const { name, simulation, scheme, about } = await subjectOf(call, sources)
  const publish = planPage(call, `${name.replace(/[\\/]/g, "-")}-analysis`, "analysis")
  const subtitle = `${scheme.id} on ${scheme.space.name}${about}`
  const log = makeHistories()
  const keep = ({ time, readings }: Sample): void => log.add(time, flattenReadings(readings))

  const analysis = await watched(terminal, typeof simulation.until !== "number", ({ announce, progress }) => {
    announce(`Running ${subtitle}`)
    return analyze(simulation, scheme, {
      ...settings,
      announce,
      progress: (state) => Effect.sync(() => progress(state)),
      samples: (samples) => Effect.sync(() => samples.forEach(keep)),
    })
  })
  if (!analysis) return endInterrupted(terminal)

  const histories = log.read()
  const frequencies = histories.columns.map(
    (it) => [it.name, dominantFrequency(histories.times, it.values) ?? null] as const,
  )
  const found = frequencies.flatMap(([monitor, value]) => (value ? [[`frequency of ${monitor}`, brief(value)]] : []))
  const modes = analysis.modes?.map((mode) => ({ ...mode, fields: undefined }))
  const words = paragraphs(
    [subtitle, ...table([...analysisFacts(analysis), ...found])],
    analysis.modes?.length ? table(modeRows(analysis.modes)) : [],
    analysis.notes.flatMap((note) => wrap(note)),
  )
  const sections = [...analysisSections(analysis, histories), repeating(call, sources)]
  publish(
    { title: name, subtitle, sections },
    { ...analysis, modes, frequencies: Object.fromEntries(frequencies) },
    words,
  )
  return exitCodes.done
}
