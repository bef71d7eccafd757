// A part of the carrying velocity that is known only at the quadrature points.

import { lazy, type Arena, type PointForms, type PointOperand, type ValuesAtPoints, type Vector } from "@leray/core"
import type { Carrier, Operands } from "./operands.ts"

/** The largest and the mean speed of each group. */
export type Speeds = Pick<PointForms, "speeds" | "meanSpeeds">

/** What the forms need of a drift. */
export interface Drift {
  set: ValuesAtPoints["setDrift"]
  /** Whether it has changed since this was last asked. */
  takeChange(): boolean
  /** Takes the speeds of w and the drift together, at the points. */
  setSpeeds(speeds: Speeds): void
}

/** Sets it up for a carrier, whose values at the points `add` gives. */
export function makeDrift(
  arena: Arena,
  batches: readonly Operands[],
  carrier: Carrier,
  { count, add }: Pick<ValuesAtPoints, "count" | "add">,
  value: PointOperand,
): Drift {
  const { dimension } = batches[0].batch.mesh
  const [drift, whole] = [0, 1].map(() => lazy(() => arena.vector(count * dimension)))
  let changed = false

  function set(values: Vector): void {
    const own = drift()
    changed ||= carrier.drifts.size === 0 || values.some((it, k) => it !== own[k])
    own.set(values)
    let first = 0
    for (const { batch } of batches) {
      carrier.drifts.set(batch, own.subarray(first))
      first += batch.weights.length * dimension
    }
  }

  function takeChange(): boolean {
    const before = changed
    changed = false
    return before
  }

  function setSpeeds({ speeds, meanSpeeds }: Speeds): void {
    const velocity = whole()
    velocity.set(drift())
    add(value, carrier.velocity, 1, velocity)
    let [at, group] = [0, 0]
    for (const { batch } of batches) {
      for (const last = group + batch.groups.count; group < last; group++) {
        let squareOfSum = 0
        for (let c = 0; c < dimension; c++) {
          let sum = 0
          for (let q = 0; q < batch.points; q++) sum += velocity[at + q * dimension + c]
          squareOfSum += sum * sum
        }
        meanSpeeds[group] = Math.sqrt(squareOfSum) / batch.points
        speeds[group] = 0
        for (let q = 0; q < batch.points; q++) {
          let square = 0
          for (let c = 0; c < dimension; c++) square += velocity[at++] ** 2
          speeds[group] = Math.max(speeds[group], Math.sqrt(square))
        }
      }
    }
  }

  return { set, takeChange, setSpeeds }
}
