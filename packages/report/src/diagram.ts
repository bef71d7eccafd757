import type { Diagram, DiagramAxis } from "@leray/core"
import { withMinus } from "./numbers.ts"
import { paintShade } from "./paint.ts"
import { axisBelow, axisBeside, escapeText, ink, roomBelow, roomBeside, tag, text, type, type Frame } from "./svg.ts"
import type { Ticks } from "./ticks.ts"

const margin = 36
const side = 840

/** A label in the middle of each band that has room for one. */
function ticksOf({ bands, count }: DiagramAxis): Ticks {
  const spans = bands.map(({ start, label }, k) => ({ start, label, end: bands[k + 1]?.start ?? count }))
  const roomy = spans.filter(({ start, end, label }) => label !== "" && ((end - start) * side) / count > type.size)
  return { power: 0, marks: roomy.map(({ start, end, label }) => ({ share: (start + end) / 2 / count, label })) }
}

function dividers(plot: Frame, { x, y }: Diagram): string {
  const upright = x.bands.map(({ start }) => `M${plot.x + (side * start) / x.count} ${plot.y}v${side}`)
  const level = y.bands.map(({ start }) => `M${plot.x} ${plot.y + side - (side * start) / y.count}h${side}`)
  const outline = `M${plot.x} ${plot.y}h${side}v${side}`
  return tag("path", {
    d: [...upright, ...level, outline].join(""),
    stroke: ink.soft,
    "stroke-width": 0.75,
    fill: "none",
  })
}

/** The largest of the values under a pixel, so that a lone one shows in a table finer than the picture. */
function largestAt({ x, y, values }: Diagram, across: number, down: number): number {
  const span = (pixel: number, count: number): number[] => {
    const first = Math.floor((Math.floor(pixel) * count) / side)
    return [first, Math.max(first + 1, Math.floor(((Math.floor(pixel) + 1) * count) / side))]
  }
  const [left, right] = span(across, x.count)
  const [low, high] = span(side - down, y.count)
  let largest = 0
  for (let j = low; j < high; j++)
    for (let i = left; i < right; i++) largest = Math.max(largest, values[i + x.count * j])
  return largest
}

/** The picture of a diagram, as an SVG that refers to no other file. */
export function diagramFigure(diagram: Diagram, title: string, caption?: string): string {
  const powers = diagram.values.filter((value) => value > 0).map(Math.log10)
  const high = Math.ceil(powers.reduce((a, b) => Math.max(a, b), powers[0] ?? 0))
  const low = Math.floor(powers.reduce((a, b) => Math.min(a, b), high - 1))
  const decades = Array.from({ length: high - low + 1 }, (_, k) => k)
  const barTicks = {
    power: 0,
    marks: decades.map((k) => ({ share: k / (high - low), label: withMinus(`1e${low + k}`) })),
  }
  const plot = { x: margin + 72, y: 124, width: side, height: side }
  const bar = { x: plot.x + side + 36, y: plot.y, width: 22, height: side }
  const facts = [...(caption ? [caption] : []), diagram.caption].join(" · ")
  const right = Math.max(bar.x + bar.width + roomBeside(barTicks), plot.x + (type.advance - 2) * facts.length)
  const page = { width: right + margin, height: plot.y + side + roomBelow + margin }
  const content = [
    tag("rect", { ...page, fill: "#ffffff" }),
    text(plot.x, 62, "start", escapeText(title.slice(0, 60)), {
      "font-size": 30,
      "font-weight": 600,
      fill: ink.strong,
    }),
    text(plot.x, 96, "start", escapeText(facts)),
    paintShade(plot, (x, y) => (Math.log10(largestAt(diagram, x, y)) - low) / (high - low)),
    dividers(plot, diagram),
    axisBelow(plot, escapeText(diagram.x.title), ticksOf(diagram.x)),
    axisBeside(plot, "left", escapeText(diagram.y.title), withRoom(ticksOf(diagram.y))),
    paintShade(bar, (_, y) => 1 - y / side),
    axisBeside(bar, "right", escapeText(diagram.quantity), barTicks),
  ]
  const style = { "font-family": "Inter, sans-serif", "font-size": type.size, fill: ink.soft }
  return tag("svg", { xmlns: "http://www.w3.org/2000/svg", ...page, ...style }, content.join("\n"))
}

/** An axis without labels still needs room for its title. */
function withRoom(ticks: Ticks): Ticks {
  return ticks.marks.length > 0 ? ticks : { power: 0, marks: [{ share: 0, label: "" }] }
}
