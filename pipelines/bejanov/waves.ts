// The solution (25) of Bejanov, Guermond and Minev 2005, and the norms of their Tables I and II.

import { Effect } from "effect"
import { Boundary, Domain, Flow, plan, type Cut, type Place, type Plan, type Scheme } from "leray"

const { sin, cos, sqrt } = Math

/** What differs between the paper's runs of this flow. */
export interface WaveOptions {
  readonly cells: number
  readonly cut: Cut
  readonly viscosity?: number
  readonly equations?: "navier-stokes" | "stokes"
}

/** u = (sin x sin(y + t), cos x cos(y + t)) and p = cos x sin(y + t) on the unit square, by default at Re = 100. */
export function waves({ cells, cut, viscosity = 0.01, equations = "navier-stokes" }: WaveOptions): Flow {
  const velocity = ({ x, y, t }: Place) => [sin(x) * sin(y + t), cos(x) * cos(y + t)]
  const carried = equations === "stokes" ? 0 : 1
  return Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [cells, cells], cut }),
    viscosity,
    equations,
    otherwise: Boundary.velocity(velocity),
    exact: { velocity, pressure: ({ x, y, t }) => cos(x) * sin(y + t) },
    force({ x, y, t }) {
      const s = sin(y + t)
      const c = cos(y + t)
      const cosX = cos(x)
      return [
        sin(x) * (c + (2 * viscosity - 1) * s + carried * cosX),
        cosX * ((2 * viscosity + 1) * c - s) - carried * s * c,
      ]
    },
  })
}

/** Radon's rule of degree 5 on a triangle: three barycentric coordinates, and a weight. */
const rule = [
  [1 / 3, 1 / 3, 1 / 3, 9 / 40],
  ...[-1, 1].flatMap((sign) => {
    const near = (6 + sign * sqrt(15)) / 21
    const weight = (155 + sign * sqrt(15)) / 1200
    return [0, 1, 2].map((far) => [0, 1, 2].map((k) => (k === far ? 1 - 2 * near : near)).concat(weight))
  }),
]

/** The triangles on which a nodal velocity is linear: their nodes, slopes, and sines at the points of the rule. */
function trianglesOf({ arena, space }: Plan, layout: Plan["velocity"]["layout"]) {
  if (space.geometry.kind !== "mesh") throw new Error("These norms are for linear finite elements.")
  const { points, blocks } = space.geometry
  const numbers = layout.reader.sample(arena.vector(layout.size).map((_, entry) => entry))
  return Array.from({ length: blocks[0].cells.length / 3 }, (_, cell) => {
    const corners = Array.from(blocks[0].cells.subarray(3 * cell, 3 * cell + 3))
    const [x, y] = [0, 1].map((axis) => corners.map((corner) => points[2 * corner + axis]))
    const across = (values: number[]) => values.map((_value, i) => values[(i + 1) % 3] - values[(i + 2) % 3])
    const twiceArea = across(y).reduce((sum, rise, i) => sum + rise * x[i], 0)
    const at = (values: number[], shares: number[]) => values.reduce((sum, value, i) => sum + value * shares[i], 0)
    return {
      area: Math.abs(twiceArea) / 2,
      entries: corners.map((corner) => Math.round(numbers[2 * corner])),
      alongX: across(y).map((rise) => rise / twiceArea),
      alongY: across(x).map((run) => -run / twiceArea),
      sines: rule.flatMap((shares) => [x, y].flatMap((values) => [sin(at(values, shares)), cos(at(values, shares))])),
    }
  })
}

/** Gives the function that adds ‖u − field‖² and ‖∇(u − field)‖² to two sums. */
function makeMeter(running: Plan, layout: Plan["velocity"]["layout"]) {
  const triangles = trianglesOf(running, layout)
  return (field: Float64Array, time: number, sums: Float64Array): void => {
    const [sinT, cosT] = [sin(time), cos(time)]
    for (const { area, entries, alongX, alongY, sines } of triangles) {
      const combine = (weights: number[], c: number): number =>
        weights[0] * field[entries[0] + c] + weights[1] * field[entries[1] + c] + weights[2] * field[entries[2] + c]
      const [ux, uy, vx, vy] = [combine(alongX, 0), combine(alongY, 0), combine(alongX, 1), combine(alongY, 1)]
      for (let q = 0; q < rule.length; q++) {
        const sinX = sines[4 * q]
        const cosX = sines[4 * q + 1]
        const s = sines[4 * q + 2] * cosT + sines[4 * q + 3] * sinT
        const c = sines[4 * q + 3] * cosT - sines[4 * q + 2] * sinT
        const weight = area * rule[q][3]
        sums[0] += weight * ((combine(rule[q], 0) - sinX * s) ** 2 + (combine(rule[q], 1) - cosX * c) ** 2)
        sums[1] += weight * ((ux - cosX * s) ** 2 + (uy - sinX * c) ** 2 + (vx + sinX * c) ** 2 + (vy + cosX * s) ** 2)
      }
    }
  }
}

/** The errors of the predictor ũ in ℓ²(L²) and ℓ²(H¹), where ℓ²(E)² is δt Σₙ ‖·‖²_E. */
export function errorsInTime(flow: Flow, scheme: Scheme, dt: number, until = 5): Promise<{ l2: number; h1: number }> {
  const sums = new Float64Array(2)
  let measure: (() => void) | undefined
  const afterStage = ({ provides }: { provides?: readonly string[] | undefined }) => {
    if (provides?.includes("prediction")) measure?.()
  }
  const run = Effect.map(plan(flow, scheme, { expectedStep: dt, afterStage }), (running) => {
    const predicted = running.state.histories.get("predictor") ?? running.velocity
    const add = makeMeter(running, predicted.layout)
    measure = () => add(predicted.next, running.clock.end, sums)
    for (let step = 1; step <= Math.round(until / dt); step++) running.step(dt, step * dt)
    return { l2: sqrt(dt * sums[0]), h1: sqrt(dt * (sums[0] + sums[1])) }
  })
  return Effect.runPromise(Effect.scoped(run))
}
