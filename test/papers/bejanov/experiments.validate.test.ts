import { Effect } from "effect"
import { Simulation } from "leray"
import { expect, test } from "vitest"
import { steps } from "../../../pipelines/bejanov/tables.ts"
import { cavityErrors } from "../../support/cavity.ts"
import { expectBetween } from "../../support/figures.ts"
import { expectTableOne } from "./support.ts"

test.each([8, 16, 32])("the whole of Table I holds on %i² squares", async (cells) => {
  for (const dt of steps) await expectTableOne(cells, dt)
})

test("the cavity at Re 1000 has the extrema of Botella and Peyret", async () => {
  const { fields } = await Simulation.runPromise((await import("../../../pipelines/bejanov/cavity.ts")).default)
  expectBetween(cavityErrors(fields), 0, 0.02)
})

test("the square cylinder sheds at a Strouhal number from the paper's 0.133 to the 0.15 that it cites", async () => {
  const { default: simulation } = await import("../../../pipelines/bejanov/square-cylinder.ts")
  const signal: { time: number; v: number }[] = []
  const samples = (batch) =>
    Effect.sync(() => signal.push(...batch.map(({ time, readings }) => ({ time, v: readings.probe[1] }))))
  const { summary } = await Effect.runPromise(Simulation.run(simulation, { samples }))
  const rises = signal.slice(1).flatMap(({ time, v }, k) => {
    const before = signal[k]
    return before.v < 0 && v >= 0 ? time - (v * (time - before.time)) / (v - before.v) : []
  })
  const frequencies = rises
    .slice(1)
    .map((time, k) => 1 / (time - rises[k]))
    .slice(-3)
  expectBetween(frequencies, 0.133, 0.15)
  expect(Math.max(...frequencies) / Math.min(...frequencies)).toBeLessThan(1.005)
  expect(summary.maxDivergence).toBeLessThan(1e-10)
})
