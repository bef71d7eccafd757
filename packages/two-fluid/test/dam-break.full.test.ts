import { expect, test } from "vitest"
import damBreak from "../../../pipelines/dam-break.ts"
import { record } from "../../../test/papers/dodd-ferrante/support.ts"

test("a dam break runs through its splash, keeps its water, and gains no energy of the bulk", async () => {
  const { readings, summary } = await record({ ...damBreak, output: {} })
  const waters = readings.map(({ water }) => water)
  const energies = waters.map(({ centroid, velocity }) => 9.81 * centroid[1] + Math.hypot(...velocity) ** 2 / 2)
  expect(summary.status).toBe("finished")
  expect(waters.at(-1).volume / waters[0].volume).toBeCloseTo(1, 9)
  expect(energies.filter((energy) => energy > 1.001 * energies[0])).toEqual([])
  // The water has crossed the tank, and is on its way back.
  expect(waters.at(-1).centroid[0]).toBeGreaterThan(0.3)
  expect(waters.at(-1).velocity[0]).toBeLessThan(0)
})
