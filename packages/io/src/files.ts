import { closeSync, fsyncSync, openSync, readSync, renameSync, rmSync, writeFileSync, writeSync } from "node:fs"
import * as Data from "effect/Data"

/** A result could not be written. The message names the file and the cause. */
export class OutputError extends Data.TaggedError("OutputError")<{ readonly message: string }> {}

/** The ending of a file that is still being written. */
export const partialSuffix = ".partial"

const causes: Readonly<Record<string, string>> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would pass the size that the system allows",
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
    const remedy = "What was written before is whole. Put that right, and resume the run or repeat it."
    throw new OutputError({ message: `Cannot write ${path}: ${causeOf(error)}. ${remedy}` })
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

/** Fills `bytes` from a position of an open file. What lies past its end is left as zeros. */
export function readAt(file: number, position: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    const count = readSync(file, bytes, done, Math.min(bytes.length - done, 2 ** 30), position + done)
    if (count === 0) return void bytes.fill(0, done)
    done += count
  }
}

/** Writes all of `bytes` at a position of an open file. A disk that is nearly full takes a part, and then fails. */
export function writeAt(file: number, position: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += writeSync(file, bytes, done, bytes.length - done, position + done)
}

/** Not every system can do this to a folder, and the user may have moved a frame away. */
const unsyncable: readonly unknown[] = ["EISDIR", "EPERM", "EINVAL", "ENOTSUP", "ENOENT"]

/** Waits until a file, or the list of a folder, is on the disk, so that it outlasts a loss of power. */
export function syncFile(path: string): void {
  let file: number | undefined
  try {
    file = openSync(path, "r")
    fsyncSync(file)
  } catch (error) {
    if (!unsyncable.includes((error as NodeJS.ErrnoException).code)) throw error
  } finally {
    if (file !== undefined) closeSync(file)
  }
}
