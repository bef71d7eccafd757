import { errorsOf } from "@leray/pipeline"
import { expect, test } from "vitest"
import cylinder from "../../../pipelines/codina-blasco-2000/cylinder.ts"
import { cases } from "../../../pipelines/codina-blasco-2000/taylor-vortex.ts"
import { marched, velocityGap, velocityOf } from "../../support/pgp.ts"
import { each, ordersOf } from "../../support/runs.ts"
import { offBy, periodOf, record } from "../../support/series.ts"
import { gradientError } from "../../support/stabilized.ts"

test("the cylinder sheds with the paper's period", async () => {
  const { series } = await record(cylinder)
  const period = periodOf(series(({ probe }) => probe[0], 60))
  console.log("period", period)
  expect(offBy(period, 6.2)).toBeLessThan(0.03)
})

/** The orders of u, ∇u and ∇p over some runs, and those of the change in u from each run to the next. */
async function ordersIn({ flow, scheme }, counts) {
  let before
  const runs = await each(counts, (steps) =>
    marched(flow, scheme, steps, 1 / steps, (plan) => {
      const { space, problem } = plan
      const pressure = plan.pressure()
      const change = before && velocityGap(plan, before, velocityOf(plan))
      before = velocityOf(plan)
      return {
        change,
        velocity: errorsOf(plan).velocity,
        gradient: gradientError(space.velocity, plan.velocity.past(1), problem.exact.velocity, 1),
        pressure: gradientError(space.pressure, pressure.past(1), problem.exact.pressure, pressure.timeOf(1)),
      }
    }),
  )
  return (name) => ordersOf(runs.flatMap((run) => run[name] ?? []))
}

const named = (pattern: RegExp) => Object.keys(cases).filter((name) => pattern.test(name))

function expectNear(orders: number[], order: number): void {
  for (const measured of orders) expect(Math.abs(measured - order), String(orders)).toBeLessThan(0.2)
}

test.each(named(/Q1.*linear/))("in the vortex, %s is of first order until its gradients stall", async (name) => {
  const orders = await ordersIn(cases[name], [4, 8, 16, 32])
  expectNear(orders("velocity"), 1)
  for (const field of ["gradient", "pressure"]) expectNear(orders(field).slice(-1), 0)
})

test.each(named(/Q2.*linear/))("in the vortex, %s is of first order in u, ∇u and ∇p", async (name) => {
  const orders = await ordersIn(cases[name], [4, 8, 16])
  for (const field of ["velocity", "gradient", "pressure"]) expectNear(orders(field), 1)
})

// The mesh's own error hides the order on Q1, and soon does on Q2, so the runs are compared with each other.
test.each(named(/Q1.*½/))("in the vortex, %s nears second order", async (name) => {
  expect((await ordersIn(cases[name], [8, 16, 32]))("change")[0]).toBeGreaterThan(1.75)
})

test.each(named(/Q2.*½/))("in the vortex, %s is of second order at large steps", async (name) => {
  const orders = await ordersIn(cases[name], [4, 8, 16])
  expectNear([orders("velocity")[0], ...orders("change")], 2)
})
