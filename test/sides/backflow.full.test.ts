import { expect, test } from "vitest"
import { wake } from "./wake.ts"

test("when the first vortices of a cylinder cross the outlet, only the backflow term keeps the energy bounded", async () => {
  const kept = await wake({ backflow: true, until: 20 })
  expect(kept.slowest).toBeLessThan(-0.1)
  expect(kept.energy).toBeLessThan(0.65)
  expect((await wake({ backflow: false, until: 20 })).energy).toBeGreaterThan(100)
})
