import type { Fields } from "@leray/core"

/** One quantity over a picture: its value at a position in pixels, with y downward. */
export type Shade = (x: number, y: number) => number

/** The flow in the plane of a picture. Velocities are divided by `topSpeed`, so that units do not matter. */
export interface Slice {
  readonly width: number
  readonly height: number
  /** The largest finite speed, in the user's units. */
  readonly topSpeed: number
  /** Counts the component across the plane too. */
  readonly speed: Shade
  readonly rightward: Shade
  readonly downward: Shade
}

/** Where the plane of a picture cuts z. A 2D flow has no such coordinate. */
export function sliceDepth({ domain }: Fields): number[] {
  return domain.dimension === 3 ? [domain.origin[2] + domain.size[2] / 2] : []
}

/** Samples the velocity on a lattice, once, so that pixels and streamlines cost a bilinear interpolation each. */
export function sampleSlice(fields: Fields, width: number, height: number): Slice {
  const { origin, size } = fields.domain
  const cells = fields.domain.kind === "box" ? fields.domain.cells : [Infinity, Infinity]
  // A sample to a cell, but 3 to 6 pixels apart: the eye needs no more, and coarse cells of high order no fewer.
  const intervals = (axis: number, pixels: number): number => {
    return Math.min(Math.max(cells[axis], Math.ceil(pixels / 6)), Math.ceil(pixels / 3))
  }
  const columns = intervals(0, width)
  const rows = intervals(1, height)
  const count = (columns + 1) * (rows + 1)
  const [speed, rightward, downward] = [0, 1, 2].map(() => new Float64Array(count))
  const point = [0, 0, ...sliceDepth(fields)]
  let topSpeed = 0
  for (let j = 0, k = 0; j <= rows; j++) {
    for (let i = 0; i <= columns; i++, k++) {
      point[0] = origin[0] + size[0] * (i / columns)
      point[1] = origin[1] + size[1] * (1 - j / rows)
      const velocity = fields.velocity.at(point)
      speed[k] = Math.hypot(velocity[0], velocity[1], velocity[2] ?? 0)
      rightward[k] = velocity[0]
      downward[k] = -velocity[1]
      if (Number.isFinite(speed[k])) topSpeed = Math.max(topSpeed, speed[k])
    }
  }

  function shade(samples: Float64Array): Shade {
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
  return { width, height, topSpeed, speed: shade(speed), rightward: shade(rightward), downward: shade(downward) }
}
