// Codina 2001, J. Comput. Phys. 170, 112–140: oscillations, orders and steady states. The paper has only figures, so
// the values are an independent implementation's.

import { Fem, Scheme, Schemes, Stabilizer } from "leray"
import { describe, expect, test } from "vitest"
import { flow as cavity } from "../../../pipelines/codina-2001/cavity.ts"
import { exactFlow } from "../../../pipelines/codina-2001/exact.ts"
import { maxDistance, takeSteps } from "../../support/fields.ts"
import { asGiven, cavityOf, marched, velocityGap, velocityOf } from "../../support/pgp.ts"
import { each, ordersOf, withPlan } from "../../support/runs.ts"
import { gapOf } from "../../support/stabilized.ts"
import { backflowOf, pressureFigures } from "./support.ts"

const space = Fem.q1q1()
const picard = { times: 1 }

test("in the cavity, only the stabilized pressure is smooth at every step size", async () => {
  const schemes = [
    Schemes.codinaProjection1(space, { picard }),
    Schemes.codinaProjection2(space, { picard }),
    Schemes.codinaPgp1(space, { picard }),
    Schemes.codinaPgp2(space, { picard, lagged: true }),
    Schemes.codinaOssSplit(space, { picard }),
  ]
  const figuresOf = (plan) =>
    pressureFigures((point) => plan.space.pressure.reader.at(plan.pressure().past(1), point)[0])
  const [small, critical] = await each([560, 56], (steps) =>
    each(schemes, (scheme) => marched(cavity, asGiven(scheme), steps, 1 / steps, figuresOf)),
  )
  for (const row of [small, critical]) expect(row[1][1]).toBeGreaterThan(20 * row[3][1])
  expect(small[0][1]).toBeGreaterThan(3 * small[2][1])
  expect(gapOf([small[3][0]], [critical[3][0]])).toBeLessThan(0.02)
  const both = [...small, ...critical]
  const ranges = [8.55, 3319, 4.21, 5.21, 5.55, 1.97, 37.4, 1.91, 5.19, 5.52]
  const wiggles = [1.2e-2, 1.25, 2.3e-3, 2.6e-3, 2.6e-3, 1.8e-3, 0.11, 1.7e-3, 2.4e-3, 2.4e-3]
  expect(
    gapOf(
      both.map(([range]) => range),
      ranges,
    ),
  ).toBeLessThan(0.01)
  expect(
    gapOf(
      both.map(([, wiggle]) => wiggle),
      wiggles,
    ),
  ).toBeLessThan(0.05)
})

describe("on one mesh", () => {
  const g = "sin(pi t / 2)^2"
  const flow = exactFlow({ cells: 8, g, pressure: `10 * x^2 * ${g}` })
  const constant = (timing) =>
    Scheme.stabilizer(Stabilizer.pressureGradientProjection({ tau: 1 / 64 / 0.4, timing, weighting: "plain" }))

  /** The largest difference at t = 0.1, 0.2, …, 1 between the runs with δt and δt/2. */
  async function differencesOf(scheme) {
    let before
    const all = await each([1, 2, 4, 8, 16], (steps) =>
      withPlan(flow, scheme, { expectedStep: 0.1 / steps }, (plan) => {
        const levels = Array.from({ length: 10 }, () => {
          takeSteps(plan, steps, 0.1 / steps)
          return velocityOf(plan)
        })
        const difference = before && Math.max(...levels.map((level, k) => velocityGap(plan, level, before[k])))
        before = levels
        return difference
      }),
    )
    return all.slice(1)
  }

  test.each([
    { name: "codinaPgp2", timing: "implicit", differences: [3.0e-2, 9.0e-3, 2.4e-3, 6.0e-4], order: 2.02 },
    { name: "codinaPgp2", timing: "lagged", differences: [6.1e-2, 2.6e-2, 1.2e-2, 5.4e-3], order: 1.12 },
    { name: "codinaPgp1", timing: "implicit", differences: [8.9e-2, 5.6e-2, 3.2e-2, 1.7e-2], order: 0.86 },
  ])("$name with θ = ½ and the $timing projection has the order $order", async (row) => {
    const measured = await differencesOf(asGiven(Schemes[row.name](space, { theta: 0.5 }), constant(row.timing)))
    expect(gapOf(measured, row.differences), String(measured)).toBeLessThan(0.05)
    expect(ordersOf(measured).at(-1)).toBeCloseTo(row.order, 1)
  })

  test("the first-order scheme has the order 0.86", async () => {
    expect(ordersOf(await differencesOf(asGiven(Schemes.codinaProjection1(space)))).at(-1)).toBeCloseTo(0.86, 1)
  })
})

describe("the steady state", () => {
  function settle(plan, dt) {
    let before
    do {
      before = velocityOf(plan)
      plan.step(dt)
      expect(plan.clock.steps).toBeLessThan(1500)
    } while (maxDistance(before, velocityOf(plan)) >= 1e-12)
    return velocityOf(plan)
  }

  async function dependenceOf(scheme) {
    const flow = cavityOf(8, 0.1, () => 1)
    const [a, b] = await each([0.05, 0.2], (dt) => marched(flow, asGiven(scheme), 0, dt, (plan) => settle(plan, dt)))
    return maxDistance(a, b)
  }

  test("depends on the step only if the predictor has no pressure", async () => {
    expect(await dependenceOf(Schemes.codinaPgp2(space, { theta: 1, lagged: true, picard }))).toBeLessThan(1e-10)
    expect(await dependenceOf(Schemes.codinaProjection1(space, { picard }))).toBeCloseTo(6.7e-2, 3)
  })

  test.each([
    ["codinaProjection1", {}, -0.12],
    ["codinaPgp1", {}, -0.12],
    ["codinaPgp2", { lagged: true }, -0.218],
  ])("of %s with %o at δt = 1 has the backflow %f", async (name, options, expected) => {
    const scheme = asGiven(Schemes[name](space, { ...options, theta: 1 }))
    const read = (plan) => backflowOf((point) => plan.space.velocity.reader.at(plan.velocity.past(1), point))
    expect(Math.abs((await marched(cavity, scheme, 60, 1, read)) - expected)).toBeLessThan(1e-3)
  })
})

test("a wrong option is refused by the scheme's name", () => {
  expect(() => Schemes.codinaPgp2(space, { theta: 0.2 })).toThrow(/Schemes.codinaPgp2: theta/)
  expect(() => Schemes.codinaProjection1(space, { lagged: true } as never)).toThrow(/lagged/)
})
