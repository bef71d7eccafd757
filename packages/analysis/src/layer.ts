// The boundary layer of a splitting: how the pressure's error varies with the distance from a wall.

import { coupledTwin } from "@leray/conformance"
import type { Field, PluginError } from "@leray/core"
import { attempt, Scheme, Simulation } from "@leray/pipeline"
import * as Effect from "effect/Effect"
import { channel, decayRate, firstMode } from "./channel.ts"

/** The error of the pressure at one step. */
export interface LayerProfile {
  readonly step: number
  /** Its size at each distance, relative to the pressure at the wall. */
  readonly errors: readonly number[]
  /** The distance at which it has fallen to 1/e of its value at the wall; `null` if it never does. */
  readonly width: number | null
}

/** The splitting error on the first mode of Pyo and Shen's channel, where ν = 1. */
export interface SplittingLayer {
  /** What the scheme is compared with: its coupled twin on the same grid or, if it has none, the exact solution. */
  readonly reference: "coupled" | "exact"
  readonly distances: readonly number[]
  readonly profiles: readonly LayerProfile[]
  /** Whether the width shrinks with the step. That of a layer goes as √(ν δt). */
  readonly hasLayer: boolean
}

const cells = [256, 8]
const steps = [0.01, 0.0025, 0.000625]
const until = 0.1
const distances = Array.from({ length: cells[0] / 2 }, (_, i) => (2 * i + 1) / cells[0])
const along = Array.from({ length: cells[1] }, (_, j) => (2 * Math.PI * (j + 0.5)) / cells[1])

/** The amplitude of cos y at each distance from the right wall, for a pressure of the mode at t = 0. */
function amplitudes({ at, time }: Pick<Field<number>, "at" | "time">): number[] {
  const scale = (2 / along.length) * Math.exp(decayRate * time)
  return distances.map((distance) => scale * along.reduce((sum, y) => sum + at([1 - distance, y]) * Math.cos(y), 0))
}

function widthOf(errors: readonly number[]): number | null {
  const level = Math.abs(errors[0]) / Math.E
  const sizes = errors.map((error) => error * Math.sign(errors[0]))
  const k = sizes.findIndex((size) => size < level)
  if (k < 1 || level < 1e-9) return null
  const share = (sizes[k - 1] - level) / (sizes[k - 1] - sizes[k])
  return distances[k - 1] + share * (distances[k] - distances[k - 1]) - distances[0]
}

/** Measures the layer of a scheme, at three steps that are each a quarter of the one before. */
export function measureLayer(scheme: Scheme): Effect.Effect<SplittingLayer, PluginError> {
  const flow = channel(cells, firstMode)
  const solution = firstMode.pressure as (point: { x: number; y: number; z: number; t: number }) => number
  const exact = amplitudes({ time: 0, at: ([x, y]) => solution({ x, y, z: 0, t: 0 }) })
  const pressureOf = (used: Scheme, dt: number): Effect.Effect<number[], PluginError> =>
    attempt(() => Simulation.make({ flow, scheme: used, dt, until })).pipe(
      Effect.flatMap((simulation) => Simulation.run(simulation)),
      Effect.catchTag("RunError", ({ cause }) => Effect.fail(cause)),
      Effect.map(({ fields }) => amplitudes(fields.pressure)),
    )

  return Effect.gen(function* () {
    const twin = coupledTwin(scheme)
    const hasTwin = Scheme.objections(twin, flow).length === 0
    const profiles: LayerProfile[] = []
    for (const step of steps) {
      const own = yield* pressureOf(scheme, step)
      const other = hasTwin ? yield* pressureOf(twin, step) : exact
      const errors = own.map((value, k) => (value - other[k]) / exact[0])
      profiles.push({ step, errors: errors.map(Math.abs), width: widthOf(errors) })
    }
    const [first, last] = [profiles[0].width, profiles.at(-1)!.width]
    const hasLayer = first !== null && last !== null && last < first / 2
    return { reference: hasTwin ? "coupled" : "exact", distances, profiles, hasLayer }
  })
}
