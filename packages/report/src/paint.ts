import { interpolateViridis } from "d3-scale-chromatic"
import { encodePng } from "./png.ts"
import type { Point, Region } from "./region.ts"
import type { Shade, Slice } from "./slice.ts"
import { stepShare, streamlines } from "./streamlines.ts"
import { ink, tag, type Frame } from "./svg.ts"

const levels = 254

/** The colour map, and after it the grey of a value that is not finite and the white of what is not fluid. */
const colours = [
  ...Array.from({ length: levels }, (_, i) => interpolateViridis(i / (levels - 1))),
  "#c8ccd2",
  "#ffffff",
]
const palette = Buffer.from(colours.join("").replaceAll("#", ""), "hex")

/** Fills a frame with the colours of values from 0 to 1. */
export function paintShade(frame: Frame, shade: Shade, region?: Region): string {
  const { width, height } = frame
  const data = new Uint8Array(width * height)
  for (let j = 0; j < height; j++) {
    for (let i = 0; i < width; i++) {
      const value = shade(i + 0.5, j + 0.5)
      const level = Number.isFinite(value) ? Math.round(Math.max(0, Math.min(1, value)) * (levels - 1)) : levels
      data[j * width + i] = !region || region.holds(i, j) ? level : levels + 1
    }
  }
  const href = `data:image/png;base64,${encodePng({ width, height, data, palette }, 1).toString("base64")}`
  return tag("image", { ...frame, href, "image-rendering": "optimizeSpeed" })
}

const through = (points: readonly Point[]): string => `M${points.map(([x, y]) => `${x.toFixed(2)} ${y.toFixed(2)}`)}`

/** Draws the boundary of the fluid. The line covers the steps of the pixels beneath it. */
export function paintOutline(frame: Frame, { outline }: Region): string {
  if (outline.length === 0) return ""
  const pen = { fill: "none", stroke: ink.strong, "stroke-width": 2, "stroke-linecap": "round" }
  return tag("path", { transform: `translate(${frame.x} ${frame.y})`, d: outline.map(through).join(""), ...pen })
}

/** Arrowheads along a line, about 20 spacings apart. `phase`, from 0 to 1, keeps those of neighbours out of a row. */
function arrowheads(line: readonly Point[], size: number, phase: number): Point[][] {
  const spacings = line.length * stepShare
  const count = spacings < 4 ? 0 : Math.ceil(spacings / 20)
  return Array.from({ length: count }, (_, n) => {
    const at = Math.floor(((n + 0.25 + phase / 2) / count) * (line.length - 2))
    const [x, y] = line[at]
    const angle = Math.atan2(line[at + 1][1] - y, line[at + 1][0] - x)
    return [0, 2.5, -2.5].map((turn): Point => [x + size * Math.cos(angle + turn), y + size * Math.sin(angle + turn)])
  })
}

/** Draws streamlines with arrowheads: white over slow fluid, and dark over the light end of the colour map. */
export function paintStreamlines(frame: Frame, slice: Slice): string {
  const spacing = Math.max(8, Math.min(22, Math.min(frame.width, frame.height) / 9))
  const onLight = ([x, y]: Point): number => Number(slice.speed(x, y) > 0.72)
  const inFrame = ([x, y]: Point): boolean =>
    Math.min(x, y, frame.width - x, frame.height - y) >= 0 && slice.holds(x, y)
  const pens = [
    { colour: "#ffffff", opacity: 0.72, lines: "", heads: "" },
    { colour: "#12332b", opacity: 0.62, lines: "", heads: "" },
  ]
  streamlines(slice, spacing).forEach((line, index) => {
    let start = 0
    for (let end = 1; end < line.length; end++) {
      if (end < line.length - 1 && onLight(line[end]) === onLight(line[start])) continue
      pens[onLight(line[start])].lines += through(line.slice(start, end + 1))
      start = end
    }
    const heads = arrowheads(line, 2.5 + spacing / 7, (index * 0.618) % 1)
    for (const head of heads.filter((corners) => corners.every(inFrame)))
      pens[onLight(head[0])].heads += `${through(head)}Z`
  })
  const paths = pens.flatMap(({ colour, opacity, lines, heads }) => [
    tag("path", { d: lines, fill: "none", stroke: colour, "stroke-opacity": opacity, "stroke-width": 1.25 }),
    tag("path", { d: heads, fill: colour, "fill-opacity": 0.92 }),
  ])
  return tag("g", { transform: `translate(${frame.x} ${frame.y})`, "stroke-linejoin": "bevel" }, paths.join(""))
}
