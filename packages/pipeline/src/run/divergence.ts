// Tells a steady iteration that diverges from one that is still on its way.
//
// The size of a field is *trusted* at its first iterate that is not at rest, and wherever the iteration has all but
// settled. An iterate is good while no field is more than twice that.

import type { Plan } from "../plan/plan.ts"
import { describeGrowth, describeOverflow, namedFields, worstPlace } from "./diagnosis.ts"

/** The relative change below which an iteration has all but settled. */
const settled = 0.1

/** The entries of a field's record. */
const [trusted, goodStep, place] = [0, 1, 2]

/** Watches the velocity and the scalars of a steady iteration. */
export interface DivergenceWatch {
  /** Takes note of a new iterate, which has this residual. Speeds up to `rest` are round-off. */
  note(residual: number, rest: number): void
  /** What has gone wrong with which field and where, if one is not finite, or exceeds what is trusted by `excess`. */
  check(excess: number): string | undefined
  /** The last good iterate. */
  goodStep(): number
  /** Takes the present iterate for the start of an iteration. */
  restart(): void
}

/** Prepares the watch. */
export function watchDivergence(plan: Plan): DivergenceWatch {
  const { clock, space, state, vectors, velocity } = plan
  const watched = namedFields(plan).map((it) => ({
    ...it,
    record: state.values(`run/iterates of the ${it.name}`, place + 3),
    size: () => (it.field === velocity ? space.speeds(velocity.past(1)).speed : vectors.maxAbs(it.field.past(1))),
  }))

  function checkField(one: (typeof watched)[number], excess: number): string | undefined {
    const { name, record } = one
    const size = one.size()
    const growth = record.subarray(place)
    const hadGrown = record[goodStep] < clock.steps - 1
    if (!Number.isFinite(size)) return describeOverflow(plan, one, hadGrown ? growth : undefined)
    const isTooLarge = record[trusted] > 0 && size > excess * record[trusted]
    return isTooLarge ? describeGrowth(plan, name, size, growth, record[trusted]) : undefined
  }

  return {
    note(residual, rest) {
      for (const { field, record, size: sizeOf } of watched) {
        const size = sizeOf()
        if (!Number.isFinite(size)) continue
        const isAtRest = field === velocity && size <= rest && record[trusted] === 0
        if (!isAtRest && (record[trusted] === 0 || residual < settled))
          record[trusted] = Math.max(record[trusted], size)
        if (isAtRest || size <= 2 * record[trusted]) record[goodStep] = clock.steps
        else record.set(worstPlace(plan, field) ?? [], place)
      }
    },
    check: (excess) => watched.reduce<string | undefined>((it, one) => it ?? checkField(one, excess), undefined),
    goodStep: () => Math.min(...watched.map(({ record }) => record[goodStep])),
    restart() {
      for (const { record } of watched) record.fill(0)[goodStep] = clock.steps
    },
  }
}
