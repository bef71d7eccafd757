// The three experiments of Minev 2001.

import { Fem, Schemes, Simulation } from "leray"
import { expect, test } from "vitest"
import { cavity } from "../../../pipelines/minev/cavity.ts"
import { cube } from "../../../pipelines/minev/ethier-steinman.ts"
import { step } from "../../../pipelines/minev/step.ts"
import { maxDistance } from "../../support/fields.ts"
import { each, ordersOf } from "../../support/runs.ts"

const steps = [0.1, 0.05, 0.025, 0.0125]

async function errorsOf(reynolds: number) {
  const runs = await each(steps, (dt) => Simulation.runPromise({ ...cube(reynolds), dt }))
  const errors = runs.map(({ summary }) => summary.errors)
  return { velocity: errors.map((it) => it.velocity), pressure: errors.map((it) => it.pressure) }
}

// The paper does not print its exact solution, so its tables give orders and sizes, not digits.
test("Tables I and II at Re 1: second order, and errors of the paper's size", async () => {
  const { velocity, pressure } = await errorsOf(1)
  expect(Math.min(...ordersOf(velocity))).toBeGreaterThan(1.8)
  const printed = { velocity: [0.006, 0.0016, 0.00042, 0.00012], pressure: [0.35, 0.1, 0.039, 0.033] }
  printed.velocity.forEach((error, k) => expect(Math.abs(Math.log2(velocity[k] / error))).toBeLessThan(1))
  printed.pressure.forEach((error, k) => expect(pressure[k]).toBeLessThan(error))
})

test("at Re 100 the pressure is within Table II, and the velocity reaches second order at the smaller steps", async () => {
  const { velocity, pressure } = await errorsOf(100)
  const printed = [0.086, 0.016, 0.0042, 0.014]
  printed.forEach((error, k) => expect(pressure[k]).toBeLessThan(error))
  expect(Math.log2(velocity[1] / velocity[3]) / 2).toBeGreaterThan(1.8)
})

test("in the cubic cavity, SIP and Splitting 2 agree on the centre line within 2% of the lid's speed", async () => {
  const [stabilized, pressureFirst] = await each([undefined, Schemes.minevSplitting2(Fem.p2p2())], async (scheme) => {
    const { fields } = await Simulation.runPromise(cavity(10, scheme))
    return Array.from({ length: 41 }, (_, k) => fields.velocity.at([0.5, k / 40, 0.5])[0])
  })
  const coupled = await Simulation.runPromise(cavity(8, Schemes.minevUzawaReference(Fem.p2p1())))
  const reference = stabilized.map((_, k) => coupled.fields.velocity.at([0.5, k / 40, 0.5])[0])
  console.log(
    "cavity",
    maxDistance(stabilized, pressureFirst),
    maxDistance(stabilized, reference),
    Math.min(...stabilized),
    Math.min(...reference),
  )
  expect(maxDistance(stabilized, pressureFirst)).toBeLessThan(0.02)
  expect(maxDistance(stabilized, reference)).toBeLessThan(0.02)
})

const splitting1 = Schemes.minevSplitting1(Fem.p2p1())

test.each([
  { reynolds: 100, name: "SIP", scheme: undefined, length: 3.16 },
  { reynolds: 100, name: "Splitting 1", scheme: splitting1, length: 3.23 },
  { reynolds: 200, name: "SIP", scheme: undefined, length: 5.26 },
  { reynolds: 200, name: "Splitting 1", scheme: splitting1, length: 5.29 },
])("Table III at Re $reynolds: under $name the flow reattaches within 2% of $length", async (row) => {
  const { fields } = await Simulation.runPromise(step(row.reynolds, row.scheme))
  let x = 1
  while (fields.velocity.at([x, 1e-3])[0] < 0) x += 0.002
  expect(Math.abs(x / row.length - 1)).toBeLessThan(0.02)
})
