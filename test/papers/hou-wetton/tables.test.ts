// Hou and Wetton 1993, SIAM J. Numer. Anal. 30, §4. An entry is max |error| / (max |exact| h²) at t = 1, with k = h
// and 8, 16, 32 and 64 cells. Figures of three digits are an independent implementation's.

import { Convergence, Domain, Mac, Scheme, Schemes, Simulation } from "leray"
import { describe, expect, test } from "vitest"
import tables, { box, channel } from "../../../pipelines/hou-wetton.ts"
import { maxDistance, stateOf, takeSteps } from "../../support/fields.ts"
import { expectBetween, expectFigures } from "../../support/figures.ts"
import { each, withPlan } from "../../support/runs.ts"

const { cos, sin, exp, PI } = Math
const coupled = Schemes.houWettonCoupled(Mac.grid())
const split = Schemes.houWettonSplit(Mac.grid())
const periodic = Schemes.houWettonPeriodic(Mac.grid())
const periodicWithWalls = periodic.pipe(Scheme.unchecked("to show that it fails"))
const iterated = (passes) => Schemes.houWettonIterated(Mac.grid(), { passes })
const [table1, table2, table3] = Object.values(tables.cases)

async function entriesOf(simulation) {
  const { velocity, pressure } = await Convergence.runPromise(simulation, tables.options)
  return { velocity: velocity.constants, pressure: pressure.constants }
}

const inChannel = (scheme) => entriesOf(Simulation.make({ ...table1, scheme }))

function stateAtEnd(flow, scheme, cells = 16) {
  const periodic = flow === box ? ["x", "y"] : ["x"]
  const domain = Domain.box({ size: [1, 1], cells: [cells, cells], periodic })
  return withPlan({ ...flow, domain }, scheme, { expectedStep: 1 / cells }, (plan) => {
    takeSteps(plan, cells, 1 / cells)
    return stateOf(plan)
  })
}

async function distanceFromCoupled(flow, scheme) {
  return maxDistance((await stateAtEnd(flow, scheme)).velocity, (await stateAtEnd(flow, coupled)).velocity)
}

/** The velocities are the printed ones, to 7%. The printed pressures are larger, by a term that falls as h does. */
function expectPrinted({ velocity, pressure }, velocities, pressures): void {
  const ratios = velocity.map((entry, k) => entry / velocities[k])
  expectBetween(ratios, 0.93, 1.07)
  const excessesOverH = pressure.map((entry, k) => (pressures[k] - entry) * 8 * 2 ** k)
  expectBetween(excessesOverH, 0, 16)
}

function expectChannel({ velocity, pressure }, velocities, pressures): void {
  expectBetween(velocity.slice(1), 2, 2.25)
  expectBetween(pressure.slice(1), 4.9, 6.1)
  expectFigures(velocity, velocities)
  expectFigures(pressure, pressures)
}

describe("Hou and Wetton 1993: second order in the maximum norm, wall cells included", () => {
  test("the channel's force is (115) and (116), with 80 for the first 40, and the box has none", () => {
    const [x, y, t] = [0.13, 0.31, 0.7]
    const decay = exp(-0.08 * PI ** 2 * t)
    const force = [
      (-PI / 80) * sin(4 * PI * x) * cos(2 * PI * y) * decay ** 2,
      (PI / 40) * cos(4 * PI * x) * sin(2 * PI * y) * decay ** 2 + 0.01 * PI ** 2 * cos(2 * PI * x) * decay,
    ]
    expect(maxDistance(channel.force({ x, y, z: 0, t }), force)).toBeLessThan(1e-14)
    expect(maxDistance(box.force({ x, y, z: 0, t }), [0, 0])).toBeLessThan(1e-14)
  })

  test("Table 1 comes out of the config", async () => {
    const entries = await entriesOf(table1)
    expectPrinted(entries, [2.0, 2.1, 2.2, 2.1], [6.0, 5.5, 5.5, 5.5])
    expectChannel(entries, "1.97, 2.11, 2.13, 2.12", "5.19, 5.05, 5.21, 5.36")
  })

  test("Table 2 comes out of the config", async () => {
    const entries = await entriesOf(table2)
    expectPrinted(entries, [2.1, 2.1, 2.1, 2.1], [6.2, 6.0, 5.8, 5.7])
    expectChannel(entries, "1.97, 2.05, 2.08, 2.08", "5.43, 5.52, 5.54, 5.54")
  })

  test("Table 3 comes out of the config", async () => {
    const entries = await entriesOf(table3)
    expectPrinted(entries, [2.4, 2.4, 2.4, 2.4], [3.7, 3.1, 2.8, 2.7])
    expectBetween(entries.velocity, 2.35, 2.5)
    expectBetween(entries.pressure.slice(1), 2.2, 3.2)
    expectFigures(entries.velocity, "2.45, 2.44, 2.43, 2.43")
    expectFigures(entries.pressure, "1.85, 2.36, 2.49, 2.52")
  })

  test("Theorem 2.8: the coupled scheme has the same errors", async () => {
    expectChannel(await inChannel(coupled), "1.97, 2.05, 2.08, 2.08", "5.44, 5.52, 5.54, 5.54")
  })
})

describe("Hou and Wetton 1993, §3: the schemes for a periodic box", () => {
  test("have the coupled scheme's velocity there", async () => {
    expect(await distanceFromCoupled(box, periodic)).toBeLessThan(1e-12)
    expect(await distanceFromCoupled(box, split)).toBeLessThan(1e-12)
  })

  test("the split one does not between walls", async () => {
    expectFigures([await distanceFromCoupled(channel, split)], "2.5e-4")
  })

  test("the split one's pressure is first order between walls, and its velocity second", async () => {
    const { velocity, pressure } = await inChannel(split)
    expectFigures(pressure, "10.1, 18.2, 33.5, 63.5")
    expectBetween(velocity, 1.95, 2.25)
  })

  test("the one that takes the pressure first does not converge between walls", async () => {
    expectFigures((await inChannel(periodicWithWalls)).velocity, "5.6, 21, 84, 338")
    expectFigures([(await stateAtEnd(channel, periodicWithWalls, 32)).divergence], "0.3")
  })
})

describe("Hou and Wetton 1993, §2.4: the pressure iteration", () => {
  test("tends to the coupled scheme", async () => {
    const distances = await each([1, 3, 10, 30], (passes) => distanceFromCoupled(channel, iterated(passes)))
    expectFigures(distances.slice(0, 3), "1.9e-4, 1.3e-6, 4.6e-10")
    expect(distances[3]).toBeLessThan(1e-14)
  })

  test("leaves a divergence, as the other schemes do not", async () => {
    const divergenceOf = async (...run) => (await stateAtEnd(...run)).divergence
    const left = await each([8, 16, 32, 64], (cells) => divergenceOf(channel, iterated(1), cells))
    expectFigures(left, "8.5e-3, 1.9e-3, 2.7e-4, 4.5e-5")
    for (const cells of [16, 64]) {
      expect(await divergenceOf(channel, coupled, cells)).toBeLessThan(1e-11)
      expect(await divergenceOf(channel, split, cells)).toBeLessThan(1e-11)
      expect(await divergenceOf(box, periodic, cells)).toBeLessThan(1e-11)
    }
  })
})
