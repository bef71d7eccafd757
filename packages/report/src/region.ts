// Which part of a picture the fluid fills.

import type { Domain } from "@leray/core"

/** A position in pixels. */
export type Point = readonly [x: number, y: number]

/** The plane of a picture: the axes that run rightward and upward and, in 3D, where it cuts the third. */
export interface Plane {
  readonly across: number
  readonly up: number
  /** Of the bounding box, along those two axes. */
  readonly origin: readonly number[]
  readonly size: readonly number[]
  readonly cut?: { readonly axis: number; readonly at: number } | undefined
}

/** The fluid in a picture. */
export interface Region {
  /** The boundary, as segments. A box, which fills the picture, has only that of its obstacles. */
  readonly outline: readonly (readonly Point[])[]
  /** Whether a pixel is fluid. */
  holds(x: number, y: number): boolean
  /** Whether it is fluid, and so far from the outline that no step of a streamline can jump a thin wall. */
  clear(x: number, y: number): boolean
}

/** A box is cut halfway along z. A mesh is cut across its thinnest axis, so that a pipe is seen along its length. */
export function planeOf({ kind, dimension, origin, size }: Domain): Plane {
  if (dimension < 3) return { across: 0, up: 1, origin, size }
  const axis = kind === "box" ? 2 : size.findLastIndex((length) => length < 1.1 * Math.min(...size))
  const [first, second] = [0, 1, 2].filter((other) => other !== axis)
  const [across, up] = axis < 2 && size[second] > size[first] ? [second, first] : [first, second]
  const cut = { axis, at: origin[axis] + size[axis] / 2 }
  return { across, up, cut, origin: [origin[across], origin[up]], size: [size[across], size[up]] }
}

/** Sets to 1 the pixels that have an odd number of segments to their left. */
function fill(outline: Region["outline"], width: number, height: number): Uint8Array {
  const pixels = new Uint8Array(width * height)
  // Slightly off the pixels' centres, where the vertices of a symmetric mesh would lie.
  const middle = 0.500123
  for (const [[x0, y0], [x1, y1]] of outline) {
    const last = Math.min(height, Math.max(y0, y1) - middle)
    for (let j = Math.max(0, Math.ceil(Math.min(y0, y1) - middle)); j < last; j++) {
      const i = Math.max(0, Math.round(x0 + ((j + middle - y0) / (y1 - y0)) * (x1 - x0)))
      if (i < width) pixels[j * width + i] ^= 1
    }
  }
  for (let k = 0; k < pixels.length; k++) if (k % width > 0) pixels[k] ^= pixels[k - 1]
  return pixels
}

/** The fluid in a picture of the domain's bounding box. */
export function regionOf(domain: Domain, width: number, height: number): Region {
  if (domain.kind === "box") return regionWithin([], width, height)
  const { origin, size } = domain
  const { across, up, cut } = planeOf(domain)
  // Vertices often lie in the very plane, up to round-off. A plane just beside it has each clearly on one side.
  const segments = domain.outline(cut?.axis, cut && cut.at + 1e-7 * size[cut.axis])
  const toPixels = (point: readonly number[]): Point => [
    (width * (point[across] - origin[across])) / size[across],
    height * (1 - (point[up] - origin[up]) / size[up]),
  ]
  return regionWithin(
    segments.map((segment) => segment.map(toPixels)),
    width,
    height,
  )
}

/** The pixels inside an outline. Without one, all are. */
export function regionWithin(outline: Region["outline"], width: number, height: number): Region {
  if (outline.length === 0) return { outline, holds: () => true, clear: () => true }
  return regionOfPixels(outline, fill(outline, width, height), width, height)
}

/** The region of the pixels that have a 1 in `fluid`. */
export function regionOfPixels(outline: Region["outline"], fluid: Uint8Array, width: number, height: number): Region {
  const within = (value: number, count: number): number => Math.max(0, Math.min(count - 1, Math.floor(value)))
  const pixelAt = (x: number, y: number): number => within(y, height) * width + within(x, width)
  const clear = fluid.slice()
  for (const [[x0, y0], [x1, y1]] of outline) {
    const steps = Math.ceil(Math.hypot(x1 - x0, y1 - y0)) + 1
    for (let k = 0; k <= steps; k++) {
      for (let near = 0; near < 9; near++) {
        const x = x0 + (k / steps) * (x1 - x0) + (near % 3) - 1
        clear[pixelAt(x, y0 + (k / steps) * (y1 - y0) + Math.floor(near / 3) - 1)] = 0
      }
    }
  }
  return { outline, holds: (x, y) => fluid[pixelAt(x, y)] === 1, clear: (x, y) => clear[pixelAt(x, y)] === 1 }
}
