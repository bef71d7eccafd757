// Iterative refinement, x ← x + P⁻¹(b − (A + B) x), where P is the extended matrix of this solve or of an earlier one.
// Costs are counted in passes, never by a clock, so runs repeat.

import type { Form, Layout, MemoryContext, SolverState, Vector } from "@leray/core"
import type { ExtendedLu } from "./extended.ts"

/** The error to reach, relative to the solution. */
export const tolerance = 1e-12
/** Corrections that have stopped shrinking below this size are round-off. */
const floor = 1e-10
/** A pass that leaves more than this share of the error has failed. */
const slowest = 0.5
/** A first pass is trusted to leave this share, if the last solve has shown a rate of its square or better. */
const fastest = 3e-3

/** Solves for zero boundary data, and need not be exact. */
export type Respond = (loads: readonly Vector[], fields: readonly Vector[]) => void

/** A second field is measured by what an irregular force makes of it, beside the first. It overwrites both lists. */
export function unitOfSecond({ vectors }: MemoryContext, respond: Respond, loads: Vector[], fields: Vector[]): number {
  if (loads.length < 2) return 1
  const [force] = loads
  for (let i = 0, seed = 1; i < force.length; i++) {
    seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) | 0
    force[i] = seed / 2 ** 31
  }
  loads[1].fill(0)
  respond(loads, fields)
  const ratio = Math.sqrt(vectors.dot(fields[1], fields[1]) / vectors.dot(fields[0], fields[0]))
  return ratio > 0 && ratio < Infinity ? ratio : 1
}

/** The system that is refined. */
export interface Refined {
  readonly layouts: readonly Layout[]
  readonly forms: readonly Form[]
  /** The cost of a factorization. */
  readonly factorCost: number
  /** Takes from the fields what the system does not determine. */
  filter(fields: readonly Vector[]): void
}

/** Improves the fields, which bring boundary data and a first guess. It never leaves them much worse than they were. */
export type Refine = (
  weights: readonly number[],
  loads: readonly Vector[],
  fields: readonly Vector[],
) => { readonly converged: boolean; readonly cost: number }

/** The entries of the record. `spent` and `solves` count from the last factorization. */
const [unit, spent, solves, lastRate, isGood] = [0, 1, 2, 3, 4]

/** The factors are renewed when a solve costs more than the mean since they were made, their own cost included. */
export function keepFactors(memory: MemoryContext, system: Refined, lu: ExtendedLu, state: SolverState): Refine {
  const { arena, vectors } = memory
  const { layouts, forms, factorCost, filter } = system
  const [residuals, corrections] = [0, 1].map(() => layouts.map((layout) => arena.vector(layout.size)))
  const kept = state.values("kept factors", 5)
  const sizeOf = (fields: readonly Vector[]): number =>
    Math.hypot(...fields.map((field, k) => Math.sqrt(vectors.dot(field, field)) / kept[unit] ** k))

  return (weights, loads, fields) => {
    let passes = 0

    function correction(): number {
      passes++
      residuals.forEach((residual, k) => residual.set(loads[k]))
      forms.forEach((form, k) => {
        if (weights[k] === 0) return
        form.add(fields[layouts.indexOf(form.column)], -weights[k], residuals[layouts.indexOf(form.row)])
      })
      lu.respond(residuals, corrections)
      filter(corrections)
      return sizeOf(corrections)
    }

    /** Gives up as soon as it is clear that more than `most` further passes are needed. */
    function iterate(most: number): boolean {
      filter(fields)
      let rate = 0
      for (let before = NaN; ;) {
        const size = correction()
        if (!(size < Infinity)) return false
        if (size > slowest * before) return size <= floor * sizeOf(fields)
        fields.forEach((field, k) => vectors.add(field, 1, corrections[k]))
        rate = before > 0 ? Math.max(rate, size / before) : 0
        if (rate > 0) kept[lastRate] = rate
        const goal = tolerance * sizeOf(fields)
        if (size * (rate || Math.min(1, Math.max(fastest, kept[lastRate] / fastest))) <= goal) return true
        if (size * rate ** most > goal) return false
        before = size
      }
    }

    let cost = 0
    if (kept[isGood]) lu.restore()
    let converged = kept[isGood] === 1 && iterate(factorCost)
    if (!converged) {
      cost = passes + factorCost
      passes = 0
      if (lu.factor(weights)) {
        kept.set([unitOfSecond(memory, lu.respond, residuals, corrections), cost, 0, 1])
        converged = iterate(Infinity)
      }
    }
    kept[spent] += passes
    kept[isGood] = Number(converged && passes <= kept[spent] / ++kept[solves])
    return { converged, cost: cost + passes }
  }
}
