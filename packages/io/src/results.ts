import { accessSync, constants, existsSync, mkdirSync, readdirSync, rmSync, statSync } from "node:fs"
import { dirname, join, resolve } from "node:path"
import { InputError, type Fields, type Summary } from "@leray/core"
import { causeOf, partialSuffix, writeAtomically, writing } from "./files.ts"
import { startMonitorTable, type Readings } from "./monitors.ts"
import { startSeries } from "./series.ts"

/** Where the results of a run go. */
export interface ResultsOptions {
  /** What the run is called. The default folder is `NAME-001`, or the next number. */
  readonly name: string
  /** The folder in which numbered folders are made. The default is `results`. */
  readonly parent?: string | undefined
  /** A folder to use in place of a numbered one. */
  readonly out?: string | undefined
  /** Whether to replace the results in `out`. Other files in it are left alone. */
  readonly overwrite?: boolean | undefined
}

/** A place for results that has been checked, and not yet touched. */
export interface ResultsPlan {
  /** Makes the folder, or clears the old results from it. */
  open(): ResultsFolder
}

/** The files of one run. Each method throws an `OutputError` if it cannot write. */
export interface ResultsFolder {
  readonly path: string
  /** Adds a row to `monitors.csv`. */
  addReadings(time: number, readings: Readings): void
  /** Adds a VTK file, and lists it in `fields.pvd`. */
  addFields(fields: Fields): void
  /** Writes `flow.png`, or `diagram-NAME.png` if it has a name, and gives its path. */
  writePicture(png: Uint8Array, name?: string): string
  /** Writes `summary.json`. */
  writeSummary(summary: Summary): void
  /** Call it once, when no more readings will come. */
  close(): void
}

/** Every file that a run writes. Nothing else is ever removed. */
const ownNames = /^(summary\.json|monitors\.csv|fields\.pvd|fields-\d{6,}\.vt[ru]|flow\.png|diagram-[\w-]+\.png)$/

function resultsIn(folder: string, names: RegExp): string[] {
  const whole = (name: string): string => (name.endsWith(partialSuffix) ? name.slice(0, -partialSuffix.length) : name)
  return existsSync(folder) ? readdirSync(folder).filter((name) => names.test(whole(name))) : []
}

function checkWritable(folder: string): void {
  let nearest = resolve(folder)
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest)
  const refuse = (cause: string): never => {
    throw new InputError({ message: `Results cannot go to ${folder}: ${cause}. Choose another folder with --out.` })
  }
  if (!statSync(nearest).isDirectory()) refuse(`${nearest} is a file`)
  try {
    accessSync(nearest, constants.R_OK | constants.W_OK | constants.X_OK)
  } catch (error) {
    refuse(causeOf(error))
  }
}

function checkFree(folder: string, names: RegExp): void {
  if (resultsIn(folder, names).length === 0) return
  throw new InputError({
    message: `${folder} already holds results. Choose another folder with --out, or replace them with --overwrite.`,
  })
}

/** Makes the folder after the highest numbered one. `mkdir` decides between runs that start together. */
function makeNumbered(parent: string, name: string): string {
  mkdirSync(parent, { recursive: true })
  const endings = readdirSync(parent).flatMap((entry) => (entry.startsWith(`${name}-`) ? entry.slice(name.length) : []))
  const taken = endings.filter((ending) => /^-\d{3,9}$/.test(ending)).map((ending) => Number(ending.slice(1)))
  for (let number = taken.reduce((a, b) => Math.max(a, b), 0) + 1; ; number++) {
    const path = join(parent, `${name}-${String(number).padStart(3, "0")}`)
    try {
      mkdirSync(path)
      return path
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error
    }
  }
}

function startFiles(path: string): ResultsFolder {
  const addFields = startSeries(path)
  const table = startMonitorTable(join(path, "monitors.csv"))
  return {
    path,
    addReadings: table.add,
    addFields,
    writePicture(png, name) {
      const file = join(path, name === undefined ? "flow.png" : `diagram-${name.replace(/\W/g, "-")}.png`)
      writeAtomically(file, [png])
      return file
    },
    writeSummary: (summary) => writeAtomically(join(path, "summary.json"), [JSON.stringify(summary, null, 2), "\n"]),
    close: table.close,
  }
}

/**
 * Checks that results can go where they are asked to, and throws an `InputError` if not. Nothing on disk changes until
 * the plan is opened, so a run that is refused leaves no folder and keeps the results that it was to replace.
 * `names` matches the files that count as results. Opening gives the folder's path.
 */
export function planFolder(options: ResultsOptions, names: RegExp): { open(): string } {
  const { name, parent = "results", out, overwrite = false } = options
  if (overwrite && out === undefined) {
    throw new InputError({ message: "--overwrite needs --out DIR. Without --out, every run gets a new folder." })
  }
  checkWritable(out ?? parent)
  if (out === undefined) return { open: () => writing(parent, () => makeNumbered(parent, name)) }
  if (!overwrite) checkFree(out, names)
  return {
    open() {
      if (!overwrite) checkFree(out, names)
      writing(out, () => {
        mkdirSync(out, { recursive: true })
        for (const file of resultsIn(out, names)) rmSync(join(out, file))
      })
      return out
    },
  }
}

/** Plans the folder of a run, as `planFolder` does. */
export function planResults(options: ResultsOptions): ResultsPlan {
  const folder = planFolder(options, ownNames)
  return { open: () => startFiles(folder.open()) }
}
