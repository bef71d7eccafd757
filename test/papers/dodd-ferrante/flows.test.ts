// The flows of Dodd and Ferrante 2014, on small grids. The figures are those of an independent implementation.

import { Monitor } from "leray"
import { describe, expect, test } from "vitest"
import { fallingDrop } from "../../../pipelines/dodd-ferrante/falling-drop.ts"
import { expectBetween, expectFigures } from "../../support/figures.ts"
import { distance, each, ordersOf, run } from "../../support/runs.ts"
import { compareFalls } from "./falling.ts"
import { prosperetti } from "./prosperetti.ts"
import { altered, ball, followWave, onMac } from "./support.ts"

const variants = ["two-fluid-unsplit", "fastp-star", "fastp-n"]

test("a water drop falls as far with FastP* as without splitting, and half as far with FastPⁿ", async () => {
  const falls = await each(variants, async (id) => {
    const { summary } = await run({ ...fallingDrop(2, 32), scheme: onMac(id), dt: 0.002, until: 1 })
    return 1.5 - summary.monitors.drop.centroid[1]
  })
  const [unsplit, star, lagged] = falls
  expect(Math.abs(star / unsplit - 1)).toBeLessThan(0.02)
  expect(Math.abs(lagged / unsplit - 1)).toBeGreaterThan(0.3)
  expectFigures(falls, "3.60e-3, 3.57e-3, 1.77e-3")
})

test("on that grid the air grows too fast for central convection by t = 3, and the run says so", async () => {
  const warningsAt = async (until) => (await run({ ...fallingDrop(2, 32), dt: 0.002, until })).summary.warnings
  expect(await warningsAt(1)).toBeUndefined()
  expect(await warningsAt(3)).toEqual([expect.stringMatching(/light fluid may reach [23]\d\..*a finer grid/)])
})

test("while that drop is smooth, the splitting's error in its speed is of second order in the step", async () => {
  const drop = { ...fallingDrop(2, 32), until: 0.5 }
  const runs = await each([640, 1280, 2560], (steps) => compareFalls({ ...drop, dt: drop.until / steps }))
  expectBetween(ordersOf(runs.map(({ gaps }) => gaps.speed)), 1.9, 2.1)
})

describe("the order in time, with a disc in a Taylor–Green vortex", () => {
  const { sin, cos, PI } = Math
  const initial = ({ x, y }) => [sin(2 * PI * x) * cos(2 * PI * y), -cos(2 * PI * x) * sin(2 * PI * y)]
  const flow = ball({ cells: 32, centre: [0.5, 0.5], radius: 0.125, ratios: [10, 10], viscosity: 1 / 200, initial })

  test.each([
    ["fastp-star", "frozen", 2.01],
    ["two-fluid-unsplit", "frozen", 2],
    ["fastp-n", "frozen", 0.93],
    ["fastp-star-implicit", "frozen", 1.01],
    ["fastp-star", "advected", 1],
  ])("%s with the disc %s has the order %f", async (id, disc, order) => {
    const scheme = altered(id, { frozen: disc === "frozen" })
    const runs = await each([64, 128, 256], (steps) => run({ flow, scheme, dt: 0.05 / steps, until: 0.05 }))
    const [coarse, middle, fine] = runs.map(({ fields }) => fields.velocity.values)
    expect(Math.log2(distance(coarse, middle) / distance(middle, fine))).toBeCloseTo(order, 1)
  })
})

describe("a drop at rest", () => {
  const drop = { cells: 32, centre: [0.5, 0.5], radius: 0.25, ratios: [1000, 50], viscosity: 0.01, surfaceTension: 1 }
  const speed = { _tag: "leray/Monitor", check() {}, read: ({ space, velocity }) => space.speeds(velocity()).speed }
  const monitors = { speed, inside: Monitor.pressure([0.5, 0.5]), outside: Monitor.pressure([0, 0]) }

  async function rest(scheme) {
    const { monitors: last } = (await run({ flow: ball(drop), scheme, dt: 1e-3, until: 0.1, monitors })).summary
    return { speed: last.speed, jump: last.inside - last.outside }
  }

  test.each(variants)("is balanced to round-off by %s if its curvature is imposed", async (id) => {
    const { speed, jump } = await rest(altered(id, { imposed: 4 }))
    expect(speed).toBeLessThan(1e-12)
    expect(jump).toBeCloseTo(4, 9)
  })

  test("has small currents with the measured curvature, or with implicit viscosity", async () => {
    const measured = await rest(onMac("fastp-star"))
    const implicit = await rest(altered("fastp-star-implicit", { imposed: 4 }))
    expectFigures([measured.speed, measured.jump, implicit.speed], "2.6e-5, 4.03, 2.5e-5")
  })
})

describe("the capillary wave", () => {
  test("has Prosperetti's solution as its reference", () => {
    const times = [0.25, 0.5, 1, 2]
    expectFigures(times.map(prosperetti(10)), "0.454109, -0.422293, -0.194705, -0.260173")
    expectFigures(times.map(prosperetti(1000)), "0.993073, 0.974828, 0.914992, 0.745947")
  })

  test.each([
    { ratio: 1, cells: 16, until: 0.625, step: 0.025, error: "0.029" },
    { ratio: 1, cells: 32, until: 0.625, step: 0.025, error: "0.014" },
    { ratio: 10, cells: 32, until: 1.25, step: 0.05, error: "0.035" },
    { ratio: 10, cells: 64, until: 1.25, step: 0.05, error: "0.023" },
    { ratio: 1000, cells: 16, until: 5, step: 0.01, error: "0.004" },
  ])("is off by $error at ratio $ratio on $cells cells, and keeps its volume", async (wave) => {
    const { error, drift, divergence } = await followWave(wave.ratio, wave.cells, {
      until: wave.until,
      dt: wave.step / wave.cells,
    })
    expectFigures([error], wave.error)
    expect(divergence).toBeLessThan(1e-12)
    expect(drift).toBeLessThan(1e-12)
  })

  test.each(["fastp-star", "two-fluid-unsplit"])("blows up under %s at twice that step at ratio 1000", async (id) => {
    const wave = followWave(1000, 16, { until: 5, dt: 0.02 / 16, scheme: onMac(id) })
    await expect(wave).rejects.toThrow(/unstable/)
  })

  test("is the same under the three pressure steps if the densities are equal", async () => {
    const runs = await each(variants, (id) => followWave(1, 16, { until: 0.625, dt: 0.025 / 16, scheme: onMac(id) }))
    const [first, ...others] = runs.map(({ fields }) => fields.velocity.values)
    for (const other of others) expect(distance(first, other)).toBeLessThan(1e-13)
  })
})
