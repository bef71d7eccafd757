// Paints a plane on a canvas: a quantity in colour, the streamlines, the interface and the boundary.

import { bisectRight } from "d3-array"
import { interpolateRdBu, interpolateViridis } from "d3-scale-chromatic"
import { zeroLines } from "../src/contour.ts"
import type { Plane } from "../src/page/model.ts"
import { regionOfPixels, regionWithin, type Point, type Region } from "../src/region.ts"
import { extend, type Shade } from "../src/slice.ts"
import { streamlines } from "../src/streamlines.ts"

/** What is painted. */
export interface Painting {
  readonly plane: Plane
  readonly values: Float32Array
  readonly signed: boolean
  /** The values at the two ends of the colour map. */
  readonly range: readonly [number, number]
  readonly streamlines: boolean
}

/** The colour of a share of the range. */
export const colourMap = (signed: boolean): ((share: number) => string) =>
  signed ? (share) => interpolateRdBu(1 - share) : interpolateViridis

const palettes = [false, true].map((signed) => {
  const strip = new OffscreenCanvas(256, 1).getContext("2d")!
  for (let level = 0; level < 256; level++) {
    strip.fillStyle = colourMap(signed)(level / 255)
    strip.fillRect(level, 0, 1, 1)
  }
  return new Uint32Array(strip.getImageData(0, 0, 256, 1).data.buffer)
})

/** For each of so many pixels along an axis, and the one after, its place among the lattice's lines. */
function placesOf(lines: readonly number[], pixels: number, flip: boolean): Float64Array {
  return new Float64Array(pixels + 1).map((_, pixel) => {
    const at = lines[0] + (lines.at(-1)! - lines[0]) * (flip ? 1 - pixel / pixels : pixel / pixels)
    const k = Math.max(0, Math.min(lines.length - 2, bisectRight(lines, at) - 1))
    return Math.min(k + (at - lines[k]) / (lines[k + 1] - lines[k]), lines.length - 1 - 1e-9)
  })
}

/** Gives the function that interpolates values of the lattice bilinearly, at a position in pixels. */
function shader({ xs, ys }: Plane, width: number, height: number): (values: Float32Array) => Shade {
  const [columns, rows] = [placesOf(xs, width, false), placesOf(ys, height, true)]
  function placeAt(places: Float64Array, pixel: number): number {
    const within = Math.max(0, Math.min(places.length - 1.001, pixel))
    const k = Math.floor(within)
    return Math.max(0, places[k] + (within - k) * (places[k + 1] - places[k]))
  }
  return (given) => {
    const values = Float64Array.from(given)
    if (given.includes(NaN))
      extend(
        values,
        Uint8Array.from(given, (value) => Number(!Number.isNaN(value))),
        xs.length,
      )
    return (x, y) => {
      const across = placeAt(columns, x)
      const up = placeAt(rows, y)
      const i = Math.floor(across)
      const j = Math.floor(up)
      const k = j * xs.length + i
      const lower = values[k] + (across - i) * (values[k + 1] - values[k])
      const upper = values[k + xs.length] + (across - i) * (values[k + xs.length + 1] - values[k + xs.length])
      return lower + (up - j) * (upper - lower)
    }
  }
}

function stroke(
  pen: CanvasRenderingContext2D,
  lines: readonly (readonly Point[])[],
  colour: string,
  width: number,
): void {
  pen.beginPath()
  for (const line of lines) line.forEach(([x, y], k) => (k > 0 ? pen.lineTo(x, y) : pen.moveTo(x, y)))
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineCap: "round", lineJoin: "round" }).stroke()
}

/** A chevron that points downstream. The golden ratio keeps those of neighbouring lines out of a row. */
function arrowhead(line: readonly Point[], index: number): Point[] {
  const [[x, y], [nextX, nextY]] = line.slice(Math.floor(line.length * (0.25 + ((index * 0.618) % 1) / 2)))
  const angle = Math.atan2(nextY - y, nextX - x)
  const [left, right] = [2.6, -2.6].map((turn): Point => [
    x + 6 * Math.cos(angle + turn),
    y + 6 * Math.sin(angle + turn),
  ])
  return [left, [x, y], right]
}

/** The lines on which a shade is zero. */
function zerosOf(shade: Shade, width: number, height: number): Region["outline"] {
  const [xs, ys] = [width, height].map((length) => Array.from({ length: Math.ceil(length / 2) + 1 }, (_, k) => 2 * k))
  return zeroLines(
    xs,
    ys,
    ys.map((y) => Float64Array.from(xs, (x) => shade(x, y))),
  )
}

/** The fluid around obstacles. */
function around(distance: Shade, width: number, height: number): Region {
  const fluid = new Uint8Array(width * height).map((_, k) =>
    Number(distance((k % width) + 0.5, Math.floor(k / width) + 0.5) > 0),
  )
  return regionOfPixels(zerosOf(distance, width, height), fluid, width, height)
}

/** Paints a canvas of this size in CSS pixels. */
export function paint(canvas: HTMLCanvasElement, width: number, height: number, painting: Painting): void {
  const { plane, values, signed, range } = painting
  const { xs, ys } = plane
  const [across, up] = [xs, ys].map((lines) => lines.at(-1)! - lines[0])
  const toPixels = ([x, y]: readonly number[]): Point => [
    (width * (x - xs[0])) / across,
    height * (1 - (y - ys[0]) / up),
  ]
  const outline = plane.outline.map((ends) => [toPixels(ends), toPixels(ends.slice(2))])
  const shadeOf = shader(plane, width, height)
  const region = plane.solid ? around(shadeOf(plane.solid), width, height) : regionWithin(outline, width, height)

  const image = new ImageData(width, height)
  const pixels = new Uint32Array(image.data.buffer)
  const shade = shadeOf(values)
  const palette = palettes[Number(signed)]
  for (let j = 0; j < height; j++) {
    for (let i = 0; i < width; i++) {
      const level = Math.round((255 * (shade(i + 0.5, j + 0.5) - range[0])) / (range[1] - range[0]))
      if (region.holds(i, j) && !Number.isNaN(level)) pixels[j * width + i] = palette[Math.max(0, Math.min(255, level))]
    }
  }
  const colours = new OffscreenCanvas(width, height)
  colours.getContext("2d")!.putImageData(image, 0, 0)
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio })
  const pen = canvas.getContext("2d")!
  pen.scale(devicePixelRatio, devicePixelRatio)
  pen.drawImage(colours, 0, 0)

  if (painting.streamlines && plane.velocity.length > 0) {
    const [u, v] = plane.velocity
    const top = u.reduce((most, value, k) => Math.max(most, Math.abs(value) + Math.abs(v[k]) || 0), 0)
    // Below the last bits of a packed velocity, its direction is noise.
    const moves = (k: number): number => Number(Math.abs(u[k]) + Math.abs(v[k]) > 5e-5 * top)
    const rightward = shadeOf(u.map((value, k) => (moves(k) * value * width) / (across * top)))
    const downward = shadeOf(v.map((value, k) => (-moves(k) * value * height) / (up * top)))
    const spacing = Math.max(8, Math.min(18, Math.min(width, height) / 11))
    const lines = top > 0 ? streamlines({ width, height, rightward, downward, clear: region.clear }, spacing) : []
    const heads = lines.filter((line) => line.length > 32).map(arrowhead)
    stroke(pen, lines, signed ? "#1c233070" : "#ffffffa8", 1)
    stroke(pen, heads, signed ? "#1c2330" : "#ffffff", 1.25)
  }
  if (plane.fraction) {
    const rings = zerosOf(shadeOf(plane.fraction.map((share) => share - 0.5)), width, height)
    stroke(pen, rings, "#ffffff", 4)
    stroke(pen, rings, "#d7263d", 2)
  }
  stroke(pen, region.outline, "#1c2330", 1.5)
}
