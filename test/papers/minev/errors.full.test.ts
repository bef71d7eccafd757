// The errors of the schemes of Minev 2001, against those of an independent implementation.

import { Convection, Fem, Plugin, Schemes, Scheme } from "leray"
import { expect, test } from "vitest"
import { each, ordersOf } from "../../support/runs.ts"
import { drifting, errorsAt, vortex } from "./flows.ts"

const equal = Fem.p2p2()
const options = { timeScale: 1 }
const sip = Schemes.minevSip(equal, options)
const splitting2 = Schemes.minevSplitting2(equal)
const steps = [0.1, 0.05, 0.025, 0.0125]

function expectNear(values: readonly number[], wanted: readonly number[], tolerance = 0.005): void {
  wanted.forEach((value, k) => expect(Math.abs(values[k] / value - 1), `${values[k]}`).toBeLessThan(tolerance))
}

async function errorsOver(scheme, flow, sizes = steps) {
  const errors = await each(sizes, (dt) => errorsAt(scheme, flow, dt))
  return { velocity: errors.map((it) => it.velocity), pressure: errors.map((it) => it.pressure) }
}

test("with σ̂ = δt the scheme is of second order", async () => {
  const { velocity, pressure } = await errorsOver(sip, drifting(1))
  expectNear(velocity, [6.178e-3, 1.867e-3, 5.07e-4, 1.322e-4])
  expectNear(pressure, [7.24e-2, 2.53e-2, 8.27e-3, 2.88e-3])
  expect(ordersOf(velocity).at(-1)).toBeGreaterThanOrEqual(1.85)
})

test.each([
  ["the combined update", Schemes.minevSipCombinedUpdate(equal, options), [5.956e-3, 1.833e-3, 5.024e-4, 1.316e-4]],
  ["the Cahouet–Chabard update", Schemes.minevSipCahouetChabard(equal, options), [6.43e-3, 1.86e-3, 5.04e-4]],
])("so is %s", async (_name, scheme, wanted) => {
  const { velocity } = await errorsOver(scheme, drifting(1), steps.slice(0, wanted.length))
  expectNear(velocity, wanted)
  expect(ordersOf(velocity).at(-1)).toBeGreaterThanOrEqual(1.85)
})

test("so is Splitting 1 on P2/P1, with a quarter of the error", async () => {
  const { velocity } = await errorsOver(Schemes.minevSplitting1(Fem.p2p1()), drifting(1))
  expectNear(velocity, [1.726e-3, 4.782e-4, 1.225e-4])
  // Here the error in space counts, and with it the quadrature that measures it.
  expectNear(velocity.slice(3), [3.171e-5], 0.02)
})

test.each([
  ["σ̂ = 1", Schemes.minevSip(equal, { sigma: 1 }), [2.21e-2, 1.33e-2, 8.06e-3, 4.84e-3]],
  ["Splitting 2", splitting2, [2.52e-2, 1.84e-2, 1.21e-2, 7.28e-3]],
])("%s is not even of first order at ν = 1", async (_name, scheme, wanted) => {
  const { velocity } = await errorsOver(scheme, drifting(1))
  expectNear(velocity, wanted)
  expect(ordersOf(velocity).at(-1)).toBeLessThan(1)
})

test("the error of Splitting 2 falls with the viscosity", async () => {
  const errors = await each([1, 0.01], async (nu) => (await errorsAt(splitting2, drifting(nu), 0.05)).velocity)
  expectNear(errors, [1.84e-2, 3.88e-4])
})

test("without R in the pressure equation the error is nearly three times as large", async () => {
  // Without R the stabilizer is the term σ̂ τ (∇p, ∇q) of the continuity equation.
  const bare = Plugin.stabilizer({
    id: "Bare.laplacian",
    package: "test",
    summary: "The stabilizer without R.",
    role: "pressure",
    provides: ["stable-pressure"],
    build: ({ space }) => [{ form: space.toolkit.diffusion(space.pressure), weight: 0.05 / 30, treatment: "implicit" }],
  })
  const without = Schemes.minevSplitting1(equal).pipe(Scheme.stabilizer(bare))
  const errors = await each([sip, without], async (scheme) => (await errorsAt(scheme, drifting(0.01), 0.05)).velocity)
  expectNear(errors, [3.81e-4, 1.04e-3])
})

test("with characteristics it is of second order, until the step is so small that the error rises", async () => {
  const { velocity } = await errorsOver(sip, vortex)
  expectNear(velocity.slice(1), [2.5e-3, 5.91e-4, 8.0e-4], 0.01)
  // At the largest step 2δt |∇u| is 0.63, so the default limit on the feet binds. The other implementation has none.
  const free = sip.pipe(Scheme.operator(Convection.characteristics({ contraction: 1 })))
  expectNear([(await errorsAt(free, vortex, steps[0])).velocity], [1.17e-2], 0.01)
  expect(Math.min(...ordersOf(velocity.slice(0, 3)))).toBeGreaterThanOrEqual(1.8)
})
