import { Input, InputError, type Ranks } from "@leray/core"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { Bytes } from "./format.ts"

/** One checkpoint in a store. */
export interface StoredCheckpoint<E = never> {
  /** What messages call it. */
  readonly name: string
  /** Its bytes, for as long as the scope lasts. */
  readonly bytes: Effect.Effect<Bytes, E, Scope.Scope>
  readonly discard: Effect.Effect<void, E>
}

/** A store, while one run has it. */
export interface OpenCheckpoints<E = never> {
  /** The newest comes first. */
  readonly list: Effect.Effect<readonly StoredCheckpoint<E>[], E>
  /** Adds a checkpoint, all of it or none, and keeps the one before. */
  add(write: (bytes: Bytes) => void): Effect.Effect<void, E>
}

/** Where a run keeps its checkpoints. `E` is the error of its storage. */
export interface CheckpointStore<E = never> {
  /** What messages call it. */
  readonly name: string
  /**
   * Takes the store for one run, until the scope closes. It fails if another run has it. All `ranks` of a run open
   * the store, and each call of theirs must come to the same bytes.
   */
  open(ranks: Ranks): Effect.Effect<OpenCheckpoints<E>, E | InputError, Scope.Scope>
}

/** Bytes in memory, which grow as they are written. */
export function bytesInMemory(content: Uint8Array = new Uint8Array()): Bytes {
  let held = content
  let size = content.length
  return {
    size: () => size,
    read: (position, bytes) => bytes.set(held.subarray(position, position + bytes.length)),
    write(position, bytes) {
      size = Math.max(size, position + bytes.length)
      if (size > held.length) {
        const larger = new Uint8Array(Math.max(size, 2 * held.length))
        larger.set(held)
        held = larger
      }
      held.set(bytes, position)
    },
  }
}

/** A store in memory, for a browser or a test. It may start with the contents of checkpoint files, the newest first. */
export function checkpointsInMemory(...contents: readonly Uint8Array[]): CheckpointStore {
  const isBytes = Input.rule("the bytes of a checkpoint", ArrayBuffer.isView)
  for (const content of contents) Input.check("An argument of Checkpoints.memory", isBytes, content)
  let kept = contents.map((content) => bytesInMemory(content))
  let isTaken = false
  const stored = (bytes: Bytes, age: number): StoredCheckpoint => ({
    name: age === 0 ? "The newest checkpoint" : "The checkpoint before",
    bytes: Effect.succeed(bytes),
    discard: Effect.sync(() => void (kept = kept.filter((other) => other !== bytes))),
  })
  const open: OpenCheckpoints = {
    list: Effect.sync(() => kept.map(stored)),
    add: (write) =>
      Effect.sync(() => {
        const bytes = bytesInMemory()
        write(bytes)
        kept = [bytes, ...kept.slice(0, 1)]
      }),
  }
  const take = Effect.suspend(() => {
    const message = "Another run is using these checkpoints. Give each run a store of its own."
    if (isTaken) return Effect.fail(new InputError({ message }))
    isTaken = true
    return Effect.succeed(open)
  })
  const message = 'Ranks cannot share checkpoints in memory. Use Checkpoints.folder("saved").'
  const release = (): Effect.Effect<void> => Effect.sync(() => void (isTaken = false))
  return {
    name: "The store",
    open: ({ count }) => (count > 1 ? Effect.fail(new InputError({ message })) : Effect.acquireRelease(take, release)),
  }
}
