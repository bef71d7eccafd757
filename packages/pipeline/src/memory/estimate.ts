// The memory that a run needs, before any is taken. The space tells how large its fields will be, and each solver what
// it needs for an equation of that size. The rest grows in step with the fields, so it is measured on two small grids.
// What only saves work is not counted: solvers ask for it, and get it from what the run can spare.

import { compactnessOf, type Domain, type Flow, type PluginError, type SpaceSize } from "@leray/core"
import * as Effect from "effect/Effect"
import { attempt } from "../plan/services.ts"
import { objections } from "../scheme/check.ts"
import type { Scheme } from "../scheme/scheme.ts"
import { miniatureOf } from "./miniature.ts"
import { rehearse } from "./rehearse.ts"

/** The bytes that one process needs for the fields and matrices of a space of this size, on so many ranks. */
export type MemoryModel = (size: SpaceSize, ranks: number) => number

/** Any scheme keeps the old velocity and the new. */
const leastModel: MemoryModel = ({ entries }) => 16 * entries

/** The cells along an axis of a small grid. The first is taken whose fields are neither tiny nor mostly padding. */
const smallCounts = [4, 8, 16, 32]
const leastUnknowns = 1500

const measure = Effect.fnUntraced(function* (flow: Flow, scheme: Scheme, ranks: number, isPeriodic: boolean) {
  const { dimension } = flow.domain
  const sizeOf = (domain: Domain, count = 1): SpaceSize => scheme.space.size!(domain, count)
  const small = (count: number, last = count): Flow =>
    miniatureOf(flow, [...Array<number>(dimension - 1).fill(count), last], isPeriodic)
  const isLean = ({ entries, unknowns }: SpaceSize): boolean => unknowns >= leastUnknowns && entries < 2 * unknowns
  const counts = smallCounts.filter((count) => objections(scheme, small(count)).length === 0)
  const count = counts.find((it) => isLean(sizeOf(small(it).domain))) ?? counts.at(-1) ?? smallCounts[0]

  const { unknowns } = sizeOf(flow.domain, ranks)
  const flows = [small(count), small(count, 2 * count)]
  const sizes = flows.map(({ domain }) => sizeOf(domain))
  const found = yield* Effect.forEach(flows, (it, k) => rehearse(it, scheme, unknowns / sizes[k].unknowns))
  const perEntry = Math.max(16, (found[1].bytes - found[0].bytes) / (sizes[1].entries - sizes[0].entries))
  const compactness = compactnessOf(flow.domain)

  const model: MemoryModel = (size, onRanks) => {
    const factor = size.unknowns / sizes[1].unknowns
    return found[1].declarations.reduce((sum, it) => {
      const rows = factor * it.rows
      const counted = { unknowns: factor * it.unknowns, rows, entries: factor * it.entries }
      return sum + it.memory({ ...counted, dimension, ranks: onRanks, across: compactness * rows ** (1 / dimension) })
    }, perEntry * size.entries)
  }
  return model
})

/** The memory of a valid scheme, whose space tells its size, for flows like this one. */
export function memoryModel(flow: Flow, scheme: Scheme, ranks: number): Effect.Effect<MemoryModel> {
  // A part that cannot run on the small grid says nothing against the real one.
  return measure(flow, scheme, ranks, true).pipe(
    Effect.catch(() => measure(flow, scheme, ranks, false)),
    Effect.orElseSucceed(() => leastModel),
  )
}

/** About how many bytes each of so many processes needs for a run; nothing if the space does not tell its size. */
export function estimateMemory(flow: Flow, scheme: Scheme, ranks = 1): Effect.Effect<number | undefined, PluginError> {
  return Effect.gen(function* () {
    const size = yield* attempt(() => scheme.space.size?.(flow.domain, ranks))
    return size && (yield* memoryModel(flow, scheme, ranks))(size, ranks)
  })
}
