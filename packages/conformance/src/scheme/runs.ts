// Runs a scheme on a flow, and reads what it has computed.

import { tagOf, type Flow, type Layout, type Vector } from "@leray/core"
import { makeStepLimit, plan as makePlan, type Plan, type PlanOptions, type Scheme } from "@leray/pipeline"
import * as Effect from "effect/Effect"

/** Builds a plan, lends it to `use`, and releases it. */
export function withPlan<Value>(
  scheme: Scheme,
  flow: Flow,
  options: PlanOptions,
  use: (plan: Plan) => Value,
): Promise<Value> {
  return Effect.runPromise(Effect.scoped(Effect.map(makePlan(flow, scheme, options), use)))
}

/** Gives `broken` in place of a run whose solver breaks down, as one may when a scheme is unstable. */
export function unlessBroken<Value>(run: Promise<Value>, broken: Value): Promise<Value> {
  return run.catch((error: unknown) => (tagOf(error) === "SolverError" ? broken : Promise.reject(error)))
}

/** The number of steps over a duration: `wanted`, doubled until it is stable at up to twice the present speeds. */
export function stableSteps(plan: Plan, duration: number, wanted: number): number {
  const { speed, courant } = plan.space.speeds(plan.velocity.past(1))
  const limit = makeStepLimit(plan, duration)({ speed: 2 * speed, courant: 2 * courant })
  if (!(limit > 0)) throw new Error("No step is stable: the time formula cannot take one of the explicit terms.")
  return wanted * 2 ** Math.max(0, Math.ceil(Math.log2(duration / wanted / limit)))
}

/** Takes equal steps from t = 0 to `duration`, and calls `afterStep` after each with their number so far. */
export function march(plan: Plan, duration: number, steps: number, afterStep?: (step: number) => void): void {
  for (let step = 1; step <= steps; step++) {
    plan.step(duration / steps, (duration * step) / steps)
    afterStep?.(step)
  }
}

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

/** ‖a − scale b‖ / ‖a‖ */
export function relativeDistance(a: Snapshot, b: Snapshot, scale = 1): number {
  const squares = a.reduce((sum, value, i) => sum + (value - scale * b[i]) ** 2, 0)
  return squares === 0 ? 0 : Math.sqrt(squares / a.reduce((sum, value) => sum + value * value, 0))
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
  const weights = levels.map((own) =>
    levels.reduce(
      (product, other) => (other === own ? product : (product * (time - other.time)) / (own.time - other.time)),
      1,
    ),
  )
  const pressure = levels[0].values.map((_, i) =>
    levels.reduce((sum, { values }, k) => sum + weights[k] * values[i], 0),
  )
  return { velocity, pressure }
}
