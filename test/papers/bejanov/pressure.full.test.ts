// The pressure in Stokes flow with ν = 1, up to t = 1. The figures are an independent implementation's.

import { Schemes } from "leray"
import { test } from "vitest"
import { waves } from "../../../pipelines/bejanov/waves.ts"
import { takeSteps } from "../../support/fields.ts"
import { expectFigures } from "../../support/figures.ts"
import { each, withPlan } from "../../support/runs.ts"
import { fromExactPressure, space } from "./support.ts"

/** The squared L² error of a pressure, less its mean. */
function squaredError(plan, layout, field): number {
  let sum = 0
  let squares = 0
  layout.reader.visit(field, (x, y, _z, _component, value, weight) => {
    const error = value - Math.cos(x) * Math.sin(y + plan.clock.end)
    sum += weight * error
    squares += weight * error ** 2
  })
  return squares - sum ** 2
}

/** Each gives the function that measures one kind of pressure after a step. */
const pressures = {
  recovered: (plan) => () => squaredError(plan, plan.space.pressure, plan.pressure().past(1)),

  multiplier(plan) {
    const { layout } = plan.space.multiplier
    const sum = plan.arena.vector(layout.size)
    layout.interpolate(plan.problem.exact.pressure, 0, sum)
    return () => {
      plan.vectors.add(sum, 1, plan.state.histories.get("increment").next)
      return squaredError(plan, layout, sum)
    }
  },

  /** The equation of the recovery, given a velocity without vorticity. */
  withoutWalls({ arena, space: { predictor, toolkit }, ...plan }) {
    const { layout, laplacian, load } = toolkit.pressureEquation({ velocity: predictor.layout })
    const predicted = plan.state.histories.get("predictor")
    const [rest, acceleration] = [0, 1].map(() => arena.vector(predictor.layout.size))
    const field = arena.vector(layout.size)
    return () => {
      const { end: time, size } = plan.clock
      predicted.combine([0, 1 / size, -1 / size], acceleration)
      load({ time, velocity: rest, carrier: rest, carried: rest, acceleration, inside: true }, field)
      plan.system("poisson", layout, [laplacian]).solveHomogeneous([1], field, field)
      return squaredError(plan, layout, field)
    }
  },
}

/** The error in ℓ²(L²). */
function errorOf(kind: keyof typeof pressures, cells: number, dt: number): Promise<number> {
  const flow = waves({ cells, cut: "alternating", viscosity: 1, equations: "stokes" })
  const scheme = fromExactPressure(Schemes.bejanovP1Cr(space, { projection: "multiplier" }))
  return withPlan(flow, scheme, { expectedStep: dt }, (plan) => {
    const measure = pressures[kind](plan)
    let sum = 0
    while (plan.clock.steps < Math.round(1 / dt)) {
      takeSteps(plan, 1, dt)
      sum += dt * measure()
    }
    return Math.sqrt(sum)
  })
}

const steps = [0.02, 0.005, 0.00125]
const grids = [4, 8, 16]

test("the sum of the multipliers diverges as the step shrinks", async () => {
  expectFigures(await each(steps, (dt) => errorOf("multiplier", 8, dt)), "2.8e-2, 0.25, 4.0")
})

test("the recovered pressure does not", async () => {
  expectFigures(await each(steps, (dt) => errorOf("recovered", 8, dt)), "1.43e-2, 1.13e-2, 9.8e-3")
})

test("it converges in space, but only with its integral over the walls", async () => {
  expectFigures(await each(grids, (cells) => errorOf("recovered", cells, 0.005)), "2.16e-2, 1.13e-2, 6.8e-3")
  expectFigures(await each(grids, (cells) => errorOf("withoutWalls", cells, 0.005)), "0.35, 0.35, 0.35")
})
