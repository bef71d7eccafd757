// The fractions at t = 0, from the level set.

import { makeSampler } from "@leray/core"
import type { Cells } from "../cells.ts"
import { negativeShare } from "./integrate.ts"

/** A share of a cell below this is the error of the quadrature. */
const wisp = 1e-12

/** Sets C in every cell. The level set is sampled at the corners, and integrated only where it may change its sign. */
export function setFractions({ grid, block, fluids, fraction }: Cells): void {
  const { dimension, axes } = grid
  const [x, y, z] = axes
  const levelSet = makeSampler("fluids.levelSet", fluids.levelSet)
  const valueAt = (i: number, j: number, k: number): number => {
    const depth = dimension === 3 ? z.origin + (z.first + k) * z.spacing : 0
    return levelSet.at(x.origin + (x.first + i) * x.spacing, y.origin + (y.first + j) * y.spacing, depth, 0)[0]
  }
  const row = x.cells + 1
  const cornersAt = (k: number): Float64Array =>
    new Float64Array(row * (y.cells + 1)).map((_, n) => valueAt(n % row, Math.floor(n / row), k))

  function shareOf(i: number, j: number, k: number, back: Float64Array, front: Float64Array): number {
    const cornerOf = (n: number): number => (n & 4 ? front : back)[i + (n & 1) + row * (j + ((n >> 1) & 1))]
    // The centre finds a drop that lies between the corners.
    let low = valueAt(i + 0.5, j + 0.5, k + 0.5)
    let high = low
    for (let n = 0; n < 2 ** dimension; n++) {
      low = Math.min(low, cornerOf(n))
      high = Math.max(high, cornerOf(n))
    }
    if (low >= high - low) return 0
    if (high < low - high) return 1
    const slopes = [0, 1, 2].slice(0, dimension).map((axis) => {
      return [0, 1, 2, 3, 4, 5, 6, 7].reduce((sum, n) => sum + ((n >> axis) & 1 ? 1 : -1) * cornerOf(n), 0)
    })
    const share = negativeShare((point) => valueAt(i + point[0], j + point[1], k + point[2]), slopes)
    return share < wisp ? 0 : share > 1 - wisp ? 1 : share
  }

  let back = cornersAt(0)
  for (let k = 0; k < z.cells; k++) {
    const front = dimension === 3 ? cornersAt(k + 1) : back
    for (let j = 0; j < y.cells; j++) {
      const start = block.corner + j * block.strides[1] + k * block.strides[2]
      for (let i = 0; i < x.cells; i++) fraction[start + i] = shareOf(i, j, k, back, front)
    }
    back = front
  }
}
