import { contains, type SampledFields } from "@leray/core"
import { aroundObstacles } from "./obstacles.ts"
import { planeOf, regionOf, type Region } from "./region.ts"

/** One quantity over a picture: its value at a position in pixels, with y downward. */
export type Shade = (x: number, y: number) => number

/** The flow in the plane of a picture. Velocities are divided by `topSpeed`, so that units do not matter. */
export interface Slice extends Region {
  readonly width: number
  readonly height: number
  /** The largest finite speed, in the user's units. */
  readonly topSpeed: number
  /** Counts the component across the plane too. */
  readonly speed: Shade
  readonly rightward: Shade
  readonly downward: Shade
}

/** Continues samples in straight lines to the points just outside the fluid, so that values hold up to a wall. */
export function extend(samples: Float64Array, inside: Uint8Array, stride: number): void {
  const isInside = (i: number, j: number): boolean => i >= 0 && i < stride && inside[j * stride + i] === 1
  for (let k = inside.indexOf(0); k >= 0; k = inside.indexOf(0, k + 1)) {
    const i = k % stride
    const j = Math.floor(k / stride)
    let sum = 0
    let count = 0
    for (let direction = 0; direction < 9; direction++) {
      const di = (direction % 3) - 1
      const dj = Math.floor(direction / 3) - 1
      if (!isInside(i + di, j + dj)) continue
      const step = dj * stride + di
      sum += isInside(i + 2 * di, j + 2 * dj) ? 2 * samples[k + step] - samples[k + 2 * step] : samples[k + step]
      count++
    }
    samples[k] = sum / (count || 1)
  }
}

/** Samples the velocity on a lattice, once, so that pixels and streamlines cost a bilinear interpolation each. */
export function sampleSlice(
  fields: SampledFields,
  width: number,
  height: number,
  plane = planeOf(fields.domain),
): Slice {
  const { domain } = fields
  const { origin, size } = domain
  const cells = domain.kind === "box" && !domain.stretch ? domain.cells : size.map(() => Infinity)
  // A sample to a cell, but 3 to 6 pixels apart: the eye needs no more, and coarse cells of high order no fewer.
  const intervals = (axis: number, pixels: number): number => {
    return Math.min(Math.max(cells[axis], Math.ceil(pixels / 6)), Math.ceil(pixels / 3))
  }
  const columns = intervals(plane.across, width)
  const rows = intervals(plane.up, height)
  const count = (columns + 1) * (rows + 1)
  const [speed, rightward, downward] = [0, 1, 2].map(() => new Float64Array(count))
  const inside = new Uint8Array(count)
  const point = size.map(() => plane.cut?.at ?? 0)
  // Directions are those in the picture, which may not be to scale.
  const squeeze = (height / size[plane.up]) * (size[plane.across] / width)
  let topSpeed = 0
  for (let j = 0, k = 0; j <= rows; j++) {
    for (let i = 0; i <= columns; i++, k++) {
      point[plane.across] = origin[plane.across] + size[plane.across] * (i / columns)
      point[plane.up] = origin[plane.up] + size[plane.up] * (1 - j / rows)
      if (domain.kind === "mesh" && !contains(domain, point)) continue
      inside[k] = 1
      const velocity = fields.velocity.at(point)
      speed[k] = Math.hypot(velocity[0], velocity[1], velocity[2] ?? 0)
      rightward[k] = velocity[plane.across]
      downward[k] = -velocity[plane.up] * squeeze
      if (Number.isFinite(speed[k])) topSpeed = Math.max(topSpeed, speed[k])
    }
  }

  function shade(samples: Float64Array): Shade {
    extend(samples, inside, columns + 1)
    const values = samples.map((value) => value / (topSpeed || 1))
    return (x, y) => {
      const across = (x / width) * columns
      const down = (y / height) * rows
      const i = Math.max(0, Math.min(columns - 1, Math.floor(across)))
      const j = Math.max(0, Math.min(rows - 1, Math.floor(down)))
      const above = j * (columns + 1) + i
      const below = above + columns + 1
      const upper = values[above] + (across - i) * (values[above + 1] - values[above])
      const lower = values[below] + (across - i) * (values[below + 1] - values[below])
      return upper + (down - j) * (lower - upper)
    }
  }
  const shades = { speed: shade(speed), rightward: shade(rightward), downward: shade(downward) }
  const region = fields.solid ? aroundObstacles(fields.solid, plane, width, height) : regionOf(domain, width, height)
  return { width, height, topSpeed, ...shades, ...region }
}
