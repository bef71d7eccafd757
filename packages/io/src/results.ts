import { rmSync, statSync } from "node:fs"
import { join } from "node:path"
import { InputError, oneRank, onFirstRank, type Fields, type Ranks, type Summary } from "@leray/core"
import type { OpenCheckpoints, Resumed } from "@leray/pipeline"
import { checkpointNames, checkpointsIn, type FolderError } from "./checkpoints.ts"
import { writeAtomically, writing } from "./files.ts"
import { planTaking, resultsIn, type ResultsOptions, type TakenFolder } from "./folder.ts"
import { startMonitorTable, type MonitorTable, type Readings } from "./monitors.ts"
import { writeProfile } from "./profile.ts"
import { startSeries, type Series } from "./series.ts"
import { writeVtk } from "./vtk.ts"

/** A place for results that has been checked, and not yet touched. */
export interface ResultsPlan {
  /** The folder, unless it is to get a new number. */
  readonly path?: string | undefined
  /** Makes the folder and locks it. It clears the old results, unless the run resumes. */
  open(): ResultsFolder
}

/** The files of one run. Each method throws an `OutputError` if it cannot write. All ranks make each call but `writePicture`. */
export interface ResultsFolder {
  readonly path: string
  /** Each is added only when all that was written before it is on the disk. */
  readonly checkpoints: OpenCheckpoints<FolderError>
  /** Starts the monitors and the frames, or takes them back to a checkpoint. A run that resumes must call it first. */
  begin(from?: Resumed): void
  /** Adds a row to `monitors.csv`. */
  addReadings(time: number, readings: Readings): void
  /** Adds a VTK file, and lists it in `fields.pvd`. Writes `profile.csv` anew, if the fields have a profile. */
  addFields(fields: Fields): void
  /** Writes `last-good.vtr` or `.vtu`, and adds a frame if there is no later one. */
  writeLastGood(fields: Fields): void
  /** Writes `flow.png`, or `diagram-NAME.png` if it has a name, and gives its path. */
  writePicture(png: Uint8Array, name?: string): string
  /** Writes `summary.json`. */
  writeSummary(summary: Summary): void
  /** Call it once, when all is written. It releases the folder. */
  close(): void
}

/** The last good fields of a run that has blown up. */
export const lastGoodName = /^last-good\.p?vt[ru]$/

/** Every file that a run writes. Nothing else is ever removed. */
const ownNames = new RegExp(
  `^(${[
    /summary\.json|(monitors|profile)\.csv|fields\.pvd|report\.html|flow\.png|diagram-[\p{L}\p{M}\p{N}_-]+\.png/u
      .source,
    /(fields-\d{6,}|last-good)(-part-\d+)?\.p?vt[ru]|checkpoint(-previous)?\.leray/.source,
  ].join("|")})$`,
  "u",
)

/** What tells how a run ended, and is untrue once it goes on. The report stays, for a resumed run reads its film. */
const endNames = /^(summary\.json|flow\.png|diagram-.*|last-good.*)$/

/** The first rank keeps the monitors. */
const noTable: MonitorTable = { add() {}, sync() {}, close() {} }

function startFiles(ranks: Ranks, { path, release }: TakenFolder): ResultsFolder {
  const isFirst = ranks.rank === 0
  let files: { readonly series: Series; readonly table: MonitorTable } | undefined

  function start(from?: Resumed): NonNullable<typeof files> {
    // The one row and frame of a steady scheme belong to its last iterate.
    const kept = from && from.time > 0 ? from : undefined
    const stale = isFirst ? resultsIn(path, ownNames).filter((name) => endNames.test(name)) : []
    for (const name of stale) writing(path, () => rmSync(join(path, name)))
    const series = startSeries(ranks, path, kept)
    return { series, table: isFirst ? startMonitorTable(join(path, "monitors.csv"), kept?.time) : noTable }
  }
  const started = (): NonNullable<typeof files> => (files ??= start())

  return {
    path,
    checkpoints: checkpointsIn(ranks, path, () => Object.values(files ?? {}).forEach((it) => it.sync())),
    begin: (from) => void (files ??= start(from)),
    addReadings: (time, readings) => started().table.add(time, readings),
    addFields(fields) {
      started().series.add(fields)
      if (isFirst && fields.averages?.profile) writeProfile(join(path, "profile.csv"), fields.averages.profile)
    },
    writeLastGood(fields) {
      started().series.add(fields)
      writeVtk(join(path, "last-good"), fields, ranks)
    },
    writePicture(png, name) {
      const file = join(path, name === undefined ? "flow.png" : `diagram-${name.replace(/[^\p{L}\p{N}_]/gu, "-")}.png`)
      writeAtomically(file, [png])
      return file
    },
    writeSummary(summary) {
      if (isFirst) writeAtomically(join(path, "summary.json"), [JSON.stringify(summary, null, 2), "\n"])
    },
    close() {
      try {
        files?.table.close()
      } finally {
        release()
      }
    },
  }
}

/** A run that was killed before its first checkpoint has written nothing else, and can start again. */
function checkResumable(folder: string): void {
  const names = resultsIn(folder, ownNames).filter((name) => ownNames.test(name))
  if (checkpointNames.some((name) => names.includes(name))) return
  if (names.every((name) => statSync(join(folder, name)).size === 0)) return
  const remedy = "Replace them with --overwrite, or start a new run from their last frame with --from."
  throw new InputError({ message: `${folder} holds results, but no checkpoint to resume from. ${remedy}` })
}

/** Plans the folder of a run. Throws an `InputError` if results cannot go there; nothing on disk changes. */
export function planResults(options: ResultsOptions, ranks: Ranks = oneRank): ResultsPlan {
  // The first rank chooses the folder and holds its lock.
  const planned = ranks.rank === 0 ? planTaking(options, ownNames) : undefined
  if (options.resume && planned?.path !== undefined) checkResumable(planned.path)
  function open(): ResultsFolder {
    const taken = planned?.take()
    const path = onFirstRank(ranks, () => taken!.path)
    return startFiles(ranks, { path, release: () => taken?.release() })
  }
  return { path: onFirstRank(ranks, () => planned!.path), open }
}
