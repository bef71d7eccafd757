// A periodic, staggered grid in the plane, and the stencils that carry values from one place on it to another.

import type { Box } from "leray"

/** The weights of the four nearest values, for the point halfway between the middle two. Both are of fourth order. */
const meanWeights = [-1 / 16, 9 / 16, 9 / 16, -1 / 16]
const slopeWeights = [1 / 24, -27 / 24, 27 / 24, -1 / 24]

/** Along its own axis a component of the velocity lies on the low faces of the cells. All else lies at their centres. */
export type Target = "faces" | "centres"

/** Adds `scale` times a stencil of `values` along an axis to `out`, which lies at `target`. */
export type Stencil = (values: Float64Array, axis: number, target: Target, scale: number, out: Float64Array) => void

/** The grid of a box. An array holds one value for each cell, and x runs fastest. */
export function makeGrid({ cells, size, origin }: Box) {
  const [nx, ny] = cells
  const count = nx * ny
  const spacing = size.map((length, axis) => length / cells[axis])
  const index = (i: number, j: number): number => (((i % nx) + nx) % nx) + nx * (((j % ny) + ny) % ny)

  /** For each axis, the cells that lie −2, −1, 0, 1 and 2 cells away from each cell. */
  const neighbours = [0, 1].map((axis) =>
    [-2, -1, 0, 1, 2].map((away) =>
      Int32Array.from({ length: count }, (_, n) =>
        axis === 0 ? index((n % nx) + away, Math.floor(n / nx)) : index(n % nx, Math.floor(n / nx) + away),
      ),
    ),
  )

  function stencil(weights: readonly number[], power: number): Stencil {
    return (values, axis, target, scale, out) => {
      for (let k = 0; k < weights.length; k++) {
        const from = neighbours[axis][target === "faces" ? k : k + 1]
        const weight = (scale * weights[k]) / spacing[axis] ** power
        for (let n = 0; n < count; n++) out[n] += weight * values[from[n]]
      }
    }
  }

  return {
    cells,
    origin,
    spacing,
    count,
    index,
    addMean: stencil(meanWeights, 0),
    addSlope: stencil(slopeWeights, 1),
    /** The largest factor by which a slope multiplies a wave, times the spacing. */
    steepest: slopeWeights.reduce((sum, weight) => sum + Math.abs(weight), 0),
    /** One component of a field. */
    part: (field: Float64Array, c: number): Float64Array => field.subarray(c * count, (c + 1) * count),
  }
}

/** What `makeGrid` gives. */
export type Grid = ReturnType<typeof makeGrid>
