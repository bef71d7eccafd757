// §8.2 and §8.3 of Badia and Codina 2008. Their results are in figures only, so this asserts what the text says.

import { Fem, Schemes, Simulation } from "leray"
import { describe, expect, test } from "vitest"
import cavity from "../../../pipelines/badia-codina/cavity.ts"
import cylinder from "../../../pipelines/badia-codina/cylinder.ts"
import { changesUntil } from "../../support/approach.ts"
import { expectBetween } from "../../support/figures.ts"
import { distance, each, withPlan } from "../../support/runs.ts"
import { peakOf, record } from "../../support/series.ts"
import { developed } from "../../support/shedding.ts"

const space = Fem.p1p1()

describe("the cavity at Re = 100", () => {
  const capped = { mostPasses: 10 }
  const coupled = Schemes.dppeMonolithic(space, { ...capped, order: 1 })
  const split = (on = space) => Schemes.velocityCorrectionBdf1U1P1(on, capped)
  const changesOf = (schemes) =>
    each(schemes, (scheme) =>
      withPlan(cavity.flow, scheme, { expectedStep: 1 }, (plan) => changesUntil(plan, 1, 0, 50)),
    )
  const ratios = (a, b, from, to?) => a.map((change, k) => change / b[k]).slice(from, to)

  test("velocity correction settles more slowly than the coupled solve, and much as its dual does", async () => {
    const others = [coupled, Schemes.pressureCorrectionBdf1(space, capped), split(Fem.p1p1({ mass: "lumped" }))]
    const [own, monolithic, dual, lumped] = await changesOf([split(), ...others])
    expectBetween(ratios(own, monolithic, 10), 4, Infinity)
    expectBetween(ratios(own, dual, 10), 0.5, 2)
    expectBetween(ratios(own, lumped, 10), 0.75, 1.25)
  })

  test("its loop follows the coupled solve at first, and then settles more slowly", async () => {
    const dualLoop = Schemes.pressureCorrectionPredictorCorrector(space, capped)
    const [loop, monolithic, dual, unlooped] = await changesOf([cavity.scheme, coupled, dualLoop, split()])
    expectBetween(ratios(loop, monolithic, 0, 8), 0.9, 1.1)
    expectBetween(ratios(loop, monolithic, 20), 10, Infinity)
    expectBetween(ratios(loop, unlooped, 3), 0, 0.6)
    expectBetween(ratios(loop, dual, 3), 0.7, 1)
  })

  test("the loop ends in the steady flow of the coupled solve", async () => {
    const [loop, monolithic] = await each([cavity.scheme, coupled], (scheme) =>
      Simulation.runPromise({ ...cavity, scheme }),
    )
    expect(loop.summary.status).toBe("steady")
    expect(distance(loop.summary.monitors.centre, monolithic.summary.monitors.centre)).toBeLessThan(1e-5)
  })
})

test("behind the cylinder the loop lies between velocity correction and the coupled solve", async () => {
  const options = { tolerance: 1e-4, mostPasses: 5 }
  const others = [Schemes.velocityCorrectionPredictorCorrector, Schemes.dppeMonolithic].map((make) =>
    make(space, options),
  )
  const flow = await developed(cylinder)
  const traces = await each([cylinder.scheme, ...others], async (scheme) => {
    const { series } = await record({ ...cylinder, flow, scheme, until: 12 })
    return series(({ probe }) => probe[1])
  })
  const [split, loop, coupled] = traces.map((trace) => trace.map(([, value]) => value))
  expect(distance(loop, coupled)).toBeLessThan(distance(split, coupled))
  expect(distance(loop, split)).toBeLessThan(distance(split, coupled))
  expectBetween(traces.map(peakOf), 0.5, 0.8)
})
