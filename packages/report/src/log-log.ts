// Errors over a step or a spacing, on logarithmic axes.

import { withMinus } from "./numbers.ts"
import { axisBelow, axisBeside, escapeText, ink, roomBelow, tag, text, type, type Frame } from "./svg.ts"
import type { Ticks } from "./ticks.ts"

/** One line of a plot. Points that are not positive are left out. */
export interface Curve {
  readonly label: string
  /** Curves with the same number share their colour and their marker. */
  readonly family: number
  readonly points: readonly (readonly [x: number, y: number])[]
  /** Whether it is drawn dashed and hollow, as background to the others. */
  readonly faint?: boolean | undefined
  /** The slope of a reference triangle between its smallest two x. */
  readonly slope?: number | undefined
}

/** What a log–log plot shows. */
export interface LogLogPlot {
  readonly title: string
  readonly caption: string
  readonly xName: string
  readonly yName: string
  readonly curves: readonly Curve[]
}

/** Okabe and Ito's blue, vermilion and green, which stay apart in colour blindness. */
const colours = ["#0072b2", "#d55e00", "#009e73"]
const margin = 36
const plot: Frame = { x: 150, y: 124, width: 820, height: 600 }
const legendRow = 32

interface Scale {
  readonly ticks: Ticks
  share(value: number): number
}

/** A logarithmic axis round some values. Over a short range it is also marked between the powers of ten. */
function logScale(values: readonly number[], padding: number): Scale {
  const logs = values.length > 0 ? values.map(Math.log10) : [0]
  const room = Math.max(0.1, padding * (Math.max(...logs) - Math.min(...logs)))
  const middle = (Math.max(...logs) + Math.min(...logs)) / 2
  const low = Math.min(Math.min(...logs) - room, middle - 0.4)
  const high = 2 * middle - low
  const share = (value: number): number => (Math.log10(value) - low) / (high - low)
  const stride = Math.ceil((high - low) / 10)
  const powers = Array.from({ length: Math.ceil(high) - Math.floor(low) + 1 }, (_, k) => Math.floor(low) + k)
  const marks = powers
    .filter((power) => power % stride === 0)
    .flatMap((power) =>
      (high - low < 2.5 ? [1, 2, 5] : [1]).map((digit) => {
        const exponent = tag("tspan", { dy: -8, "font-size": 14 }, withMinus(String(power)))
        return { share: share(digit * 10 ** power), label: `${digit > 1 ? `${digit}×` : ""}10${exponent}` }
      }),
    )
  return { share, ticks: { power: 0, marks: marks.filter((mark) => mark.share >= 0 && mark.share <= 1) } }
}

/** A line through pixels, with a marker at those of `marked`. */
function stroke({ family, faint }: Curve, pixels: readonly (readonly number[])[], marked = pixels): string {
  const colour = colours[family % colours.length]
  const pen = { stroke: colour, "stroke-width": faint ? 1.5 : 2.5 }
  const dashes = faint ? { "stroke-dasharray": "6 6" } : {}
  const paint = { ...pen, fill: faint ? "#ffffff" : colour }
  const markers = marked.map(([x, y]) =>
    family % 2 === 0
      ? tag("circle", { cx: x, cy: y, r: 5.5, ...paint })
      : tag("rect", { x: x - 5, y: y - 5, width: 10, height: 10, ...paint }),
  )
  return tag("polyline", { points: pixels.join(" "), fill: "none", ...pen, ...dashes }) + markers.join("")
}

/** A curve's points, from the smallest x. */
const ascending = ({ points }: Curve) => points.toSorted((a, b) => a[0] - b[0])

/** The corners of the triangle beside a curve's finest stretch. The right angle is the second. */
function triangleOf(curve: Curve, above: boolean): (readonly [number, number])[] {
  const [[x0, y0], [x1, y1]] = ascending(curve)
  const slope = curve.slope!
  const [left, right] = [0.3, 0.8].map((share) => x0 * (x1 / x0) ** share)
  const touching = [y0 * (left / x0) ** slope, y1 * (left / x1) ** slope]
  const low = above ? 1.25 * Math.max(...touching) : 0.8 * Math.min(...touching)
  const high = low * (right / left) ** slope
  return [[left, low], above ? [left, high] : [right, low], [right, high]]
}

/** The reference triangles. They hang under their curves, but the highest of several stands on top. */
function trianglesOf(curves: readonly Curve[]) {
  const sloped = curves.filter(({ slope, points }) => slope !== undefined && points.length > 1)
  return sloped
    .toSorted((a, b) => ascending(b)[0][1] - ascending(a)[0][1])
    .map((curve, rank) => {
      const above = rank === 0 && sloped.length > 1
      return { curve, above, corners: triangleOf(curve, above) }
    })
}

/** The plot, as an SVG that refers to no other file. */
export function logLogFigure({ title, caption, xName, yName, curves: given }: LogLogPlot): string {
  const isDrawn = (point: readonly number[]): boolean => point.every((value) => value > 0 && value < Infinity)
  const curves = given.map((curve) => ({ ...curve, points: curve.points.filter(isDrawn) }))
  const references = trianglesOf(curves)
  const all = [...curves.flatMap(({ points }) => points), ...references.flatMap(({ corners }) => corners)]
  const [xs, ys] = [0, 1].map((axis) => all.map((point) => point[axis]))
  const across = logScale(xs, 0.08)
  const up = logScale(ys, 0.06)
  const pixel = ([x, y]: readonly number[]): number[] => [
    plot.x + across.share(x) * plot.width,
    plot.y + (1 - up.share(y)) * plot.height,
  ]

  const grid = [
    ...across.ticks.marks.map(({ share }) => `M${plot.x + share * plot.width} ${plot.y}v${plot.height}`),
    ...up.ticks.marks.map(({ share }) => `M${plot.x} ${plot.y + (1 - share) * plot.height}h${plot.width}`),
  ]
  const triangles = references.map(({ curve, above, corners }) => {
    const fill = colours[curve.family % colours.length]
    const [x, y] = pixel(corners[1])
    const style = { fill, "font-size": 17 }
    const label = text(above ? x : x + 8, above ? y - 8 : y, "start", `slope ${curve.slope}`, style)
    return tag("polygon", { points: corners.map(pixel).join(" "), fill, "fill-opacity": 0.1, stroke: fill }) + label
  })
  const legendTop = plot.y + plot.height + roomBelow + 40
  const legend = curves.map((curve, row) => {
    const y = legendTop + row * legendRow
    const ends = [0, 56].map((offset) => [plot.x + offset, y])
    return stroke(curve, ends, [[plot.x + 28, y]]) + text(plot.x + 72, y + 7, "start", escapeText(curve.label))
  })

  const heading = title.length > 60 ? `${title.slice(0, 59)}…` : title
  const textWidth = Math.max(16 * heading.length, (type.advance - 2) * caption.length)
  const page = {
    width: plot.x + Math.max(plot.width, textWidth) + 2 * margin,
    height: legendTop + (curves.length - 1) * legendRow + margin,
  }
  const content = [
    tag("rect", { ...page, fill: "#ffffff" }),
    text(plot.x, 62, "start", escapeText(heading), { "font-size": 30, "font-weight": 600, fill: ink.strong }),
    text(plot.x, 96, "start", escapeText(caption)),
    tag("path", { d: grid.join(""), stroke: "#e3e7ec" }),
    tag("rect", { ...plot, fill: "none", stroke: ink.soft, "stroke-width": 1.25 }),
    ...triangles,
    ...curves.toReversed().map((curve) => stroke(curve, curve.points.map(pixel))),
    axisBelow(plot, escapeText(xName), across.ticks),
    axisBeside(plot, "left", escapeText(yName), up.ticks),
    ...legend,
  ]
  const style = { "font-family": "Inter, sans-serif", "font-size": type.size, fill: ink.soft }
  return tag("svg", { xmlns: "http://www.w3.org/2000/svg", ...page, ...style }, content.join("\n"))
}
