// Dardalhon, Latché and Minjeaud 2013. The paper prints no errors, so the figures are an independent implementation's.

import { errorsOf } from "@leray/pipeline"
import { Scheme, Schemes, Stage } from "leray"
import { expect, test } from "vitest"
import { flowOf, schemes, withExactStart } from "./flow.ts"
import { takeSteps } from "../../support/fields.ts"
import { expectFigures } from "../../support/figures.ts"
import { each, ordersOf } from "../../support/runs.ts"

/** (δt Σ ‖u − ū‖²)^½ and the same of p, where the coupled scheme gives ū and also takes the steps up to t = 0.2. */
async function splittingError(scheme, open: boolean, dt: number): Promise<number[]> {
  const flow = flowOf(16, open)
  const [first, last] = [0.2, 1].map((time) => Math.round(time / dt))
  const levels = (plan) =>
    Array.from({ length: last }, (_, step) => {
      plan.step(dt, (step + 1) * dt)
      return [plan.velocity, plan.pressure()].map((history) => history.past(1).slice())
    })
  const coupled = await withExactStart(flow, Schemes.dardalhonCoupledEuler(scheme.space), dt, levels)
  return withExactStart(flow, scheme.pipe(Scheme.startup(first, Stage.solveCoupled())), dt, (plan) => {
    const own = levels(plan)
    return [plan.space.velocity, plan.space.pressure].map((layout, k) => {
      const gap = plan.arena.vector(layout.size)
      const squares = own.map((fields, step) => {
        gap.set(fields[k].map((it, entry) => it - coupled[step][k][entry]))
        if (layout.floating) plan.vectors.shift(gap, -plan.vectors.sum(gap) / gap.length)
        return layout.inner(gap, gap)
      })
      return Math.sqrt(dt * squares.reduce((sum, it) => sum + it))
    })
  })
}

test.each([
  { element: "RT", open: false, velocity: "1.591e-4, 4.023e-5, 1.009e-5", pressure: "2.08e-3, 5.48e-4, 1.40e-4" },
  { element: "RT", open: true, velocity: "6.269e-4, 1.702e-4, 4.338e-5" },
  { element: "CR", open: false, velocity: "2.289e-4, 6.097e-5, 1.570e-5" },
  { element: "CR", open: true, velocity: "7.028e-4, 1.979e-4, 5.098e-5" },
])("the splitting error of $element is of second order, with an open side: $open", async (row) => {
  const errors = await each([0.0125, 0.00625, 0.003125], (dt) => splittingError(schemes[row.element], row.open, dt))
  const [velocity, pressure] = [0, 1].map((k) => errors.map((it) => it[k]))
  expectFigures(velocity, row.velocity)
  if (row.pressure) expectFigures(pressure, row.pressure)
  expect(ordersOf(velocity)[1]).toBeGreaterThan(1.9)
  expect(ordersOf(pressure)[1]).toBeGreaterThan(1)
})

test("without the old pressure in the prediction it is far larger", async () => {
  const step = [Stage.solvePressureIncrement(), Stage.correctVelocity(), Stage.updatePressure()]
  const scheme = schemes.RT.pipe(Scheme.step(Stage.predictVelocity({ pressure: "none" }), ...step))
  expectFigures((await splittingError(scheme, false, 0.0125)).slice(0, 1), "5.8e-3")
})

test.each([
  { element: "RT", velocity: "3.365e-3, 8.560e-4, 2.154e-4", pressure: "3.317e-2, 1.634e-2, 8.093e-3" },
  { element: "CR", velocity: "3.987e-3, 1.086e-3, 2.815e-4", pressure: "3.343e-2, 1.508e-2, 7.031e-3" },
])("$element keeps its orders in space with an open side", async (row) => {
  const errors = await each([5, 10, 20], (n) =>
    withExactStart(flowOf(n, true), schemes[row.element], 1e-3, (plan) => {
      takeSteps(plan, 1000, 1e-3)
      return errorsOf(plan)
    }),
  )
  for (const [field, order] of Object.entries({ velocity: 1.85, pressure: 0.95 })) {
    const values = errors.map((it) => it[field])
    expectFigures(values, row[field])
    expect(Math.min(...ordersOf(values))).toBeGreaterThan(order)
  }
})

test("at an open side the largest pressure error stalls at large steps, and then converges", async () => {
  const errors = await each([10, 20, 40, 80, 160, 320], (steps) =>
    withExactStart(flowOf(40, true), schemes.RT, 1 / steps, (plan) => {
      takeSteps(plan, steps, 1 / steps)
      const gap = plan.arena.vector(plan.space.pressure.size)
      plan.space.pressure.interpolate(plan.problem.exact.pressure, 1, gap)
      plan.vectors.add(gap, -1, plan.pressure().past(1))
      return plan.vectors.maxAbs(gap)
    }),
  )
  expectFigures(errors, "0.79, 0.74, 0.64, 0.45, 0.19, 0.042")
  expect(errors[0] / errors[1]).toBeLessThan(1.2)
  expect(errors[4] / errors[5]).toBeGreaterThan(3)
})
