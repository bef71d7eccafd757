// Tells a run that blows up from a flow that speeds up, long before its numbers overflow.
//
// A field *surges* when its size doubles, measured against what the data and the stable steps so far account for. An
// instability is exponential, so its surges follow each other at a steady or a rising pace. A nozzle surges once, and
// a flow that is pushed surges ever more rarely; their size is then trusted.

import type { Speeds } from "@leray/core"
import type { Plan } from "../plan/plan.ts"
import { describeGrowth, describeOverflow, namedFields, worstPlace } from "./diagnosis.ts"
import type { Drive } from "./drive.ts"
import { makeStepLimit } from "./step-limit.ts"
import { driven } from "./step-size.ts"

/** A field has blown up when it has surged this often, to this multiple of what is accounted for. */
const sustained = { surges: 3, excess: 100 }
/** Or when it gets to this multiple in any way, with a step that is this far above the stability limit. */
const sudden = { excess: 1e4, step: 10 }
/** A surge that no other follows within this many steps was the flow's own. */
const longestGap = 200

/** The entries of a field's record. */
const [trusted, mark, surges, lastSurge, gap, calmStep, place] = [0, 1, 2, 3, 4, 5, 6]

/** Watches the velocity and the scalars of a run. */
export interface BlowUpWatch {
  /** After a step of this size: what has gone wrong with which field and where, if anything has. */
  check(speeds: Speeds, size: number): string | undefined
  /** The last step before the present surges, if a field is surging. */
  calmStep(): number | undefined
}

/** Prepares the watch. `drive` is asked only when a field has doubled. */
export function watchBlowUp(plan: Plan, duration: number, drive: () => Drive): BlowUpWatch {
  const { clock, space, state, vectors } = plan
  const limit = makeStepLimit(plan, duration)
  const stableLimit = makeStepLimit(plan, duration, "stable")

  function drivenSpeed(): number {
    const { speed, acceleration } = drive()
    // Without data, the only speed at hand is that of a cell in a step.
    return speed + acceleration * space.scales.spacing * clock.end || space.scales.spacing / clock.size
  }

  const [moving, ...carried] = namedFields(plan)
  const velocity = { ...moving, sizeOf: ({ speed }: Speeds) => speed, given: drivenSpeed }
  const scalars = carried.map((it, k) => ({
    ...it,
    sizeOf: () => vectors.maxAbs(it.field.past(1)),
    // A reaction may make a scalar grow at any pace.
    given: () => (plan.scalars[k].problem.reaction ? Infinity : 0),
  }))
  const watched = [velocity, ...scalars].map((it) => {
    const record = state.values(`run/growth of the ${it.name}`, place + 3)
    record[trusted] = it.sizeOf(space.speeds(plan.velocity.past(1)))
    return { ...it, record }
  })

  function checkField({ name, field, sizeOf, given, record }: (typeof watched)[number], speeds: Speeds, step: number) {
    const size = sizeOf(speeds)
    const growth = (): Float64Array => record.subarray(place)
    if (!Number.isFinite(size))
      return describeOverflow(plan, { name, field }, record[surges] > 0 ? growth() : undefined)
    const since = clock.steps - record[lastSurge]
    const hasSlowed = since > (record[surges] > 1 ? 1.5 * record[gap] + 0.5 : longestGap)
    if (record[surges] > 0 && hasSlowed) {
      record[trusted] = Math.max(record[trusted], size)
      record[surges] = 0
    }
    const hasDoubled = (): boolean => size > 2 * record[trusted] * (record[surges] > 0 ? record[mark] : 1)
    if (!hasDoubled()) return undefined
    const isWithinLimit = step <= limit(driven(speeds, drive(), 0, space.scales.spacing))
    record[trusted] = Math.max(record[trusted], isWithinLimit ? size : given()) || size
    if (!hasDoubled()) return undefined

    if (record[surges]++ === 0) record[calmStep] = clock.steps - 1
    record[mark] = size / record[trusted]
    record[gap] = since
    record[lastSurge] = clock.steps
    record.set(worstPlace(plan, field) ?? [], place)
    const isSustained = record[surges] >= sustained.surges && record[mark] > sustained.excess
    const isSudden = field === plan.velocity && record[mark] > sudden.excess && step > sudden.step * stableLimit(speeds)
    return isSustained || isSudden ? describeGrowth(plan, name, size, growth(), record[trusted]) : undefined
  }

  return {
    check: (speeds, size) =>
      watched.reduce<string | undefined>((it, one) => it ?? checkField(one, speeds, size), undefined),
    calmStep() {
      const isSurging = ({ record }: (typeof watched)[number]): boolean =>
        record[surges] > 1 || (record[surges] === 1 && clock.steps - record[lastSurge] <= 2)
      const steps = watched.filter(isSurging).map(({ record }) => record[calmStep])
      return steps.length > 0 ? Math.min(...steps) : undefined
    },
  }
}
