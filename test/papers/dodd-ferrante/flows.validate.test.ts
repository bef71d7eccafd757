// Two fluids at full size: the experiments of Dodd and Ferrante 2014, and the rising bubble of Hysing et al. 2009.

import { expect, test } from "vitest"
import { fallingDrop } from "../../../pipelines/dodd-ferrante/falling-drop.ts"
import { microbubble } from "../../../pipelines/microbubble.ts"
import { risingBubble } from "../../../pipelines/rising-bubble.ts"
import { compareFalls } from "./falling.ts"
import { followWave, record } from "./support.ts"

const largest = (values: number[]): number => values.reduce((most, it) => Math.max(most, it), -Infinity)

test("the rising bubble on 128 × 256 has its three figures within 1%, with the default step", async () => {
  const { readings, summary } = await record(risingBubble(128))
  const speed = largest(readings.map(({ bubble }) => bubble.velocity[1]))
  const circularity = -largest(readings.map(({ bubble }) => -bubble.circularity))
  const height = summary.monitors.bubble.centroid[1]
  console.log("rising bubble", { speed, circularity, height, steps: summary.steps })
  expect.soft(Math.abs(speed / 0.2417 - 1)).toBeLessThan(0.01)
  expect.soft(Math.abs(circularity / 0.9013 - 1)).toBeLessThan(0.01)
  expect.soft(Math.abs(height / 1.0813 - 1)).toBeLessThan(0.01)
})

test.each([
  [10, 64],
  [100, 64],
  [1000, 16],
  [10_000, 16],
])("the capillary wave at ratio %i on %i cells follows Prosperetti's solution for a period", async (ratio, cells) => {
  const { error, drift, summary } = await followWave(ratio, cells)
  console.log("capillary wave", { ratio, cells, error, drift, steps: summary.steps })
  expect(error).toBeLessThan(0.04)
  expect(drift).toBeLessThan(1e-10)
})

// In 2D the slowest shape oscillation has a period of 49 µs, and in 3D one of 35 µs.
test.each([
  [2, 200e-6],
  [3, 10e-6],
] as const)(
  "in %iD an air bubble of 30 µm holds Laplace's pressure and its place for %f s",
  async (dimension, until) => {
    const radius = 30e-6
    const laplace = ((dimension - 1) * 0.0728) / radius
    const { readings, summary } = await record(microbubble(dimension, until))
    const start = readings[0].bubble.centroid
    const error = largest(readings.map(({ inside, outside }) => Math.abs((inside - outside) / laplace - 1)))
    const moves = readings.map(({ bubble }) => Math.hypot(...bubble.centroid.map((it, axis) => it - start[axis])))
    const cellsMoved = largest(moves) / (radius / 16)
    console.log("microbubble", { dimension, error, cellsMoved, last: summary.monitors, steps: summary.steps })
    expect.soft(error).toBeLessThan(0.01)
    expect.soft(cellsMoved).toBeLessThan(0.01)
  },
)

// The paper has under 1% for both gaps on 64 × 64 × 128 (the end of its section 3.3).
test.each([
  [3, 32],
  [2, 64],
] as const)("in %iD on %i cells, the drop's fall and speed under FastP* are within 1% of unsplit", async (...grid) => {
  const result = await compareFalls(fallingDrop(...grid))
  console.log("falling drop", grid, result)
  expect.soft(result.gaps.fall).toBeLessThan(0.01)
  expect.soft(result.gaps.speed).toBeLessThan(0.01)
  // Momentum is no invariant of these schemes. This bounds what appears of it, which docs/two-fluids.md states.
  for (const { falseSpeed, speed } of [result.star, result.unsplit]) {
    expect.soft(Math.abs(falseSpeed / speed)).toBeLessThan(0.2)
  }
})
