// Runs a simulation into a results folder.

import { oneRank, tagOf, type Fields, type Ranks, type Summary } from "@leray/core"
import type { ResultsFolder, ResultsPlan } from "@leray/io"
import { Simulation, type RunOptions } from "@leray/pipeline"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import type { Terminal } from "./command.ts"
import { makeInterruption } from "./interruption.ts"
import type { Journal } from "./pages/journal.ts"
import { showProgress, type ProgressDisplay } from "./progress.ts"
import { brief, grouped } from "./text.ts"

/** What is run, and where to. */
export interface Recording {
  readonly simulation: Simulation
  readonly results: ResultsPlan
  readonly resume: boolean
  readonly threads?: number | undefined
  readonly ranks?: Ranks
  readonly terminal: Terminal
  /** Collects what the report shows. */
  readonly journal?: Journal | undefined
}

/** How a run that had begun came out. */
export interface Outcome {
  readonly summary: Summary
  readonly folder: ResultsFolder
  readonly fields: Fields | undefined
}

const writingFiles = "Files and checkpoints"

const attempt = <A>(action: () => A): Effect.Effect<A, unknown> => Effect.try({ try: action, catch: (error) => error })

/**
 * Runs a simulation, and gives its outcome to `finish` while the folder is still its own. Throws if it cannot begin, or
 * its results cannot be written.
 */
export async function record<A>(recording: Recording, finish: (outcome: Outcome) => Promise<A>): Promise<A> {
  const { simulation, results, resume, threads, ranks = oneRank, journal } = recording
  const { messages } = recording.terminal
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

  const options: RunOptions<unknown> = {
    resume,
    threads,
    ranks,
    checkpoints: {
      name: results.path ?? "The new folder",
      open: () =>
        attempt(() => {
          interruption.listen()
          folder = results.open()
          return folder.checkpoints
        }),
    },
    start: ({ scheme, space, unknowns, warnings, resumed }) =>
      attempt(() => {
        folder!.begin(resumed)
        journal?.start(unknowns, resumed?.time)
        const shared = ranks.count > 1 ? ` on ${ranks.count} ranks` : ""
        messages.write(`Running ${scheme} on ${space}, with ${grouped(unknowns)} unknowns${shared}.\n`)
        const when = resumed?.time ? ` at t = ${brief(resumed.time, 6)},` : ""
        if (resumed) messages.write(`Resuming${when} after ${resumed.steps} steps.\n`)
        warn(warnings)
        display = showProgress(messages, typeof simulation.until !== "number", undefined, resumed?.time)
      }),
    preview: journal?.preview,
    lap: journal?.lap,
    progress: (progress) =>
      attempt(() => {
        display!.update(progress)
        journal?.lap(writingFiles)
      }),
    samples: (samples) => attempt(() => samples.forEach(({ time, readings }) => folder!.addReadings(time, readings))),
    frame: (fields) => attempt(() => folder!.addFields(fields)),
    lastGood: (fields) => attempt(() => folder!.writeLastGood(fields)),
    end: (summary, fields) =>
      attempt(() => {
        folder!.writeSummary(summary)
        journal?.lap(writingFiles)
        outcome = { summary, fields, folder: folder! }
      }),
  }
  const exit = await Effect.runPromiseExit(Simulation.run(simulation, options), { signal: interruption.signal })
  interruption.release()
  display?.clear()
  try {
    warn(outcome?.summary.warnings)
    // A rank may have ended well, and only then have heard that another could not write its results.
    const failure = exit._tag === "Failure" && !Cause.hasInterruptsOnly(exit.cause) && Cause.squash(exit.cause)
    if (failure && tagOf(failure) !== "RunError") throw failure
    if (outcome) return await finish(outcome)
    if (exit._tag === "Failure") throw Cause.squash(exit.cause)
    throw new Error("The run ended without a summary, which is a defect of Leray. Report it with the config.")
  } finally {
    folder?.close()
  }
}
