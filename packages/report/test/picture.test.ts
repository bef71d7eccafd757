import { drawFlow } from "@leray/report"
import { interpolateViridis } from "d3-scale-chromatic"
import { decode } from "fast-png"
import { expect, test } from "vitest"
import { flowFigure, plotSize } from "../src/figure.ts"
import { rasterize, render } from "../src/rasterize.ts"
import { sampleSlice } from "../src/slice.ts"
import { streamlines } from "../src/streamlines.ts"
import { makeTicks } from "../src/ticks.ts"
import { fieldsOf } from "./samples.ts"

const square = { size: [2, 2], cells: [16, 16], origin: [-1, -1] }
const labels = (svg: string): string[] => [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map((match) => match[1])

test("the PNG has the speed's colours in the right places, and text without a system font", async () => {
  // The flow is across the plane, so no line hides a colour.
  const fields = fieldsOf({ size: [2, 1, 4], cells: [8, 8, 8] }, ([x, y, z]) => [0, 0, (x * y * z) / 4])
  const title = `<a> & "b"\u0007`
  const { width, data, channels } = decode(await drawFlow(fields, { title }))
  const pixel = (x: number, y: number): number[] => [0, 1, 2].map((c) => data[channels * (y * width + x) + c])
  const frame = /<image x="(\d+)" y="(\d+)" width="(\d+)" height="(\d+)"/.exec(flowFigure(fields, title))!
  const [left, top, plotWidth, plotHeight] = frame.slice(1).map(Number)
  expect(plotWidth / plotHeight).toBeCloseTo(2, 2)
  for (const [x, y] of [
    [0.1, 0.1],
    [0.9, 0.3],
    [0.95, 0.95],
  ]) {
    const expected = Buffer.from(interpolateViridis(x * y).slice(1), "hex")
    const found = pixel(left + Math.round(x * plotWidth), top + Math.round((1 - y) * plotHeight))
    for (const c of [0, 1, 2]) expect(Math.abs(found[c] - expected[c])).toBeLessThan(6)
  }
  const titleRow = Array.from({ length: 200 }, (_, x) => pixel(left + x, 52)[0])
  expect(titleRow.filter((red) => red < 100).length).toBeGreaterThan(10)
})

test("the PNG is what the renderer makes of the whole SVG, up to rounding", async () => {
  const fields = fieldsOf({ size: [8, 1], cells: [16, 8] }, ([x, y]) => [y, Math.sin(x)])
  const svg = flowFigure(fields, "waves")
  const [ours, whole] = [decode(await rasterize(svg), { checkCrc: true }), await render(svg)]
  expect([ours.width, ours.height, ours.channels]).toEqual([whole.width, whole.height, 4])
  expect(whole.data.reduce((most, value, k) => Math.max(most, Math.abs(value - ours.data[k])), 0)).toBeLessThan(4)
})

test("the streamlines of a rotation are closed circles, one spacing apart, in the flow's direction", () => {
  const rotation = fieldsOf(square, ([x, y]) => [-y, x])
  const radius = ([x, y]: readonly number[]): number => Math.hypot(x - 200, y - 200)
  const circles = streamlines(sampleSlice(rotation, 400, 400), 20).filter((line) => radius(line[0]) < 190)
  for (const line of circles) {
    expect(Math.max(...line.map(radius)) - Math.min(...line.map(radius))).toBeLessThan(0.1)
    expect(line.at(-1)).toEqual(line[0])
    const [[x0, y0], [x1, y1]] = line.slice(2)
    expect((x0 - 200) * (y1 - y0) - (y0 - 200) * (x1 - x0)).toBeLessThan(0)
  }
  const radii = circles.map((line) => radius(line[0])).sort((a, b) => a - b)
  expect(radii.length).toBeGreaterThanOrEqual(9)
  for (let i = 1; i < radii.length; i++) expect(radii[i] - radii[i - 1]).toBeCloseTo(20, 0)
})

test("a spiral ends, and does not crowd its centre", () => {
  const sink = fieldsOf(square, ([x, y]) => [-y - 0.02 * x, x - 0.02 * y])
  const length = streamlines(sampleSlice(sink, 400, 400), 20).flat().length * 2.5
  expect(length / (400 ** 2 / 20)).toBeGreaterThan(0.8)
  expect(length / (400 ** 2 / 20)).toBeLessThan(2)
})

test("a steady solve has no time", () => {
  const fields = fieldsOf({ size: [1, 1], cells: [4, 4] }, () => [1, 0])
  expect(flowFigure(fields, "plug", "steady-newton")).toMatch(/steady-newton · t = /)
  expect(flowFigure(fields, "plug", "steady-newton", true)).toMatch(/steady-newton · steady</)
})

test("units change only the labels", () => {
  const figure = (scale: number): string => {
    const box = { size: [4 * scale, scale], cells: [16, 8] }
    const channel = fieldsOf(box, ([, y]) => [4 * y * (1 - y / scale), 0])
    return flowFigure(channel, "channel")
  }
  const drawing = (svg: string): string => svg.match(/base64,[^"]*|<path d="M.*<\/g>/g)!.join()
  expect(drawing(figure(2 ** -20)) === drawing(figure(1))).toBe(true)
  expect(figure(1e-6)).toMatch(/x \/ 10<tspan[^>]*>−6</)
})

test("a fluid at rest, to round-off, has no streamlines; one that is not finite still has a picture", () => {
  for (const noise of [0, 1e-17]) {
    const still = fieldsOf(square, ([x, y]) => [noise * Math.sin(40 * y), noise * x], 2.5)
    const svg = flowFigure(still, "tank", "chorin on mac")
    expect(labels(svg)).toContain("chorin on mac · t = 2.5 · at rest")
    expect(svg).not.toMatch(/<g |"NaN|NaN</)
  }
  const broken = fieldsOf(square, ([x]) => [x > 0 ? NaN : 1, 0])
  expect(flowFigure(broken, "broken").replace(/base64,[^"]*/g, "")).not.toContain("NaN")
})

test("a long channel keeps its shape", () => {
  expect(plotSize([20, 1])).toEqual({ width: 1800, height: 90 })
  expect(plotSize([1e-6, 1e-6])).toEqual({ width: 860, height: 860 })
})

test.each([
  [0, 1, 5, 0, "0.0 0.2 0.4 0.6 0.8 1.0"],
  [-2e-6, 2e-6, 4, -6, "−2 −1 0 1 2"],
  [0, 3e6, 3, 6, "0 1 2 3"],
  [1000, 1000.02, 2, 0, "1000.00 1000.01 1000.02"],
  [0, 0.41, 1, 0, "0 0.41"],
])("ticks from %d to %d", (low, high, count, power, expected) => {
  const ticks = makeTicks(low, high, count)
  expect([ticks.power, ticks.marks.map(({ label }) => label).join(" ")]).toEqual([power, expected])
})
