// Guermond and Quartapelle 1997. The paper shows its errors in plots, so the figures are an independent implementation's.

import { errorsOf } from "@leray/pipeline"
import { Convergence, Fem, Flow, Scheme, Schemes } from "leray"
import { expect, test } from "vitest"
import study, { cavity as simulation } from "../../../pipelines/guermond-quartapelle/splitting-error.ts"
import { takeSteps } from "../../support/fields.ts"
import { expectBetween, expectFigures } from "../../support/figures.ts"
import { each, ordersOf, withPlan } from "../../support/runs.ts"
import { drivenVortex } from "../../support/vortices.ts"

const projection = Schemes.guermondQuartapelle(Fem.p2p1())

/** The errors of the steps up to t = 1: the velocity's in ℓ∞(L²), and the pressure's in ℓ²(L²). */
const inTime = (errors) => ({
  u: Math.max(...errors.map(({ velocity }) => velocity)),
  p: Math.sqrt(errors.reduce((sum, { pressure }) => sum + pressure ** 2, 0) / errors.length),
})

const eachStep = (plan, dt: number, read) =>
  Array.from({ length: Math.round(1 / dt) }, (_, step) => {
    takeSteps(plan, 1, dt)
    return read(step)
  })

const cavity = simulation.flow

/** The L² distance of two fields; with `floating`, less its mean. */
function gap({ arena }, layout, field, other): number {
  const difference = arena.vector(layout.size)
  difference.set(other.map((value, i) => value - field[i]))
  const mean = layout.floating ? layout.inner(difference, arena.vector(layout.size).fill(1)) : 0
  return Math.sqrt(layout.inner(difference, difference) - mean ** 2)
}

const coupledRun = (dt: number) =>
  withPlan(cavity, Schemes.guermondQuartapelleCoupled(Fem.p2p1()), { expectedStep: dt }, (plan) =>
    eachStep(plan, dt, () => ({ u: plan.velocity.past(1).slice(), p: plan.pressure().past(1).slice() })),
  )

/** A scheme that forgets its pressure after each step is the non-incremental one. */
const splittingError = (dt: number, coupled, incremental: boolean) =>
  withPlan(cavity, projection, { expectedStep: dt }, (plan) => {
    const errors = eachStep(plan, dt, (step) => {
      const velocity = gap(plan, plan.space.velocity, plan.velocity.past(1), coupled[step].u)
      const pressure = gap(plan, plan.space.pressure, plan.pressure().past(1), coupled[step].p)
      if (!incremental) plan.pressure().past(1).fill(0)
      return { velocity, pressure }
    })
    return inTime(errors)
  })

test("§6.3: the splitting error is of second order, and below first order without the increment", async () => {
  const steps = [0.1, 0.05, 0.02, 0.01, 0.005]
  const coupled = await each(steps, coupledRun)
  const errors = await each([0, 1, 2, 3, 4], (k) => splittingError(steps[k], coupled[k], true))
  const [u, p] = ["u", "p"].map((field) => errors.map((it) => it[field]))
  expectFigures(u, "3.66e-2, 2.10e-2, 7.42e-3, 2.24e-3, 5.51e-4")
  expectFigures(p, "3.13e-2, 1.54e-2, 4.10e-3, 1.14e-3, 2.80e-4")
  expectBetween([ordersOf(u).at(-1), ordersOf(p).at(-1)], 1.8, 2.2)

  const without = await each([3, 4], async (k) => (await splittingError(steps[k], coupled[k], false)).u)
  expectFigures(without, "2.13e-2, 1.36e-2")
  expect(ordersOf(without)[0]).toBeLessThan(1)
})

test("a study with a reference scheme measures that distance at the end", async () => {
  const options = { ...study.options, levels: 3 }
  const { velocity } = await Convergence.runPromise({ ...simulation, until: 0.3 }, options)
  const coupled = await coupledRun(0.1)
  const expected = await withPlan(cavity, projection, { expectedStep: 0.1 }, (plan) => {
    takeSteps(plan, 3, 0.1)
    return gap(plan, plan.space.velocity, plan.velocity.past(1), coupled[2].u)
  })
  expect(velocity.against).toBe("reference")
  expect(velocity.errors).toHaveLength(3)
  expect(velocity.errors[0]).toBeCloseTo(expected, 10)
  const elsewhere = { ...options, reference: Schemes.bdf2Coupled(Fem.q2q1()) }
  await expect(Convergence.runPromise(simulation, elsewhere)).rejects.toThrow(/Put them on one space/)
})

test("the true error is of first order", async () => {
  const errors = await each([0.1, 0.05, 0.025], (dt) =>
    withPlan(Flow.make(drivenVortex(12, 0.01)), projection, { expectedStep: dt }, (plan) =>
      inTime(eachStep(plan, dt, () => errorsOf(plan))),
    ),
  )
  const [u, p] = ["u", "p"].map((field) => errors.map((it) => it[field]))
  expectFigures(u, "2.24e-2, 1.08e-2, 5.28e-3")
  expectFigures(p, "3.12e-2, 1.48e-2, 7.22e-3")
})

test("with equal order the pressure degrades as the step shrinks, and with P2/P1 it does not", async () => {
  const constant = (value: number) => () => value
  const flow = Flow.make(drivenVortex(10, 1, constant(1), constant(0)))
  function pressureErrors(space) {
    const scheme = projection.pipe(Scheme.space(space), Scheme.initial(), Scheme.unchecked("to see it degrade"))
    return each([1e-2, 1e-4], (dt) =>
      withPlan(flow, scheme, { expectedStep: dt }, (plan) => {
        plan.space.pressure.interpolate(plan.problem.exact.pressure, 0, plan.pressure().past(1))
        takeSteps(plan, 200, dt)
        return errorsOf(plan).pressure
      }),
    )
  }
  expectFigures(await pressureErrors(Fem.p2p1()), "3.38e-4, 3.38e-4")
  expectFigures(await pressureErrors(Fem.p1p1()), "8.8e-2, 6.0")
})
