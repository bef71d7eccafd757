import * as Plot from "@observablehq/plot"
import { ticks as evenTicks } from "d3-array"
import { brief } from "../src/numbers.ts"
import type { Chart, Series } from "../src/page/model.ts"
import { element, onWidth } from "./dom.ts"

/** Okabe and Ito's colours, which the colour-blind can tell apart. */
const colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999933"]
const guideColour = "#7b8494"

/** What all plots share. */
export const plotStyle = { fontSize: "12px", fontFamily: "inherit", overflow: "visible" }

/** The text of a tick. */
export const tickText = (value: number): string => brief(value, 10)

/** About so many round numbers within a range. */
export const niceTicks = ([low, high]: readonly number[], count: number): number[] =>
  evenTicks(low, high, Math.max(2, count))

/** An axis for values, with few enough ticks for its length in pixels. */
function scaleOf({ label, log }: Chart["x"], values: readonly number[], room: number) {
  const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b), values[0] ?? 1))
  const shared = { label, labelAnchor: "center", labelArrow: "none", grid: true, tickFormat: tickText } as const
  if (!log) {
    // What varies only by round-off is shown as constant.
    const pad = high - low > 1e-7 * Math.abs(high) ? 0 : Math.abs(high) / 10 || 1
    const domain = [low - pad, high + pad]
    return { ...shared, domain, ticks: niceTicks(domain, room) }
  }
  const domain = [low / 1.25, high * 1.25]
  const [first, last] = domain.map(Math.log10)
  const decades = Array.from({ length: Math.ceil(last) - Math.floor(first) + 1 }, (_, k) => Math.floor(first) + k)
  const within = (digits: number[]): number[] =>
    decades
      .flatMap((power) => digits.map((it) => Number(`${it}e${power}`)))
      .filter((it) => it >= domain[0] && it <= domain[1])
  const ticks =
    [[1], [1, 2, 5], [1, 1.5, 2, 3, 4, 5, 7]].map(within).find((it) => it.length >= 3) ?? niceTicks(domain, room)
  const stride = Math.ceil(ticks.length / Math.max(2, room + 1))
  return { ...shared, type: "log" as const, domain, ticks: ticks.filter((_, k) => k % stride === 0) }
}

function plotOf(chart: Chart, colourOf: (series: Series) => string, width: number): Element {
  const isShown = (value: number | null, log = false): boolean => Number.isFinite(value) && (!log || value! > 0)
  const pointsOf = ({ x, y }: Series): number[][] =>
    x.map((value, k) => (isShown(value, chart.x.log) && isShown(y[k], chart.y.log) ? [value, y[k]] : [NaN, NaN]))
  const points = chart.series.flatMap(pointsOf).filter(([x]) => !Number.isNaN(x))
  const marks = chart.series.flatMap((series) => {
    const { style = series.x.length > 1 ? "line" : "dots" } = series
    const stroke = colourOf(series)
    const dashes = style === "guide" ? { strokeDasharray: "4 4", strokeWidth: 1 } : { strokeWidth: 1.75 }
    const line = style === "dots" ? [] : [Plot.line(pointsOf(series), { stroke, ...dashes })]
    const dots = style === "dots" || style === "both" ? [Plot.dot(pointsOf(series), { fill: stroke, r: 3 })] : []
    return [...line, ...dots]
  })
  const along = (axis: number): number[] => (chart.square ? points.flat() : points.map((point) => point[axis]))
  const y = { ...scaleOf(chart.y, along(1), 5), inset: 8 }
  const marginLeft = 34 + 7 * Math.max(...y.ticks.map((it) => tickText(it).length))
  const margins = { marginLeft, marginRight: 16, marginTop: 10, marginBottom: 42 }
  const side = Math.min(width - marginLeft - 16, 340)
  const size = chart.square
    ? { width: side + marginLeft + 16, height: side + 52 }
    : { width, height: Math.min(300, 0.5 * width + 70) }
  const x = { ...scaleOf(chart.x, along(0), (size.width - marginLeft) / 85), inset: 8 }
  const frame = Plot.frame({ stroke: "#c5cbd6" })
  return Plot.plot({ ...size, ...margins, x, y, marks: [frame, ...marks], style: plotStyle, ariaLabel: chart.title })
}

/** A chart with its title and legend, as wide as its place. `update` gives it new data. */
export function chartView(first: Chart): { readonly node: HTMLElement; update(chart: Chart): void } {
  let chart = first
  const colourOf = (series: Series): string => {
    const measured = chart.series.filter(({ style }) => style !== "guide")
    return series.style === "guide" ? guideColour : colours[measured.indexOf(series) % colours.length]
  }
  const keys = chart.series
    .filter(({ style }) => style !== "dots")
    .map((series) => {
      const swatch = element("i")
      swatch.style.borderTop = `2px ${series.style === "guide" ? "dashed" : "solid"} ${colourOf(series)}`
      return element("span", swatch, series.name)
    })
  const canvas = element("div.plot")
  const draw = (): void => canvas.replaceChildren(plotOf(chart, colourOf, canvas.clientWidth))
  onWidth(canvas, draw)
  const legend = chart.series.length > 1 && element("div.legend", ...keys)
  const node = element(
    "figure",
    element("h3", chart.title),
    canvas,
    legend,
    chart.caption && element("figcaption", chart.caption),
  )
  function update(next: Chart): void {
    chart = next
    if (canvas.clientWidth > 0) draw()
  }
  return { node, update }
}
