// Pyo and Shen 2005, §2 to §5: the normal modes of a channel. The paper computes nothing, so the figures that are not
// from its formulas are an independent implementation's.

import { beforeAll, describe, expect, test } from "vitest"
import { normOf, startFrom, stateOf, takeSteps } from "../../support/fields.ts"
import { expectBetween, expectFigures } from "../../support/figures.ts"
import { each, ordersOf } from "../../support/runs.ts"
import { channel, consistent, coupled, modeOf, onGrid, rotational, splittingErrors, standard } from "./support.ts"

describe("Pyo and Shen 2005, (2.15), (3.6) and (4.5): each scheme damps its own mode at its own rate", () => {
  const step = 0.02

  const decayOf = (id) =>
    onGrid(id, channel([64, 32]), step, (plan) => {
      const { rho, scaled } = modeOf(id, step)
      startFrom(plan, step, [scaled(1), scaled(rho)], { project: id !== consistent })
      takeSteps(plan, 9, step)
      const tenth = normOf(plan)
      takeSteps(plan, 1, step)
      return normOf(plan) / tenth
    })

  test("the coupled scheme's factor is that of the theory, but for the grid's error", async () => {
    expectFigures([modeOf(coupled, step).mu, modeOf(coupled, step).rho], "2.8833556585893, 0.827895215")
    expectFigures([await decayOf(coupled)], "0.82802")
  })

  test.each([
    [rotational, "2.88932019, 0.827299456", "-5.92e-4"],
    [consistent, "2.89657374, 0.826573561", "-1.25e-3"],
  ])("%s departs from it as the theory says, to a tenth", async (id, root, figure) => {
    const { mu, rho } = modeOf(id, step)
    expectFigures([mu, rho], root)
    const departure = (await decayOf(id)) - (await decayOf(coupled))
    expectBetween([departure / (rho - modeOf(coupled, step).rho)], 0.9, 1.1)
    expectFigures([departure], figure)
  })
})

describe("Pyo and Shen 2005: splitting errors in the maximum norm, on the exact Stokes mode", () => {
  const steps = [0.01, 0.005, 0.0025, 0.00125]
  const { mu, scaled } = modeOf(coupled, 0)
  const solutionAt = (time) => scaled(Math.exp(-(mu ** 2 + 1) * time))
  const flow = channel([256, 8])
  let errors
  beforeAll(async () => {
    const experiment = { flowFor: () => flow, solutionAt, until: 0.2, steps }
    errors = await splittingErrors([standard, rotational, consistent], experiment)
  })

  test("Theorem 3.4: the rotational scheme's ∇·ũ is only of order 3/2", async () => {
    const divergences = await each(steps, (step) => {
      let current
      let largest
      const afterStage = (stage) => {
        if (current && stage.id === "Stage.predictVelocity")
          largest = current.space.maxDivergence(current.velocity.next)
      }
      const measure = (plan) => {
        current = plan
        startFrom(plan, step, [solutionAt(0), solutionAt(step)])
        takeSteps(plan, Math.round(0.2 / step) - 1, step)
        return largest
      }
      return onGrid(rotational, flow, step, measure, { afterStage })
    })
    expectBetween(ordersOf(divergences), 1.4, 1.7)
    expectFigures(ordersOf(divergences), "1.56, 1.56, 1.56")
  })

  test("Theorem 4.3: consistent splitting is not solenoidal, and its divergence is of order 2", () => {
    const divergences = errors[consistent].states.map((state) => state.divergence)
    expectFigures([ordersOf(divergences).at(-1), divergences.at(-1)], "2.00, 1.7e-4")
  })

  test("Theorems 3.4 and 4.3: both have a velocity and a pressure of order 2", () => {
    const lastOrders = [rotational, consistent].map((id) => ordersOf(errors[id].pressure).at(-1))
    expectFigures(lastOrders, "1.95, 2.01")
    for (const id of [standard, rotational, consistent]) expectBetween(ordersOf(errors[id].velocity), 1.935, 2.05)
  })

  test("Remark 5.1: the standard scheme's pressure error is far larger", () => {
    const lastErrors = [standard, rotational, consistent].map((id) => errors[id].pressure.at(-1))
    expectFigures(lastErrors, "1.9e-3, 1.0e-5, 5.9e-5")
    expectFigures(ordersOf(errors[standard].pressure), "1.34, 1.76, 2.27")
  })

  test.each([coupled, standard, rotational, "gauge", "gauge-uzawa"])("%s is solenoidal to round-off", async (id) => {
    const started = channel([256, 8], { initial: solutionAt(0).velocity })
    const { divergence } = await onGrid(id, started, 0.01, (plan) => {
      takeSteps(plan, 20, 0.01)
      return stateOf(plan)
    })
    expect(divergence).toBeLessThan(1e-11)
  })
})
