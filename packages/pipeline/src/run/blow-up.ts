// Tells a run that blows up from a flow that speeds up, long before its numbers overflow.
//
// A field *surges* when its size doubles, measured against what the data and the stable steps so far account for. An
// instability is exponential, so its surges follow each other at a steady or a rising pace. A nozzle surges once, and
// a flow that is pushed surges ever more rarely; their size is then trusted.

import { axisNames, type History, type Ranks, type Speeds } from "@leray/core"
import type { Plan } from "../plan/plan.ts"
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

/** The place of a field's largest value, or of its first that is not finite; nothing if most are not. */
function worstPlace(ranks: Ranks, field: History): number[] | undefined {
  let worst = { size: -1, point: [0, 0, 0] }
  let balance = 0
  field.layout.reader.visit(field.past(1), (x, y, z, _component, value) => {
    const size = Number.isFinite(value) ? Math.abs(value) : Infinity
    balance += size < Infinity ? 1 : -1
    if (size > worst.size) worst = { size, point: [x, y, z] }
  })
  const { point } = ranks.gather(worst).reduce((most, it) => (it.size > most.size ? it : most))
  return ranks.sum(balance) > 0 ? point : undefined
}

/** Prepares the watch. `drive` is asked only when a field has doubled. */
export function watchBlowUp(plan: Plan, duration: number, drive: () => Drive): BlowUpWatch {
  const { clock, problem, space, state, vectors } = plan
  const limit = makeStepLimit(plan, duration)
  const stableLimit = makeStepLimit(plan, duration, "stable")

  function drivenSpeed(): number {
    const { speed, acceleration } = drive()
    // Without data, the only speed at hand is that of a cell in a step.
    return speed + acceleration * space.scales.spacing * clock.end || space.scales.spacing / clock.size
  }

  const velocity = { name: "velocity", field: plan.velocity, sizeOf: ({ speed }: Speeds) => speed, given: drivenSpeed }
  const scalars = plan.scalars.map(({ problem: { name, reaction }, field }) => ({
    name: `scalar ${name}`,
    field,
    sizeOf: () => vectors.maxAbs(field.past(1)),
    // A reaction may make a scalar grow at any pace.
    given: () => (reaction ? Infinity : 0),
  }))
  const watched = [velocity, ...scalars].map((it) => {
    const record = state.values(`run/growth of the ${it.name}`, place + 3)
    record[trusted] = it.sizeOf(space.speeds(plan.velocity.past(1)))
    return { ...it, record }
  })

  function near(point: ArrayLike<number>): string {
    const axes = axisNames.slice(0, problem.domain.dimension)
    return `near ${axes.map((axis, k) => `${axis} = ${Number(point[k].toPrecision(3))}`).join(", ")}`
  }

  function checkField({ name, field, sizeOf, given, record }: (typeof watched)[number], speeds: Speeds, step: number) {
    const size = sizeOf(speeds)
    if (!Number.isFinite(size)) {
      const point = worstPlace(plan.arena.ranks, field)
      const before = record[surges] > 0 ? `, having grown ${near(record.subarray(place))}` : ""
      return `The ${name} has become NaN or infinite ${point ? near(point) : `throughout the domain${before}`}.`
    }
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
    record.set(worstPlace(plan.arena.ranks, field) ?? [], place)
    const isSustained = record[surges] >= sustained.surges && record[mark] > sustained.excess
    const isSudden = field === plan.velocity && record[mark] > sudden.excess && step > sudden.step * stableLimit(speeds)
    if (!isSustained && !isSudden) return undefined
    const reached = `it reaches ${size.toPrecision(3)} ${near(record.subarray(place))}`
    return `The ${name} has blown up: ${reached}, where about ${record[trusted].toPrecision(3)} is accounted for.`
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
