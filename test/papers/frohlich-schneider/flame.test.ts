// Fröhlich and Schneider 1997, §7: the plane flame. The speeds and counts are an independent implementation's.

import { expect, it } from "vitest"
import { burn } from "./burn.ts"
import { largest } from "./support.ts"

it("follows the front with a few of the coefficients, and evaluates the reaction only where they need it", async () => {
  const adaptive = await burn()
  expect(adaptive.speed).toBeCloseTo(0.9183, 3)
  expect(adaptive.counts).toEqual({ significant: 60, active: 120, points: 234 })
  expect(adaptive.calls.get(700)).toBe(234)
  // The first step also surveys the grid.
  expect(largest([...adaptive.calls.values()].slice(2))).toBeLessThan(300)
})

it("runs away with filters that are cut at 20", async () => {
  const { speed } = await burn({ scale: 1, width: 20 })
  expect(speed).toBeCloseTo(1.49, 1)
})
