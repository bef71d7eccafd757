// What scalars ask of the run loop: a step that is stable and accurate, and their own test of steadiness.

import { lazy, type CarriedScalar, type PointLaw, type ScalarLayout } from "@leray/core"
import type { Plan } from "../plan/plan.ts"

/** The largest δt |∂r/∂T| where a reaction r damps; extrapolated BDF3 is stable up to 20/21. */
const damping = 0.5
/** The same where it amplifies. This one is set by accuracy. */
const amplifying = 0.1

/** What iterative solvers leave of a scalar, as a share of its size. */
const noise = 1e-10

/** Visits a scalar's present values where its reaction is taken. */
function visitValues({ state }: Plan, { field }: CarriedScalar, layout: ScalarLayout, visit: PointLaw): void {
  if (layout.map) layout.map(field.past(1), visit, state.scratch("visited", layout)())
  else layout.reader.visit(field.past(1), (x, y, z, _component, value) => visit(value, x, y, z))
}

/** The least and the largest of those values. */
function rangeOf(plan: Plan, scalar: CarriedScalar): [number, number] {
  let low = Infinity
  let high = -Infinity
  visitValues(plan, scalar, plan.space.scalars![scalar.problem.name], (value) => {
    low = Math.min(low, value)
    high = Math.max(high, value)
    return value
  })
  return [-plan.arena.ranks.max(-low), plan.arena.ranks.max(high)]
}

/** The largest step that a scalar's reaction allows, from its slope at the scalar's present values. */
function reactionLimit(plan: Plan, scalar: CarriedScalar): number {
  const { reaction, name } = scalar.problem
  if (!reaction) return Infinity
  const { ranks } = plan.arena
  const time = plan.clock.end
  const layout = plan.space.scalars![name]
  const [low, high] = rangeOf(plan, scalar)
  const size = Math.max(-low, high)
  let rate = 0
  visitValues(plan, scalar, layout, (value, x, y, z) => {
    const here = reaction.at(value, x, y, z, time)
    // The difference looks into the range of the values, where the reaction is sure to be defined. A scalar that is
    // zero everywhere has none, and it looks the way that the reaction is about to take it.
    const change = 1e-6 * (size > 0 ? (value > (low + high) / 2 ? -size : size) : here * plan.clock.size)
    const slope = change === 0 ? 0 : (reaction.at(value + change, x, y, z, time) - here) / change
    rate = Math.max(rate, slope / amplifying, -slope / damping)
    return here
  })
  return 1 / ranks.max(rate)
}

/** The largest step that the reactions allow now. */
export function reactionStep(plan: Plan): number {
  return Math.min(...plan.scalars.map((scalar) => reactionLimit(plan, scalar)))
}

/** Watches the scalars of a run. */
export interface ScalarWatch {
  /** Keeps the scalars as they are before a step. */
  remember(): void
  /** ‖Tⁿ⁺¹ − Tⁿ‖ / ‖Tⁿ⁺¹‖ for each scalar. It needs `remember`. */
  changes(): number[]
  /**
   * The largest ‖Tⁿ⁺¹ − Tⁿ‖ / ‖Tⁿ⁺¹‖ × τ / δt, where τ is the shorter of L/U and L²/κ. The range of T over the run
   * stands for ‖Tⁿ⁺¹‖ if it is less, and a scalar that has died away counts as 0. It needs `remember`.
   */
  unsteadiness(speed: number, size: number): number
}

/** Prepares to watch the scalars of a plan. */
export function watchScalars(plan: Plan): ScalarWatch {
  const { scalars, space, state, vectors, problem: flow, clock } = plan
  const watched = scalars.map((scalar) => ({
    ...scalar,
    before: state.scratch("before the step", scalar.field.layout),
    // Whether it has been taken, and its ends. Only a run to a steady state declares it.
    range: lazy(() => state.values(`run/range of ${scalar.problem.name}`, 3)),
  }))
  const changes = (): number[] =>
    watched.map(({ field, before }) => {
      const current = field.past(1)
      vectors.add(before(), -1, current)
      const change = field.layout.inner(before(), before())
      return change === 0 ? 0 : Math.sqrt(change / field.layout.inner(current, current))
    })

  /** Widens a scalar's range to its present values, and gives its width. */
  function widthOf(scalar: (typeof watched)[number]): number {
    const range = scalar.range()
    const [low, high] = rangeOf(plan, scalar)
    range.set(range[0] ? [1, Math.min(range[1], low), Math.max(range[2], high)] : [1, low, high])
    return range[2] - range[1]
  }

  /** Turns a relative change into one that a level, such as that of kelvins, does not hide. */
  function withoutLevel(change: number, k: number): number {
    const { field } = watched[k]
    const width = widthOf(watched[k])
    const size = Math.sqrt(field.layout.inner(field.past(1), field.past(1)) / space.volume)
    if (size < noise * width) return 0
    return change > noise && width > 0 ? change * Math.max(1, size / width) : change
  }

  return {
    changes,
    remember() {
      for (const { field, before } of watched) before().set(field.past(1))
    },
    unsteadiness(speed, size) {
      const measures = changes()
        .map(withoutLevel)
        .map((change, k) => {
          const { diffusivity } = scalars[k].problem
          // With neither motion nor diffusion, the only time at hand is that which has passed.
          const rate = Math.max(speed / flow.length, diffusivity / flow.length ** 2) || 1 / clock.end
          return change / (rate * size)
        })
      return Math.max(0, ...measures)
    },
  }
}
