// Checkpoints in a folder: the newest, and the one before.

import { closeSync, existsSync, fstatSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync } from "node:fs"
import { join } from "node:path"
import { Input, InputError, tagOf } from "@leray/core"
import type { Bytes, CheckpointStore, OpenCheckpoints, StoredCheckpoint } from "@leray/pipeline"
import * as Effect from "effect/Effect"
import { causeOf, OutputError, partialSuffix, readAt, syncFile, writeAt, writing } from "./files.ts"
import { lockFolder } from "./lock.ts"

/** What a store on disk fails with. */
export type FolderError = OutputError | InputError

/** The files, the newest first. */
export const checkpointNames = ["checkpoint.leray", "checkpoint-previous.leray"] as const

/** Runs plain code on files. A typed error that it throws becomes a failure; anything else is a defect. */
function onDisk<A>(action: () => A): Effect.Effect<A, FolderError> {
  return Effect.suspend(() => {
    try {
      return Effect.succeed(action())
    } catch (thrown) {
      const isTyped = tagOf(thrown) === "OutputError" || tagOf(thrown) === "InputError"
      return isTyped ? Effect.fail(thrown as FolderError) : Effect.die(thrown)
    }
  })
}

const bytesOf = (file: number): Bytes => ({
  size: () => fstatSync(file).size,
  read: (position, bytes) => readAt(file, position, bytes),
  write: (position, bytes) => writeAt(file, position, bytes),
})

function stored(path: string): StoredCheckpoint<FolderError> {
  function open(): number {
    try {
      return openSync(path, "r")
    } catch (error) {
      throw new InputError({ message: `Cannot read ${path}: ${causeOf(error)}. Make it readable, or remove it.` })
    }
  }
  function readable(file: number): Bytes {
    const bytes = bytesOf(file)
    function read(position: number, into: Uint8Array): void {
      try {
        bytes.read(position, into)
      } catch (error) {
        // A bad sector is damage like any other, and the checkpoint before may be whole.
        throw new OutputError({ message: `it cannot be read (${causeOf(error)})` })
      }
    }
    return { ...bytes, read }
  }
  const file = Effect.acquireRelease(onDisk(open), (it) => Effect.sync(() => closeSync(it)))
  return { name: path, bytes: Effect.map(file, readable), discard: onDisk(() => writing(path, () => rmSync(path))) }
}

/** At every moment the folder holds a whole checkpoint, and no name stands for a part of one. */
function add(folder: string, write: (bytes: Bytes) => void): void {
  const [newest, previous] = checkpointNames.map((name) => join(folder, name))
  const partial = newest + partialSuffix
  writing(newest, () => {
    const file = openSync(partial, "w+")
    try {
      try {
        write(bytesOf(file))
        fsyncSync(file)
      } finally {
        closeSync(file)
      }
      if (existsSync(newest)) renameSync(newest, previous)
      renameSync(partial, newest)
      syncFile(folder)
    } finally {
      rmSync(partial, { force: true })
    }
  })
}

/** The checkpoints of a folder that the caller has locked. `before` runs ahead of each new one. */
export function checkpointsIn(folder: string, before?: () => void): OpenCheckpoints<FolderError> {
  const paths = checkpointNames.map((name) => join(folder, name))
  return {
    list: onDisk(() => paths.filter((path) => existsSync(path)).map(stored)),
    add: (write) =>
      onDisk(() => {
        before?.()
        add(folder, write)
      }),
  }
}

/** A store in a folder, which is made if need be. No two runs can have it at once. */
export function checkpointsInFolder(folder: string): CheckpointStore<FolderError> {
  const path = Input.rule("the path of a folder", (value) => typeof value === "string" && value !== "")
  Input.check("The argument of Checkpoints.folder", path, folder)
  const lock = onDisk(() => {
    writing(folder, () => mkdirSync(folder, { recursive: true }))
    return lockFolder(folder)
  })
  return {
    name: folder,
    open: () => Effect.as(Effect.acquireRelease(lock, Effect.sync), checkpointsIn(folder)),
  }
}
