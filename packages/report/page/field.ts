// One quantity on a plane, to scale, with its axes and its colour bar.

import * as Plot from "@observablehq/plot"
import { brief } from "../src/numbers.ts"
import type { Plane, Quantity } from "../src/page/model.ts"
import { chartView, niceTicks, plotStyle, tickText } from "./chart.ts"
import { element, onWidth } from "./dom.ts"
import { colourMap, paint, type Painting } from "./paint.ts"

const axisNames = ["x", "y", "z"]
const thinnest = 56

/** The quantities that a plane can show. */
export function quantitiesOf({ velocity, quantities }: Plane): Quantity<Float32Array>[] {
  const speeds = velocity[0]?.map((u, k) => Math.hypot(u, velocity[1][k], velocity[2]?.[k] ?? 0))
  return [...(speeds ? [{ name: "speed", signed: false, values: speeds }] : []), ...quantities]
}

/** Where a slice cuts its domain, as in `z = 0.5`. */
export const cutName = ({ cut }: Pick<Plane, "cut">): string => (cut ? `${axisNames[cut.axis]} = ${brief(cut.at)}` : "")

/** The range of the colours. A signed quantity often peaks in a corner, so its largest 2% lie beyond the range. */
export function rangeOf(quantities: readonly Quantity<Float32Array>[]): [number, number] {
  let [low, high] = [Infinity, -Infinity]
  for (const { name, signed, values } of quantities) {
    const sorted = values
      .filter(Number.isFinite)
      .map((value) => (signed ? Math.abs(value) : value))
      .sort()
    if (sorted.length === 0) continue
    const reach = sorted[Math.floor(0.98 * sorted.length)] || sorted.at(-1)!
    high = Math.max(high, signed ? reach : sorted.at(-1)!)
    low = Math.min(low, signed ? -reach : name === "speed" ? 0 : sorted[0])
  }
  if (high > low) return [low, high]
  const level = Number.isFinite(low) ? low : 0
  return quantities[0]?.signed ? [-1, 1] : [level, level + (Math.abs(level) || 1)]
}

/** What a view shows. Without values it says that they are missing. */
export interface Shown extends Omit<Painting, "values"> {
  readonly label: string
  readonly values: Float32Array | undefined
}

function axesOf({ plane }: Shown, room: number, tallest: number) {
  const domains = [plane.xs, plane.ys].map((lines) => [lines[0], lines.at(-1)!])
  const [across, up] = domains.map(([low, high]) => high - low)
  const yTicks = (height: number): number[] => niceTicks(domains[1], height / 70)
  const marginLeft =
    30 + 7 * Math.max(...yTicks(Math.min(tallest, (room * up) / across)).map((it) => tickText(it).length))
  const scale = Math.min((room - marginLeft - 14) / across, tallest / up)
  const [width, height] = [across, up].map((length) => Math.max(thinnest, Math.round(scale * length)))
  const [x, y] = [niceTicks(domains[0], width / 90), yTicks(height)].map((ticks, k) => {
    const name = axisNames[plane.axes[k]]
    const stretch = [width / across, height / up][k] / scale
    const label = stretch > 1.05 ? `${name} × ${brief(stretch, 2)}` : name
    return {
      domain: domains[k],
      ticks,
      tickFormat: tickText,
      label,
      labelAnchor: "center",
      labelArrow: "none",
    } as const
  })
  const margins = { marginLeft, marginRight: 14, marginTop: 8, marginBottom: 38 }
  const size = { width: width + marginLeft + 14, height: height + 46 }
  const svg = Plot.plot({ ...size, ...margins, x, y, marks: [Plot.frame({ stroke: "#7b8494" })], style: plotStyle })
  return { svg, width, height, marginLeft }
}

function colourBar({ label, range, signed }: Shown, width: number): Element {
  const color = { type: "linear", domain: range, interpolate: colourMap(signed) } as const
  const ticks = niceTicks(range, width / 90)
  return Plot.legend({
    color,
    label,
    width,
    ticks,
    tickFormat: tickText,
    marginLeft: 16,
    marginRight: 16,
    style: plotStyle,
  })
}

/** A picture that is as wide as its place, and at most `tallest` pixels high. */
export function fieldView(tallest = 560): { readonly node: HTMLElement; show(shown: Shown): void } {
  const node = element("div.field")
  const canvas = Object.assign(element("canvas"), { role: "img" })
  let current: Shown | undefined

  function draw(): void {
    if (!current || node.clientWidth === 0) return
    const { plane, values, label, range } = current
    if (plane.ys.length === 1) {
      const series = [{ name: label, x: plane.xs, y: Array.from(values ?? []) }]
      return node.replaceChildren(chartView({ title: "", x: { label: "x" }, y: { label }, series }).node)
    }
    const { svg, width, height, marginLeft } = axesOf(current, node.clientWidth, tallest)
    Object.assign(canvas.style, { left: `${marginLeft}px`, width: `${width}px`, height: `${height}px` })
    canvas.ariaLabel = `${label}, from ${brief(range[0])} to ${brief(range[1])}`
    if (values) paint(canvas, width, height, { ...current, values })
    const picture = element("div.picture", values ? canvas : element("p.missing", `No ${label} here.`), svg)
    const bar = element("div.bar", colourBar(current, Math.min(360, node.clientWidth - 20, Math.max(240, width))))
    bar.style.paddingLeft = `${Math.min(marginLeft - 14, node.clientWidth - width)}px`
    node.replaceChildren(picture, bar)
  }

  onWidth(node, draw)
  return {
    node,
    show(shown) {
      current = shown
      draw()
    },
  }
}
