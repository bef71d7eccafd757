import { Effect } from "effect"
import { Simulation } from "leray"
import { expect, test } from "vitest"
import { steps } from "../../../pipelines/bejanov/tables.ts"
import { cavityErrors } from "../../support/cavity.ts"
import { expectBetween } from "../../support/figures.ts"
import { expectNear, expectTableOne } from "./support.ts"

test.each([8, 16, 32])("the whole of Table I holds on %i² squares", async (cells) => {
  for (const dt of steps) await expectTableOne(cells, dt)
})

test("the cavity at Re 1000 has the extrema of Botella and Peyret", async () => {
  const { fields } = await Simulation.runPromise((await import("../../../pipelines/bejanov/cavity.ts")).default)
  expectBetween(cavityErrors(fields), 0, 0.01)
})

/** The frequency of the cross flow at the probe, once three periods in a row agree. */
async function strouhalNumber(simulation): Promise<number> {
  const signal: { time: number; v: number }[] = []
  const samples = (batch) =>
    Effect.sync(() => signal.push(...batch.map(({ time, readings }) => ({ time, v: readings.probe[1] }))))
  const { summary } = await Effect.runPromise(Simulation.run(simulation, { samples }))
  expect(summary.maxDivergence).toBeLessThan(1e-10)
  const rises = signal.slice(1).flatMap(({ time, v }, k) => {
    const before = signal[k]
    return before.v < 0 && v >= 0 ? time - (v * (time - before.time)) / (v - before.v) : []
  })
  const frequencies = [-3, -2, -1].map((k) => 1 / (rises.at(k)! - rises.at(k - 1)!))
  expect(Math.max(...frequencies) / Math.min(...frequencies)).toBeLessThan(1.005)
  return frequencies[2]
}

test("on the union jack, the square cylinder sheds at the paper's Strouhal number, 0.133", async () => {
  const { default: simulation } = await import("../../../pipelines/bejanov/square-cylinder.ts")
  expectNear(await strouhalNumber(simulation), 0.133, 0.03)
})

test("on a cross grid it lies in the range that the paper cites from Sohankar, Norberg and Davidson", async () => {
  const { default: simulation } = await import("../../../pipelines/bejanov/square-cylinder-cross.ts")
  expectBetween([await strouhalNumber(simulation)], 0.133, 0.15)
})
