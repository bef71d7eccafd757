// Between a plan and a store.

import { InputError, tagOf, type PluginError } from "@leray/core"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { Plan } from "../plan/plan.ts"
import { forEachSlice, misfit } from "../plan/saved.ts"
import { attempt } from "../plan/services.ts"
import { createCheckpoint, openCheckpoint, type Bytes, type CheckpointFile } from "./format.ts"
import type { CheckpointHeader } from "./header.ts"
import { compareIdentities, type Identity } from "./identity.ts"
import type { OpenCheckpoints, StoredCheckpoint } from "./store.ts"

/** Writes the state of a plan, between two steps. It changes nothing in the plan. */
export function writeCheckpoint(bytes: Bytes, plan: Plan, about: Omit<CheckpointHeader, "clock" | "arrays">): void {
  const arrays = plan.state.save()
  const entries = arrays.map(({ name, length, layout, blocks }) => ({ name, length, layout, blocks }))
  const file = createCheckpoint(bytes, { ...about, clock: plan.clock.save(), arrays: entries })
  for (const array of arrays) {
    forEachSlice(array.length, (offset, values) => {
      array.read(offset, values)
      file.write(array.name, offset, values)
    })
  }
  file.seal()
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
  const missing = plan.state.restore(arrays.map((it) => ({ ...it, read: file.read.bind(file, it.name) })))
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

function tryToOpen(bytes: Bytes, name: string): CheckpointFile | string {
  try {
    return openCheckpoint(bytes, name)
  } catch (thrown) {
    if (tagOf(thrown) === "InputError" || tagOf(thrown) === undefined) throw thrown
    return `${name} is damaged: ${(thrown as Error).message.replace(/\.$/, "")}.`
  }
}

/**
 * The newest whole checkpoint of no more than `mostSteps` steps, or else the oldest whole one; nothing if the store is
 * empty. It fails with an `InputError` if all are damaged.
 */
export function chooseCheckpoint<E>(
  store: OpenCheckpoints<E>,
  mostSteps = Infinity,
): Effect.Effect<Choice<E> | undefined, E | PluginError, Scope.Scope> {
  return Effect.gen(function* () {
    const all = yield* store.list
    const damage: string[] = []
    let choice: Choice<E> | undefined
    for (const [age, stored] of all.entries()) {
      const bytes = yield* stored.bytes
      const file = yield* attempt(() => tryToOpen(bytes, stored.name))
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
