// Kadri Harouna and Perrier 2015, Multiscale Model. Simul. 13, 399–422. The figures that the tests compare with are an
// independent implementation's, unless they say otherwise.

import { makeSampler } from "@leray/core"
import { Boundary, Domain, Flow } from "leray"
import { expect } from "vitest"
import { evaluate } from "../../../packages/space-wavelet/src/space/reader.ts"
import { gauss } from "../../../packages/space-wavelet/src/line/gauss.ts"
import { makeBases } from "../../../packages/space-wavelet/src/space/grid.ts"
import { withPlan } from "../../support/runs.ts"

const { sin, cos, exp } = Math
const k = 2 * Math.PI

/** The W of their (3.26), which is solenoidal and zero on the sides. */
export const W = ({ x, y }) => [(cos(k * x) - 1) * sin(k * y), -sin(k * x) * (cos(k * y) - 1)]

/** Its slopes, by component and then by axis. */
export const slopesOfW = ({ x, y }) => [
  [-k * sin(k * x) * sin(k * y), k * (cos(k * x) - 1) * cos(k * y)],
  [-k * cos(k * x) * (cos(k * y) - 1), k * sin(k * x) * sin(k * y)],
]

/** −ΔW */
export const viscousW = ({ x, y }) => [
  k * k * (2 * cos(k * x) - 1) * sin(k * y),
  -k * k * sin(k * x) * (2 * cos(k * y) - 1),
]

/** ∇(x³y) */
export const gradient = ({ x, y }) => [3 * x * x * y, x ** 3]

/** A vector function, as spaces sample it. */
export const sampler = (formula) => makeSampler("data", formula, 2)

/** A flow in the unit square, on 2^level cells each way. */
export const square = (level, options) =>
  Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [2 ** level, 2 ** level] }),
    otherwise: Boundary.wall(),
    ...options,
  })

/** The amplitude g(t) of their (3.26). */
export const amplitude = (viscosity, t) => (1 - exp(-2 * k * k * viscosity * t)) / (2 * k * k * viscosity)

/** Their (3.26): v = g(t) W, with `pressure` times ½ e⁻ᵗ (cos 2πx − cos 2πy). */
export function growingEddy(level, { viscosity, pressure, equations }) {
  function force(place) {
    const { x, y, t } = place
    const [w, viscous, slopes] = [W(place), viscousW(place), slopesOfW(place)]
    const g = amplitude(viscosity, t)
    const push = [-sin(k * x), sin(k * y)].map((value) => (pressure * k * exp(-t) * value) / 2)
    const carried = (c) => (equations === "stokes" ? 0 : g * g * (w[0] * slopes[c][0] + w[1] * slopes[c][1]))
    return [0, 1].map((c) => exp(-2 * k * k * viscosity * t) * w[c] + viscosity * g * viscous[c] + carried(c) + push[c])
  }
  const exact = {
    velocity: (place) => W(place).map((value) => amplitude(viscosity, place.t) * value),
    pressure: ({ x, y, t }) => (pressure * exp(-t) * (cos(k * x) - cos(k * y))) / 2,
  }
  return square(level, { viscosity, equations, force, exact })
}

/** ‖field − formula‖ in L². */
export function errorOf(reader, field, formula) {
  let sum = 0
  reader.visit(
    field,
    (x, y, _z, component, value, weight) => (sum += weight * (value - formula({ x, y })[component]) ** 2),
  )
  return Math.sqrt(sum)
}

/** ‖∇field − slopes‖ in L², for quadratic splines on the unit square. */
export function slopeErrorOf(box, field, slopes) {
  const bases = makeBases(box, 2, () => 2)
  const [cells] = box.cells
  const { points, weights } = gauss(4, cells)
  let sum = 0
  bases.velocity.forEach((block, component) => {
    for (const axis of [0, 1]) {
      const matrices = block.factors.map(({ splines }, own) => splines[own === axis ? "slopes" : "values"](points))
      evaluate(bases, block, matrices, field, (i, j, value) => {
        const exact = slopes({ x: points[i] / cells, y: points[j] / cells })[component][axis]
        sum += (weights[i] * weights[j] * (value - exact) ** 2) / cells ** 2
      })
    }
  })
  return Math.sqrt(sum)
}

/** Expects figures to agree with ones that are known to three digits. */
export function expectFigures(values, figures, share = 0.01) {
  expect(values.length).toBe(figures.length)
  values.forEach((value, i) =>
    expect(Math.abs(value / figures[i] - 1), `${values} against ${figures}`).toBeLessThan(share),
  )
}

/** Takes equal steps, and gives what `read` makes of the plan. */
export const after = (flow, scheme, duration, steps, read) =>
  withPlan(flow, scheme, { expectedStep: duration / steps }, (plan) => {
    for (let step = 1; step <= steps; step++) plan.step(duration / steps, (duration * step) / steps)
    return read(plan)
  })
