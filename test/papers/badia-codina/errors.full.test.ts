// Badia and Codina 2008, Int. J. Numer. Meth. Fluids 56, 351–382. The paper has figures only; the values are an
// independent implementation's.

import { Boundary, Fem, Flow, Scheme, Schemes, Stabilizer, Time } from "leray"
import { describe, expect, test } from "vitest"
import { maxDistance, stateOf, takeSteps } from "../../support/fields.ts"
import { expectFigures } from "../../support/figures.ts"
import { each, ordersOf, withPlan } from "../../support/runs.ts"
import { square } from "../../support/vortices.ts"
import { asGiven, rotationErrors } from "./support.ts"

const space = Fem.p1p1()
const sizes = [0.4, 0.2, 0.1, 0.05]
const lastOrder = (errors) => ordersOf(errors).at(-1)
const loopOf = (order) =>
  Schemes.velocityCorrectionPredictorCorrector(space, { order, tolerance: 1e-8, mostPasses: 30 })
const cavity = (cells, viscosity) =>
  Flow.make({
    domain: square(cells),
    viscosity,
    boundaries: { top: Boundary.velocity([1, 0]) },
    otherwise: Boundary.wall(),
  })

describe("in the rotation", () => {
  test.each([
    ["velocityCorrectionBdf2U1P1", "4.74e-2, 1.35e-2, 3.54e-3, 8.98e-4, 1.98"],
    ["velocityCorrectionBdf1U1P1", "6.61e-2, 1.99e-2, 5.31e-3, 1.37e-3, 1.96"],
    ["velocityCorrectionBdf1U1P0", "6.21e-2, 1.87e-2, 5.03e-3, 1.31e-3, 1.94"],
  ])("%s has the errors and the order %s", async (name, figures) => {
    const errors = await rotationErrors(Schemes[name](space), sizes)
    expectFigures([...errors, lastOrder(errors)], figures)
  })

  test("Crank–Nicolson is of second order", async () => {
    const stabilizer = Stabilizer.pressureGradientProjection({ tau: 0.025, timing: "stored" })
    const scheme = Schemes.velocityCorrectionCnU1P1(space).pipe(Scheme.stabilizer(stabilizer))
    expectFigures(await rotationErrors(scheme, [0.2, 0.1, 0.05, 0.025]), "1.94e-2, 5.21e-3, 1.33e-3, 3.36e-4")
  })

  test("the loop shows the first order of backward Euler", async () => {
    const errors = await rotationErrors(loopOf(1), sizes)
    expectFigures([...errors, lastOrder(errors)], "9.35e-4, 4.48e-4, 2.22e-4, 1.10e-4, 1.00")
  })

  test("the loop removes the splitting error of BDF2", async () => {
    const errors = await rotationErrors(loopOf(2), sizes)
    expectFigures([...errors, lastOrder(errors)], "1.82e-4, 4.76e-5, 1.32e-5, 3.63e-6, 1.86")
    const split = await rotationErrors(Schemes.velocityCorrectionBdf2U1P1(space), sizes)
    errors.forEach((error, k) => expect(split[k] / error).toBeGreaterThan(50))
  })

  test("a zero velocity in the predictor is of first order if only the pressure is stabilized", async () => {
    const errors = await rotationErrors(Schemes.velocityCorrectionBdf1U0P0(space), [0.2, 0.1, 0.05, 0.025, 0.0125])
    expectFigures([...errors, lastOrder(errors)], "1.11e-1, 6.85e-2, 3.95e-2, 2.16e-2, 1.14e-2, 0.92")
  })

  test("with orthogonal subscales it stalls, and is refused", async () => {
    const stabilizer = Stabilizer.orthogonalSubscales({ timing: "stored", weighting: "plain", gradDiv: 0 })
    const scheme = Schemes.velocityCorrectionBdf1U0P0(space).pipe(Scheme.stabilizer(stabilizer))
    expect(Scheme.objections(scheme).join()).toMatch(/drops w·∇u from the stabilizer.*Scheme.unchecked/)
    const errors = await rotationErrors(scheme.pipe(Scheme.unchecked("To see it stall.")), [0.025, 0.0125])
    expectFigures([...errors, lastOrder(errors)], "4.44e-2, 3.61e-2, 0.3")
  })
})

test.each([1, 2, 3])("with BDF%i, every converged loop gives the coupled solution", async (order) => {
  const time = Scheme.time(Time.bdf(order, { start: "plain" }))
  const names = ["dppeMonolithic", "velocityCorrectionPredictorCorrector", "velocityCorrectionPredictorCorrectorNested"]
  const [coupled, ...loops] = await each([...names, "pressureCorrectionPredictorCorrector"], (name) =>
    withPlan(
      cavity(4, 0.01),
      asGiven(Schemes[name](space, { order, tolerance: 1e-12 }).pipe(time)),
      { expectedStep: 0.1 },
      (plan) => {
        takeSteps(plan, 3, 0.1)
        const { velocity, pressure } = stateOf(plan)
        return [...velocity, ...pressure]
      },
    ),
  )
  for (const loop of loops) expect(maxDistance(loop, coupled)).toBeLessThan(1e-8)
})

describe("in a cavity at Re = 1000 with δt = 1", () => {
  /** The largest component after some steps, or as soon as it has passed 1000. */
  const topSpeed = (scheme, steps, viscosity = 1e-3) =>
    withPlan(cavity(10, viscosity), asGiven(scheme), { expectedStep: 1 }, (plan) => {
      const speed = () => plan.vectors.maxAbs(plan.velocity.past(1))
      while (plan.clock.steps < steps && speed() < 1e3) plan.step(1)
      return speed()
    })
  const third = Schemes.velocityCorrectionBdf3U2P2(space, { mostPasses: 5 })

  test("the scheme of third order blows up within 30 steps, though not at Re = 100", async () => {
    expect(await topSpeed(third, 30)).toBeGreaterThan(1e3)
    expect(await topSpeed(third, 60, 0.01)).toBe(1)
  })

  test("the scheme of second order does not, and nor does the loop of third order", async () => {
    expect(await topSpeed(Schemes.velocityCorrectionBdf2U1P1(space, { mostPasses: 5 }), 100)).toBe(1)
    expect(await topSpeed(Schemes.velocityCorrectionPredictorCorrector(space, { order: 3, mostPasses: 10 }), 60)).toBe(
      1,
    )
  })
})

test("bad options are refused", () => {
  expect(() => Schemes.velocityCorrectionPredictorCorrector(space, { order: 4 })).toThrow(/order/)
  expect(() => Schemes.velocityCorrectionBdf2U1P1(space, { order: 1 })).toThrow(/order/)
  expect(() => Schemes.dppeMonolithic(space, { operator: "algebraic" })).toThrow(/operator/)
})
