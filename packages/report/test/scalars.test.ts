import type { Fields } from "@leray/core"
import { decode } from "fast-png"
import { expect, it } from "vitest"
import { scalarFigure } from "../src/scalar-figure.ts"
import { fieldsOf } from "./samples.ts"

function transported(size: number[], at: (point: readonly number[]) => number, range: number[]): Fields {
  const fields = fieldsOf({ size, cells: size.map(() => 8) }, () => size.map(() => 0))
  const T = { components: 1, time: 1, values: Float64Array.from(range), at }
  return { ...fields, equations: "transport", scalars: { T } }
}

it("draws a scalar on an interval as a curve", () => {
  const svg = scalarFigure(
    transported([2], ([x]) => x * x, [0, 4]),
    "parabola",
  )
  const points = /<polyline points="([^"]+)"/.exec(svg)![1].split(" ")
  const heights = points.map((point) => Number(point.split(",")[1]))
  const share = (heights[heights.length >> 1] - heights[0]) / (heights.at(-1)! - heights[0])
  expect(heights.at(-1)).toBeLessThan(heights[0])
  expect(share).toBeCloseTo(0.25, 3)
})

it("colours a scalar on a rectangle from its least value to its largest, with y upward", () => {
  const svg = scalarFigure(
    transported([1, 1], ([, y]) => 10 * y - 7, [-7, 3]),
    "ramp",
  )
  const { data, width, height } = decode(Buffer.from(/base64,([^"]+)"/.exec(svg)![1], "base64"))
  const [top, middle, bottom] = [0, height >> 1, height - 1].map((row) => data[row * width])
  expect(top).toBeGreaterThan(250)
  expect(middle / top).toBeCloseTo(0.5, 2)
  expect(bottom).toBe(0)
})

it.each([[[1]], [[1, 1]]])("draws a uniform scalar on %j", (size) => {
  expect(
    scalarFigure(
      transported(size, () => 0, [0, 0]),
      "nothing",
    ),
  ).not.toContain("NaN")
})
