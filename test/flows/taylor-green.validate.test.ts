import { Effect } from "effect"
import { expect, it } from "vitest"
import { Simulation } from "leray"
import vortex from "../../pipelines/taylor-green.ts"

it("the Taylor–Green vortex on 256³ has the peak dissipation of the 512³ spectral solution within 5%", async () => {
  const history = []
  const samples = (batch) => Effect.sync(() => void history.push(...batch))
  const { summary } = await Effect.runPromise(Simulation.run(vortex, { samples }))
  const rates = history.slice(1).map(({ time, readings }, k) => ({
    time: (time + history[k].time) / 2,
    rate: (history[k].readings.energy - readings.energy) / (time - history[k].time),
  }))
  const peak = rates.reduce((highest, it) => (it.rate > highest.rate ? it : highest))
  console.log(`−dE/dt peaks at ${peak.rate} at t = ${peak.time}; ${summary.steps} steps`)
  expect(summary.time).toBe(10)
  expect(Math.abs(peak.rate / 0.0128575 - 1)).toBeLessThan(0.05)
  expect(Math.abs(peak.time - 8.97)).toBeLessThan(0.5)
})
