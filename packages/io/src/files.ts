import { closeSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs"
import * as Data from "effect/Data"

/** A result could not be written. The message names the file and the cause. */
export class OutputError extends Data.TaggedError("OutputError")<{ readonly message: string }> {}

/** The ending of a file that is still being written. */
export const partialSuffix = ".partial"

const causes: Readonly<Record<string, string>> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOENT: "its folder does not exist",
  ENOTDIR: "a part of the path is a file, not a folder",
}

/** Why a call to the file system failed, in words. */
export function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException
  return causes[code] ?? message
}

/** Runs `write`, and turns a failure of the file system into an `OutputError`. */
export function writing<A>(path: string, write: () => A): A {
  try {
    return write()
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall === undefined) throw error
    throw new OutputError({ message: `Cannot write ${path}: ${causeOf(error)}.` })
  }
}

/** Writes a file under another name and then renames it, so that a reader sees all of it or none. */
export function writeAtomically(path: string, chunks: Iterable<string | Uint8Array>): void {
  const partial = path + partialSuffix
  writing(path, () => {
    const file = openSync(partial, "w")
    try {
      try {
        for (const chunk of chunks) writeFileSync(file, chunk)
      } finally {
        closeSync(file)
      }
      renameSync(partial, path)
    } finally {
      rmSync(partial, { force: true })
    }
  })
}
