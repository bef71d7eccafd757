// Copies of what a scheme has computed.

import { lagrangeWeights, type Layout, type Vector } from "@leray/core"
import type { Plan } from "@leray/pipeline"

/** A field at quadrature points, weighted so that the Euclidean norm is its root mean square. It outlives its plan. */
export type Snapshot = Float64Array

/** The snapshot of a field; less its mean, if nothing fixes its level. */
export function snapshot({ reader, floating }: Layout, field: Vector): Snapshot {
  const values: number[] = []
  const weights: number[] = []
  reader.visit(field, (_x, _y, _z, _component, value, weight) => {
    values.push(value)
    weights.push(weight)
  })
  const volume = weights.reduce((sum, weight) => sum + weight) / reader.components
  const isLevelFree = floating && reader.components === 1
  const mean = isLevelFree ? values.reduce((sum, value, i) => sum + value * weights[i], 0) / volume : 0
  return new Float64Array(values.length).map((_, i) => (values[i] - mean) * Math.sqrt(Math.abs(weights[i]) / volume))
}

/** ‖a − scale b‖. The suite's fields are of size 1, so this is a relative distance too. */
export function distance(a: Snapshot, b: Snapshot, scale = 1): number {
  return Math.sqrt(a.reduce((sum, value, i) => sum + (value - scale * b[i]) ** 2, 0))
}

/** The velocity and the pressure, at one time. */
export interface Outcome {
  readonly velocity: Snapshot
  readonly pressure: Snapshot
}

/** The current fields of a plan. */
export function outcomeOf(plan: Plan): Outcome {
  const { space } = plan
  return {
    velocity: snapshot(space.velocity, plan.velocity.past(1)),
    pressure: snapshot(space.pressure, plan.pressure().past(1)),
  }
}

/**
 * Takes the steps that end at `endOf(1)`, …, `endOf(steps)`, and gives the fields at that last time. A pressure that
 * belongs to other time levels is followed two steps further, and interpolated by the cubic through its own times.
 */
export function outcomeAt(plan: Plan, steps: number, endOf: (step: number) => number, size?: number): Outcome {
  const { space } = plan
  const time = endOf(steps)
  const levels: { time: number; values: Snapshot }[] = []

  function advanceTo(step: number): void {
    while (plan.clock.steps < step) {
      const end = endOf(plan.clock.steps + 1)
      plan.step(size ?? end - plan.clock.end, end)
    }
    const pressure = plan.pressure()
    if (levels.at(-1)?.time === pressure.timeOf(1)) return
    levels.push({ time: pressure.timeOf(1), values: snapshot(space.pressure, pressure.past(1)) })
  }

  advanceTo(steps - 1)
  advanceTo(steps)
  const velocity = snapshot(space.velocity, plan.velocity.past(1))
  if (levels.at(-1)!.time === time) return { velocity, pressure: levels.at(-1)!.values }
  advanceTo(steps + 1)
  advanceTo(steps + 2)
  const times = levels.map((level) => level.time)
  const weights = lagrangeWeights(times, time)
  const pressure = levels[0].values.map((_, i) =>
    levels.reduce((sum, { values }, k) => sum + weights[k] * values[i], 0),
  )
  return { velocity, pressure }
}
