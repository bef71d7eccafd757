import { axisNames, type Domain, type SampledFields } from "@leray/core"
import { paintInterface, planeOfInterface } from "./interface.ts"
import { brief } from "./numbers.ts"
import { planeOfObstacles } from "./obstacles.ts"
import { paintOutline, paintShade, paintStreamlines } from "./paint.ts"
import { planeOf } from "./region.ts"
import { sampleSlice } from "./slice.ts"
import { axisBelow, axisBeside, escapeText, ink, roomBelow, roomBeside, tag, text, type, type Frame } from "./svg.ts"
import { makeTicks } from "./ticks.ts"

const margin = 36
const headerHeight = 124
const barThickness = 22
const thinnest = 90

/** The size of the plot in pixels: larger for a slender domain, and true to scale unless that is too thin to see. */
export function plotSize([length, depth]: readonly number[]): { width: number; height: number } {
  const slenderness = Math.max(length / depth, depth / length)
  const longer = Math.min(length >= depth ? 1800 : 1300, 860 * Math.sqrt(slenderness))
  const pixels = (extent: number): number => Math.max(thinnest, Math.round((longer * extent) / Math.max(length, depth)))
  return { width: pixels(length), height: pixels(depth) }
}

/** What a caption says of the plane: where it cuts a 3D domain, and how far it is from true scale. */
export function planeFacts(domain: Domain, plane = planeOf(domain)): string[] {
  if (domain.dimension < 2) return []
  const { across, up, cut, size } = plane
  const { width, height } = plotSize(size)
  const squeeze = (height / size[1]) * (size[0] / width)
  const stretch = Number(Math.max(squeeze, 1 / squeeze).toPrecision(3))
  return [
    ...(cut ? [`plane ${axisNames[cut.axis]} = ${brief(Math.abs(cut.at) < 1e-9 * size[1] ? 0 : cut.at, 5)}`] : []),
    ...(stretch > 1.02 ? [`${axisNames[squeeze > 1 ? up : across]} stretched ${stretch} times`] : []),
  ]
}

/** A fluid is at rest if, at its top speed, it would have moved by no more than round-off in the whole run. */
function isAtRest({ time, domain }: SampledFields, topSpeed: number): boolean {
  return topSpeed === 0 || (time > 0 && topSpeed * time < 1e-12 * Math.min(...domain.size))
}

/** The colour bar, under a wide plot and beside any other, with the corner that the two reach together. */
function colourBar(plot: Frame, topSpeed: number): { markup: string; right: number; bottom: number } {
  const ticksFor = (count: number) => {
    return topSpeed > 0 ? makeTicks(0, topSpeed, count) : { power: 0, marks: [{ share: 0, label: "0" }] }
  }
  const reach = topSpeed > 0 ? 1 : 0
  const bottom = plot.y + plot.height + roomBelow
  if (plot.width > 2.5 * plot.height) {
    const width = 640
    const bar = { x: plot.x + Math.round((plot.width - width) / 2), y: bottom + 28, width, height: barThickness }
    const markup = paintShade(bar, (x) => (reach * x) / width) + axisBelow(bar, "speed", ticksFor(6))
    return { markup, right: plot.x + plot.width + margin, bottom: bar.y + bar.height + roomBelow }
  }
  const bar = { x: plot.x + plot.width + 36, y: plot.y, width: barThickness, height: plot.height }
  const ticks = ticksFor(7)
  const markup = paintShade(bar, (_, y) => reach * (1 - y / bar.height)) + axisBeside(bar, "right", "speed", ticks)
  return { markup, right: bar.x + bar.width + roomBeside(ticks), bottom }
}

/** The picture of a flow, as an SVG that refers to no other file. */
export function flowFigure(fields: SampledFields, title: string, caption?: string, steady = false): string {
  const plane = planeOfInterface(fields) ?? planeOfObstacles(fields) ?? planeOf(fields.domain)
  const { across, up, origin, size } = plane
  const { width, height } = plotSize(size)
  const xTicks = makeTicks(origin[0], origin[0] + size[0], width / 140)
  const yTicks = makeTicks(origin[1], origin[1] + size[1], Math.max(height / 140, Math.min(2, height / 40)))
  const plot = { x: margin + roomBeside(yTicks), y: headerHeight, width, height }

  const slice = sampleSlice(fields, width, height, plane)
  const atRest = isAtRest(fields, slice.topSpeed)
  const flow = atRest
    ? paintShade(plot, (x, y) => (Number.isFinite(slice.speed(x, y)) ? 0 : NaN), slice)
    : paintShade(plot, slice.speed, slice) + paintStreamlines(plot, slice)
  const bar = colourBar(plot, atRest ? 0 : slice.topSpeed)

  const facts = [
    ...(caption ? [caption] : []),
    steady ? "steady" : `t = ${brief(fields.time, 5)}`,
    ...planeFacts(fields.domain, plane),
    ...(atRest && Number.isFinite(slice.speed(width / 2, height / 2)) ? ["at rest"] : []),
  ].join(" · ")
  const heading = title.length > 60 ? `${title.slice(0, 59)}…` : title
  const textWidth = Math.max(18 * heading.length, (type.advance - 1) * facts.length)
  const page = { width: Math.max(bar.right, plot.x + textWidth) + margin, height: bar.bottom + margin }
  const content = [
    tag("rect", { ...page, fill: "#ffffff" }),
    text(plot.x, 62, "start", escapeText(heading), { "font-size": 30, "font-weight": 600, fill: ink.strong }),
    text(plot.x, 96, "start", escapeText(facts)),
    flow + paintInterface(plot, fields, plane) + paintOutline(plot, slice),
    axisBelow(plot, axisNames[across], xTicks),
    axisBeside(plot, "left", axisNames[up], yTicks),
    bar.markup,
  ]
  const style = { "font-family": "Inter, sans-serif", "font-size": type.size, fill: ink.soft }
  return tag("svg", { xmlns: "http://www.w3.org/2000/svg", ...page, ...style }, content.join("\n"))
}
