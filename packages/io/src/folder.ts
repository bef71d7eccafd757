// Which folder a run's results go to.

import { accessSync, constants, existsSync, mkdirSync, readdirSync, rmSync, statSync } from "node:fs"
import { dirname, join, resolve } from "node:path"
import { InputError } from "@leray/core"
import { checkpointNames } from "./checkpoints.ts"
import { causeOf, partialSuffix, writing } from "./files.ts"
import { checkUnlocked, lockFolder } from "./lock.ts"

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
  /** Whether to go on with the results in `out`, or else in the highest numbered folder. */
  readonly resume?: boolean | undefined
}

/** The files of a folder that count as results. */
export function resultsIn(folder: string, names: RegExp): string[] {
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
  const resuming = existsSync(join(folder, checkpointNames[0])) ? "go on with --resume, " : ""
  const remedy = `Choose another folder with --out, ${resuming}or replace them with --overwrite.`
  throw new InputError({ message: `${folder} already holds results. ${remedy}` })
}

const numbered = (parent: string, name: string, number: number): string =>
  join(parent, `${name}-${String(number).padStart(3, "0")}`)

function lastNumber(parent: string, name: string): number {
  const entries = existsSync(parent) ? readdirSync(parent) : []
  const endings = entries.flatMap((entry) => (entry.startsWith(`${name}-`) ? entry.slice(name.length) : []))
  const taken = endings.filter((ending) => /^-\d{3,9}$/.test(ending)).map((ending) => Number(ending.slice(1)))
  return taken.reduce((a, b) => Math.max(a, b), 0)
}

/** Makes the folder after the highest numbered one. `mkdir` decides between runs that start together. */
function makeNumbered(parent: string, name: string): string {
  mkdirSync(parent, { recursive: true })
  for (let number = lastNumber(parent, name) + 1; ; number++) {
    const path = numbered(parent, name, number)
    try {
      mkdirSync(path)
      return path
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error
    }
  }
}

/** A folder that a run has taken. */
export interface TakenFolder {
  readonly path: string
  release(): void
}

function takeFolder(path: string, prepare?: () => void): TakenFolder {
  writing(path, () => mkdirSync(path, { recursive: true }))
  const release = lockFolder(path)
  try {
    if (prepare) writing(path, prepare)
  } catch (error) {
    release()
    throw error
  }
  return { path, release }
}

/**
 * Checks that results can go where they are asked to, and throws an `InputError` if not. Nothing on disk changes until
 * the folder is taken, so a run that is refused leaves no folder and keeps the results that it was to replace.
 * `names` matches the files that count as results. `path` is known beforehand unless the folder gets a new number.
 */
export function planTaking(options: ResultsOptions, names: RegExp): { path?: string; take(): TakenFolder } {
  const { name, parent = "results", overwrite = false, resume = false } = options
  if (overwrite && resume) {
    throw new InputError({ message: "--resume goes on with the results that --overwrite would remove. Give only one." })
  }
  if (overwrite && options.out === undefined) {
    throw new InputError({ message: "--overwrite needs --out DIR. Without --out, every run gets a new folder." })
  }
  checkWritable(options.out ?? parent)
  const last = resume && options.out === undefined ? lastNumber(parent, name) : 0
  const out = options.out ?? (last > 0 ? numbered(parent, name, last) : undefined)
  if (out === undefined) return { take: () => takeFolder(writing(parent, () => makeNumbered(parent, name))) }
  checkUnlocked(out)
  if (resume) return { path: out, take: () => takeFolder(out) }
  if (!overwrite) checkFree(out, names)
  const clear = (): void => {
    if (!overwrite) checkFree(out, names)
    // In this order the checkpoints go first, so none is left without its results.
    for (const file of resultsIn(out, names).toSorted()) rmSync(join(out, file))
  }
  return { path: out, take: () => takeFolder(out, clear) }
}

/** Plans a folder whose files are all written at once. Opening makes it or clears it, and gives its path. */
export function planFolder(options: ResultsOptions, names: RegExp): { open(): string } {
  const { take } = planTaking(options, names)
  return {
    open() {
      const { path, release } = take()
      release()
      return path
    },
  }
}
