// The paper has only figures. These are the statements that it makes of them, in numbers.

import { Fem, Schemes, Simulation } from "leray"
import { beforeAll, describe, expect, test } from "vitest"
import cavity, { criticalStep, flow, schemes } from "../../../pipelines/codina-2001/cavity.ts"
import { cases, exactFlow } from "../../../pipelines/codina-2001/exact.ts"
import { marched, velocityGap, velocityOf } from "../../support/pgp.ts"
import { distance, each, ordersOf } from "../../support/runs.ts"
import { offBy, record } from "../../support/series.ts"
import { nodalError } from "../../support/stabilized.ts"
import { backflowOf, pressureFigures } from "./support.ts"

/** Runs until the paper's residual, |Uⁿ − Uⁿ⁻¹| / |U¹ − U⁰|, is below 10⁻⁴. */
function settle(plan, dt) {
  const changes = []
  do {
    const before = velocityOf(plan)
    plan.step(dt)
    changes.push(distance(before, velocityOf(plan)))
  } while (changes.at(-1) > 1e-4 * changes[0] && changes.length < 10_000)
  expect(changes.length).toBeLessThan(10_000)
  const [range, wiggle] = pressureFigures((point) => plan.space.pressure.reader.at(plan.pressure().past(1), point)[0])
  const least = backflowOf((point) => plan.space.velocity.reader.at(plan.velocity.past(1), point))
  return { range, wiggle, least, steps: changes.length, time: plan.clock.end }
}

describe("in the cavity", () => {
  let first, second, stabilized, backflow
  beforeAll(async () => {
    // The reference has a stable pair and no splitting.
    const scheme = Schemes.steadyNewton(Fem.q2q1())
    const { fields } = await record(Simulation.make({ flow, scheme, until: { steady: 1e-8 } }))
    backflow = backflowOf((point) => fields.velocity.at(point))
    const steps = [criticalStep / 10, criticalStep, 1]
    const runsOf = (scheme) => each(steps, (dt) => marched(flow, scheme, 0, dt, (plan) => settle(plan, dt)))
    ;[first, second, stabilized] = await each([schemes.firstOrder, schemes.secondOrder, schemes.stabilized], runsOf)
  }, 600_000)

  test("the first-order scheme oscillates at a small step, and is overdiffusive at a large one (Figure 1)", () => {
    expect(first[0].wiggle).toBeGreaterThan(3 * stabilized[0].wiggle)
    expect(first[1].wiggle).toBeLessThan(stabilized[1].wiggle)
    expect(first[2].range).toBeLessThan(0.1 * stabilized[2].range)
    expect(offBy(first[2].least, backflow)).toBeGreaterThan(0.4)
  })

  test("the second-order scheme oscillates unless the step is large (Figure 2)", () => {
    for (const k of [0, 1]) expect(second[k].wiggle).toBeGreaterThan(100 * stabilized[k].wiggle)
    expect(second[2].wiggle).toBeLessThan(0.05 * second[1].wiggle)
  })

  test("the stabilized scheme is right at every step (Figure 3)", () => {
    for (const { wiggle, least } of stabilized) {
      expect(offBy(wiggle, stabilized[1].wiggle)).toBeLessThan(0.05)
      expect(offBy(least, backflow)).toBeLessThan(0.03)
    }
  })

  test("the critical step takes fewer steps than a small one, and less time than a large one (Figures 4, 5)", () => {
    for (const [small, critical, large] of [first, second, stabilized]) {
      expect(critical.steps).toBeLessThan(small.steps / 4)
      expect(critical.time).toBeLessThan(large.time)
    }
  })

  test("the config becomes steady", async () => {
    const { summary, fields } = await record(cavity)
    expect(summary.status).toBe("steady")
    expect(
      offBy(
        backflowOf((point) => fields.velocity.at(point)),
        backflow,
      ),
    ).toBeLessThan(0.03)
  })
})

test.each([
  ["θ = 1", 1],
  ["θ = ½", 2],
])("without a pressure, %s has the order %i whatever γ is (Figure 7)", async (theta, order) => {
  const [total, incremental] = await each(["total", "incremental"], async (gamma) => {
    const { flow, scheme } = cases[`${gamma}, ${theta}`]
    let before
    const runs = await each([5, 10, 20, 40], (steps) =>
      marched(flow, scheme, steps, 1 / steps, (plan) => {
        const change = before && velocityGap(plan, before, velocityOf(plan))
        before = velocityOf(plan)
        return { change, error: nodalError(plan).relative }
      }),
    )
    // The mesh's own error is 2e-3, so later halvings show the order only in the changes.
    const errors = runs.map(({ error }) => error)
    const orders = [ordersOf(errors)[0], ...ordersOf(runs.slice(1).map(({ change }) => change))]
    for (const measured of orders) expect(Math.abs(measured - order)).toBeLessThan(0.15)
    return errors
  })
  total.forEach((error, k) => expect(offBy(error, incremental[k])).toBeLessThan(0.05))
})

test("with p = 100x², the steady error depends on the step only if γ = 0 (Figure 11)", async () => {
  const steady = exactFlow({ g: "1", pressure: "100 * x^2" })
  const [total, incremental] = await each(["total, θ = 1", "incremental, θ = 1"], (name) =>
    each([30, 120], (steps) => marched(steady, cases[name].scheme, steps, 3 / steps, (it) => nodalError(it).relative)),
  )
  expect(total[0]).toBeGreaterThan(1.4 * total[1])
  expect(total[1]).toBeGreaterThan(0.5)
  expect(Math.max(...incremental)).toBeLessThan(2e-3)
})
