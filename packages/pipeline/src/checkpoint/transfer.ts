// Between a plan and a store.

import { CompositionError, InputError, onFirstRank, tagOf, type PluginError, type Ranks } from "@leray/core"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { Plan } from "../plan/plan.ts"
import { forEachSlice, misfit, type ArrayEntry, type SavedArray } from "../plan/saved.ts"
import { attempt } from "../plan/services.ts"
import { crc32 } from "./checksum.ts"
import { createCheckpoint, openCheckpoint, type Bytes, type CheckpointFile } from "./format.ts"
import type { CheckpointHeader } from "./header.ts"
import { compareIdentities, type Identity } from "./identity.ts"
import { forEachPiece, lengthOf, runsOf } from "./parts.ts"
import type { OpenCheckpoints, StoredCheckpoint } from "./store.ts"

/** One rank's copy stands for all, of an array that is no part of a field. So it must be the same on each. */
function checkSame(ranks: Ranks, arrays: readonly SavedArray[]): void {
  function checksumOf({ length, read }: SavedArray): number {
    const values = new Float64Array(length)
    read(0, values)
    return crc32(new Uint8Array(values.buffer))
  }
  const all = ranks.gather(new Map(arrays.map((array) => [array.name, array.part ? 0 : checksumOf(array)])))
  const differing = all
    .flatMap((sums) => [...sums.keys()])
    .find((it) => all.some((sums) => sums.get(it) !== all[0].get(it)))
  if (differing === undefined) return
  const cause = `The state "${differing}" differs between the ranks, so no checkpoint can hold it.`
  throw new CompositionError({ message: `${cause} Declare it with a layout, or run in one process.` })
}

/** Writes the state of a plan, between two steps. It changes nothing in the plan. Each rank writes its own part. */
export function writeCheckpoint(bytes: Bytes, plan: Plan, about: Omit<CheckpointHeader, "clock" | "arrays">): void {
  const { ranks } = plan.arena
  // What a solver keeps of a rank's own part is of no use to other ranks.
  const arrays = plan.state.save().filter(({ name }) => ranks.count === 1 || !name.startsWith("solver/"))
  if (ranks.count > 1) checkSame(ranks, arrays)
  const entries = arrays.map(({ name, length, layout, blocks, part }) =>
    part ? { name, length: lengthOf(part.blocks), layout, blocks: part.blocks } : { name, length, layout, blocks },
  )
  const header = onFirstRank(ranks, () => ({ ...about, clock: plan.clock.save(), arrays: entries }))
  const file = createCheckpoint(bytes, header, ranks)
  for (const { name, length, blocks, part, read } of arrays) {
    const runs = part ? runsOf(blocks!, part, "owned") : [{ own: 0, whole: 0, length: ranks.rank === 0 ? length : 0 }]
    forEachSlice(length, (offset, values) => {
      read(offset, values)
      forEachPiece(runs, offset, values, (at, piece) => file.write(name, at, piece))
    })
  }
  file.seal()
}

/** An array of a checkpoint; or this rank's part of it, if it has the layout of one of the plan's shared arrays. */
function arrayIn(file: CheckpointFile, entry: ArrayEntry, declared: readonly SavedArray[]): SavedArray {
  const read: SavedArray["read"] = (offset, values) => file.read(entry.name, offset, values)
  const fits = ({ layout, part }: SavedArray): boolean =>
    part !== undefined && layout === entry.layout && String(part.blocks) === String(entry.blocks)
  const like = declared.find(fits)
  if (!like) return { ...entry, read }
  const runs = runsOf(like.blocks!, like.part!, "held")
  return { ...like, name: entry.name, read: (offset, values) => forEachPiece(runs, offset, values, read) }
}

/**
 * Puts a new plan into the state of a checkpoint, and gives any warnings. Throws an `InputError` if they do not fit.
 * A checkpoint of the start holds nothing that the plan has not, and leaves it as it is.
 */
export function restoreCheckpoint(file: CheckpointFile, plan: Plan, identity: Identity): string[] {
  const { arrays, clock } = file.header
  const warnings = compareIdentities(file.header.identity, identity, plan)
  if (clock.steps === 0) return []
  plan.clock.restore(clock)
  const declared = plan.state.save()
  const missing = plan.state.restore(arrays.map((entry) => arrayIn(file, entry, declared)))
  if (missing.includes("history/velocity")) misfit("history/velocity", "is missing")
  if (missing.length === 0) return warnings
  const cause = `The checkpoint does not hold ${missing.map((name) => `"${name}"`).join(", ")}.`
  return [...warnings, `${cause} That state starts afresh, so the run may differ from one that was never stopped.`]
}

/** The checkpoint to go on from. */
export interface Choice<E> {
  readonly file: CheckpointFile
  readonly warnings: readonly string[]
  /** The newer ones. They must be discarded before another is added, or they would push this one out. */
  readonly passedOver: readonly StoredCheckpoint<E>[]
}

function tryToOpen(bytes: Bytes, name: string, ranks: Ranks): CheckpointFile | string {
  try {
    return openCheckpoint(bytes, name, ranks)
  } catch (thrown) {
    // A file that only some ranks can read leaves the others waiting, so that ends the run.
    if (tagOf(thrown) !== "Damage" && (ranks.count > 1 || tagOf(thrown) !== "OutputError")) throw thrown
    const { message } = thrown as Error
    return tagOf(thrown) === "Damage" ? `${name} is damaged: ${message}.` : message
  }
}

/**
 * The newest whole checkpoint of no more than `mostSteps` steps, or else the oldest whole one; nothing if the store is
 * empty. It fails with an `InputError` if all are damaged.
 */
export function chooseCheckpoint<E>(
  store: OpenCheckpoints<E>,
  ranks: Ranks,
  mostSteps = Infinity,
): Effect.Effect<Choice<E> | undefined, E | PluginError, Scope.Scope> {
  return Effect.gen(function* () {
    const all = yield* store.list
    const damage: string[] = []
    let choice: Choice<E> | undefined
    for (const [age, stored] of all.entries()) {
      const bytes = yield* stored.bytes
      const file = yield* attempt(() => tryToOpen(bytes, stored.name, ranks))
      if (typeof file === "string") {
        damage.push(file)
        continue
      }
      const warnings = damage.map(
        (it) => `${it} The run goes on from the one before, of t = ${file.header.clock.time}.`,
      )
      choice = { file, warnings, passedOver: all.slice(0, age) }
      if (file.header.clock.steps <= mostSteps) break
    }
    if (choice || all.length === 0) return choice
    const remedy = "Put back a whole copy, or start a new run; --from FOLDER starts it from the last frame."
    return yield* new InputError({ message: `There is no checkpoint to resume from. ${damage.join(" ")} ${remedy}` })
  })
}
