// The picture of a transport flow: one panel for each scalar, a curve in 1D and a colour map otherwise.

import { axisNames, type Field, type SampledFields } from "@leray/core"
import { planeFacts, plotSize } from "./figure.ts"
import { brief } from "./numbers.ts"
import { paintOutline, paintShade } from "./paint.ts"
import { planeOf } from "./region.ts"
import { sampleSlice } from "./slice.ts"
import { axisBelow, axisBeside, escapeText, ink, roomBelow, roomBeside, tag, text, type, type Frame } from "./svg.ts"
import { makeTicks } from "./ticks.ts"

const margin = 36
const left = 170
const headerHeight = 124
const curveSize = { width: 1000, height: 480 }

interface Panel {
  readonly markup: string
  readonly right: number
}

/** The range of some values. That of a uniform field is widened, so that its round-off does not show. */
function rangeOf(values: Float64Array): [low: number, high: number] {
  const low = values.reduce((least, value) => Math.min(least, value))
  const high = values.reduce((most, value) => Math.max(most, value))
  const size = Math.max(-low, high)
  return high - low > 1e-10 * size ? [low, high] : [low - (size || 1) / 10, high + (size || 1) / 10]
}

function curvePanel({ domain }: SampledFields, name: string, field: Field<number>, frame: Frame): Panel {
  const intervals = Math.min(Math.max(field.values.length - 1, frame.width), 16 * frame.width)
  const values = new Float64Array(intervals + 1).map((_, i) => {
    return field.at([domain.origin[0] + domain.size[0] * (i / intervals)])
  })
  const [least, most] = rangeOf(values)
  const [low, high] = [least - (most - least) / 20, most + (most - least) / 20]
  const ticks = makeTicks(low, high, 6)
  const heightOf = (share: number): string => (frame.y + (1 - share) * frame.height).toFixed(2)
  const points = Array.from(values, (value, i) => {
    return `${(frame.x + (frame.width * i) / intervals).toFixed(2)},${heightOf((value - low) / (high - low))}`
  })
  const rules = ticks.marks.map(({ share }) => `M${frame.x} ${heightOf(share)}h${frame.width}`)
  const pen = { fill: "none", stroke: "#0072b2", "stroke-width": 2.5, "stroke-linejoin": "round" }
  const parts = [
    tag("path", { d: rules.join(""), stroke: "#e3e7ec" }),
    tag("rect", { ...frame, fill: "none", stroke: ink.soft, "stroke-width": 1.25 }),
    tag("polyline", { points: points.join(" "), ...pen }),
    axisBeside(frame, "left", name, ticks),
  ]
  return { markup: parts.join(""), right: frame.x + frame.width + margin }
}

function mapPanel(fields: SampledFields, name: string, field: Field<number>, frame: Frame): Panel {
  const { across, up, origin, size } = planeOf(fields.domain)
  const [low, high] = rangeOf(field.values)
  // The scalar's share of its range is sampled as the rightward component of a velocity would be.
  const at = (point: readonly number[]): number[] =>
    point.map((_, axis) => (axis === across ? (field.at(point) - low) / (high - low) : 0))
  const slice = sampleSlice({ ...fields, velocity: { ...field, at } }, frame.width, frame.height)
  const shade = (x: number, y: number): number => Math.min(1, Math.max(0, slice.rightward(x, y) * slice.topSpeed))
  const bar = { x: frame.x + frame.width + 36, y: frame.y, width: 22, height: frame.height }
  const ticks = makeTicks(low, high, Math.min(7, frame.height / 50))
  const parts = [
    paintShade(frame, shade, slice) + paintOutline(frame, slice),
    axisBeside(frame, "left", axisNames[up], makeTicks(origin[1], origin[1] + size[1], frame.height / 140)),
    paintShade(bar, (_, y) => 1 - y / bar.height),
    axisBeside(bar, "right", name, ticks),
  ]
  return { markup: parts.join(""), right: bar.x + bar.width + roomBeside(ticks) }
}

/** The picture of a flow's scalars, as an SVG that refers to no other file. */
export function scalarFigure(fields: SampledFields, title: string, caption?: string, steady = false): string {
  const { dimension } = fields.domain
  const { across, origin, size } = planeOf(fields.domain)
  const extent = dimension === 1 ? curveSize : plotSize(size)
  const pitch = extent.height + roomBelow + margin
  const xTicks = makeTicks(origin[0], origin[0] + size[0], extent.width / 140)
  const panels = Object.entries(fields.scalars).map(([name, field], row) => {
    const frame = { x: left, y: headerHeight + row * pitch, ...extent }
    const { markup, right } = (dimension === 1 ? curvePanel : mapPanel)(fields, escapeText(name), field, frame)
    return { markup: markup + axisBelow(frame, axisNames[across], xTicks), right }
  })

  const rounded = (value: number): string => brief(value, 5)
  const planes = planeFacts(fields.domain)
  const facts = [...(caption ? [caption] : []), steady ? "steady" : `t = ${rounded(fields.time)}`, ...planes].join(
    " · ",
  )
  const heading = title.length > 60 ? `${title.slice(0, 59)}…` : title
  const textWidth = Math.max(18 * heading.length, (type.advance - 1) * facts.length)
  const width = Math.max(left + textWidth, ...panels.map((panel) => panel.right)) + margin
  const page = { width, height: headerHeight + panels.length * pitch }
  const content = [
    tag("rect", { ...page, fill: "#ffffff" }),
    text(left, 62, "start", escapeText(heading), { "font-size": 30, "font-weight": 600, fill: ink.strong }),
    text(left, 96, "start", escapeText(facts)),
    ...panels.map((panel) => panel.markup),
  ]
  const style = { "font-family": "Inter, sans-serif", "font-size": type.size, fill: ink.soft }
  return tag("svg", { xmlns: "http://www.w3.org/2000/svg", ...page, ...style }, content.join("\n"))
}
