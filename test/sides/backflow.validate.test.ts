import { expect, test } from "vitest"
import { wake } from "./wake.ts"

// The stream alone has the energy ½.
test("a cylinder at Re 1000 runs for 100 diameters with backflow at its outlet, and its energy stays bounded", async () => {
  const { time, slowest, returning, energy } = await wake({ backflow: true, until: 100 })
  expect(time).toBeCloseTo(100, 9)
  expect(slowest).toBeLessThan(-0.1)
  expect(returning).toBeGreaterThan(0.05)
  expect(energy).toBeLessThan(0.65)
})

test("without the backflow term, returning fluid brings in energy without bound", async () => {
  const { energy } = await wake({ backflow: false, until: 100 })
  expect(energy).toBeGreaterThan(100)
})
