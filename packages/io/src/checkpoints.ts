// Checkpoints in a folder: the newest, and the one before.

import { closeSync, existsSync, fstatSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync } from "node:fs"
import { join } from "node:path"
import { Input, InputError, meetRanks, onFirstRank, tagOf, type Ranks } from "@leray/core"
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

function stored(ranks: Ranks, path: string): StoredCheckpoint<FolderError> {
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
        throw new OutputError({ message: `Reading ${path} has failed: ${causeOf(error)}. Check the disk for faults.` })
      }
    }
    return { ...bytes, read }
  }
  const file = Effect.acquireRelease(onDisk(open), (it) => Effect.sync(() => closeSync(it)))
  const discard = onDisk(() => onFirstRank(ranks, () => writing(path, () => rmSync(path))))
  return { name: path, bytes: Effect.map(file, readable), discard }
}

/** At every moment the folder holds a whole checkpoint, and no name stands for a part of one. */
function add(ranks: Ranks, folder: string, write: (bytes: Bytes) => void): void {
  const [newest, previous] = checkpointNames.map((name) => join(folder, name))
  const partial = newest + partialSuffix

  function fill(): void {
    const file = openSync(partial, "r+")
    try {
      write(bytesOf(file))
      fsyncSync(file)
    } finally {
      closeSync(file)
    }
  }

  function publish(): void {
    if (existsSync(newest)) renameSync(newest, previous)
    renameSync(partial, newest)
    syncFile(folder)
  }

  writing(newest, () => {
    try {
      onFirstRank(ranks, () => closeSync(openSync(partial, "w")))
      fill()
      meetRanks(ranks)
      onFirstRank(ranks, publish)
    } finally {
      if (ranks.rank === 0) rmSync(partial, { force: true })
    }
  })
}

/** The checkpoints of a folder that the caller has locked. `before` runs ahead of each new one. */
export function checkpointsIn(ranks: Ranks, folder: string, before?: () => void): OpenCheckpoints<FolderError> {
  const paths = checkpointNames.map((name) => join(folder, name))
  const present = (): string[] => onFirstRank(ranks, () => paths.filter((path) => existsSync(path)))
  return {
    list: onDisk(() => present().map((path) => stored(ranks, path))),
    add: (write) =>
      onDisk(() => {
        before?.()
        add(ranks, folder, write)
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
  function open(ranks: Ranks): ReturnType<CheckpointStore<FolderError>["open"]> {
    const locked = ranks.rank === 0 ? Effect.asVoid(Effect.acquireRelease(lock, Effect.sync)) : Effect.void
    return Effect.as(locked, checkpointsIn(ranks, folder))
  }
  return { name: folder, open }
}
