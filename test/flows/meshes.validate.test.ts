// The references are those that each config names.

import { expect, it } from "vitest"
import step from "../../pipelines/backward-step.ts"
import pulse from "../../pipelines/cylinder-pulse.ts"
import shedding from "../../pipelines/cylinder-shedding.ts"
import steady from "../../pipelines/cylinder.ts"
import { offBy, peakOf, periodOf, record, separations } from "../support/series.ts"

const drag = ({ force }) => 20 * force[0]
const lift = ({ force }) => 20 * force[1]

it("the cylinder at Re 20 (2D-1) has the reference's drag, lift and pressure drop", async () => {
  const { force, front, back } = (await record(steady)).summary.monitors
  console.log("2D-1", 500 * force[0], 500 * force[1], front - back)
  expect(offBy(500 * force[0], 5.57953523)).toBeLessThan(0.001)
  expect(offBy(500 * force[1], 0.010618948)).toBeLessThan(0.02)
  expect(offBy(front - back, 0.11752017)).toBeLessThan(0.002)
})

it("the cylinder at Re 100 (2D-2) sheds with the reference's peaks and Strouhal number", async () => {
  const { series } = await record(shedding)
  const [drags, lifts] = [series(drag, 5.8), series(lift, 5.8)]
  const strouhal = 0.1 / periodOf(lifts)
  console.log("2D-2", peakOf(drags), peakOf(lifts), strouhal)
  expect(offBy(peakOf(drags), 3.22739)).toBeLessThan(0.01)
  expect(offBy(peakOf(lifts), 0.98657)).toBeLessThan(0.03)
  expect(offBy(strouhal, 0.30184)).toBeLessThan(0.01)
})

it("the cylinder in a swelling inflow (2D-3) has the reference's peaks", async () => {
  const { series, summary } = await record(pulse)
  const drop = summary.monitors.front - summary.monitors.back
  console.log("2D-3", peakOf(series(drag)), peakOf(series(lift)), drop)
  expect(offBy(peakOf(series(drag)), 2.950921575)).toBeLessThan(0.01)
  expect(offBy(peakOf(series(lift)), 0.47795)).toBeLessThan(0.03)
  expect(offBy(drop, -0.1116)).toBeLessThan(0.03)
})

it("the backward step at Re 800 has Gartling's three lengths", async () => {
  const { fields, summary } = await record(step)
  const lengths = [...separations(fields, "bottom", -0.5, [1, 30]), ...separations(fields, "top", 0.5, [1, 30])]
  console.log("step", lengths, summary.steps)
  expect(lengths).toHaveLength(3)
  for (const [k, reference] of [6.1, 4.85, 10.48].entries()) expect(offBy(lengths[k], reference)).toBeLessThan(0.02)
})
