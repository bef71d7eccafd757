// The predictor–multicorrector. Figures that are not the paper's are an independent implementation's.

import { expect, it } from "vitest"
import { Convection, Fem, Scheme, Schemes } from "leray"
import { maxDistance } from "../../support/fields.ts"
import { expectFigures } from "../../support/figures.ts"
import { ratios, solve } from "./flow.ts"

const [q1p0, q2p1] = [Fem.q1p0(), Fem.q2p1()]

it.each([
  ["III", q1p0, 16, [2.04, 2.02, 2.03]],
  ["III", q1p0, 32, [2.02, 2.01, 2.02]],
  ["III", q1p0, 64, [2.01, 2.01, 2.01]],
  ["V", q2p1, 32, [2.01, 1.99, 2.02]],
  ["V", q2p1, 64, [2.0, 1.99, 2.01]],
])("one pass with α = 1 gives the paper's Table %s (%#)", async (_table, space, steps, printed) => {
  const measured = await ratios(Schemes.predictorMulticorrector(space, { alpha: 1, passes: 1 }), steps)
  expect(maxDistance(measured, printed)).toBeLessThan(0.02)
})

it("second order needs convergence, and not just two passes", async () => {
  const velocityRatios = async (options, steps) =>
    (await ratios(Schemes.predictorMulticorrector(q1p0, options), steps)).slice(0, 2)
  expectFigures(await velocityRatios({}, 7), "4.07, 4.06")
  expectFigures(await velocityRatios({}, 8), "4.05, 4.04")
  expectFigures(await velocityRatios({ passes: 2 }, 64), "1.95, 1.95")
})

it("both correctors converge to the same step, and differ before that", async () => {
  const gap = async (options) => {
    const lumped = await solve(Schemes.predictorMulticorrector(q1p0, options), 16)
    return maxDistance(
      lumped.velocity,
      (await solve(Schemes.predictorMulticorrectorViscous(q1p0, options), 16)).velocity,
    )
  }
  expect(await gap({})).toBeLessThan(1e-8)
  expect(await gap({ passes: 1 })).toBeGreaterThan(1e-3)
})

it("one viscous pass with α = 1 is incremental viscosity splitting with explicit convection", async () => {
  // The pass takes convection at uⁿ with the new boundary values, so these must not change.
  const steady = { frozen: true }
  const explicit = Scheme.operator(Convection.advective({ treatment: "explicit" }))
  const split = await solve(Schemes.viscositySplitIncremental(q2p1).pipe(explicit), 20, steady)
  const pass = await solve(Schemes.predictorMulticorrectorViscous(q2p1, { alpha: 1, passes: 1 }), 20, steady)
  expect(maxDistance(split.velocity, pass.velocity)).toBeLessThan(1e-12)
})
