// Refuses a run that cannot fit, and says what would.

import { asPluginError, MemoryError, type Domain, type Flow, type PluginError, type SpaceSize } from "@leray/core"
import { arenaBytes, machineBytes } from "@leray/kernels"
import * as Effect from "effect/Effect"
import { Resources } from "../plan/resources.ts"
import { attempt } from "../plan/services.ts"
import type { Scheme } from "../scheme/scheme.ts"
import { memoryModel, type MemoryModel } from "./estimate.ts"

/** A run that would fit twice with so many bytes for each entry of its velocity is not worth an estimate. */
const mostBytesPerEntry = 30_000
/** The estimate can be low, so a remedy aims at this share of the limit. */
const margin = 0.8
/** What a run needs is no more than its estimate over this share. */
const lowestEstimate = 0.75
/** Results are written from copies of the fields, which lie outside the arena. */
const copiedBytesPerEntry = 16

/** What a run may take. */
export interface MemoryLimits {
  /** The processes that share the grid, and how many of them are on this machine. */
  readonly ranks: number
  readonly localRanks: number
  /** The bytes of this machine. */
  readonly machine: number
}

function gibibytes(bytes: number): string {
  const count = Number((bytes / 2 ** 30).toPrecision(3))
  // The locale's tables take long to load.
  return `${count < 1000 ? Number(count.toFixed(3)) : count.toLocaleString("en")} GiB`
}

/** Why a run does not fit, and what would; or nothing if it does. */
export function memoryObjection(
  domain: Domain,
  sizeOf: (domain: Domain, ranks: number) => SpaceSize,
  model: MemoryModel,
  { ranks, localRanks, machine }: MemoryLimits,
): string | undefined {
  const size = sizeOf(domain, ranks)
  const needed = model(size, ranks)
  const onMachine = (it: SpaceSize): number => localRanks * (model(it, ranks) + copiedBytesPerEntry * it.entries)
  if (needed <= arenaBytes && onMachine(size) <= machine) return undefined

  const scaled = (share: number): SpaceSize => ({ unknowns: share * size.unknowns, entries: share * size.entries })
  const fits = (it: SpaceSize): boolean => model(it, ranks) <= margin * arenaBytes && onMachine(it) <= margin * machine
  let share = 1
  while (share > 1e-100 && !fits(scaled(share))) share *= 0.95
  const along = (count: number): number => Math.max(1, Math.floor(count * share ** (1 / domain.dimension)))
  const cells = domain.kind === "box" ? domain.cells.map(along).join(" × ") : undefined
  const fewer = cells ?? `${Number((100 * share).toPrecision(2))}% of these`

  function isEnough(count: number): boolean {
    try {
      return model(sizeOf(domain, count), count) <= margin * arenaBytes
    } catch (thrown) {
      if (asPluginError(thrown)) return false
      throw thrown
    }
  }
  const doublings = Array.from({ length: 16 }, (_, k) => 2 ** (k + 1))
  const enough = doublings.find((count) => count > ranks && isEnough(count))
  const total = enough === undefined ? 0 : enough * model(sizeOf(domain, enough), enough)
  const where = total > margin * machine ? `, on machines that have ${gibibytes(total)} together` : ""
  const isShared = enough !== undefined && sizeOf(domain, enough).entries < size.entries
  const sharing = isShared ? ` Or share the grid with MPI${where}: mpirun -np ${enough} npx leray run FILE.` : ""
  const remedy = `Use fewer cells: about ${fewer} would fit.${sharing}`
  if (needed <= arenaBytes) {
    const all = gibibytes(onMachine(size))
    return `The run needs about ${all} of this machine's memory, which is ${gibibytes(machine)}. ${remedy}`
  }
  const each = ranks > 1 ? ` in each of its ${ranks} processes` : ""
  return `The run needs about ${gibibytes(needed)} of memory${each}, and one process holds at most 4 GiB. ${remedy}`
}

/** Fails with a `MemoryError` if a valid scheme is not expected to fit. Else gives the bytes that it can spare. */
export function checkMemory(flow: Flow, scheme: Scheme): Effect.Effect<number, PluginError> {
  return Effect.gen(function* () {
    const ranks = (yield* Resources).ranks?.count ?? 1
    const localRanks = Math.min(ranks, Number(globalThis.process?.env?.OMPI_COMM_WORLD_LOCAL_SIZE) || 1)
    const machine = machineBytes()
    // A mesh, the work of setting up and Node itself need some of the machine too.
    const limit = Math.min(arenaBytes, (margin * machine) / localRanks)
    const { size: sizeOf } = scheme.space
    if (!sizeOf) return limit / 2
    const size = yield* attempt(() => sizeOf(flow.domain, ranks))
    const most = size.entries * mostBytesPerEntry
    if (most < limit / 2) return limit - most
    const model = yield* memoryModel(flow, scheme, ranks)
    const message = memoryObjection(flow.domain, sizeOf, model, { ranks, localRanks, machine })
    if (message !== undefined) return yield* new MemoryError({ message })
    return Math.max(0, limit - model(size, ranks) / lowestEstimate)
  })
}
