// Warns of drops and bubbles that the grid cannot resolve.

import type { Ranks } from "@leray/core"
import type { Cells } from "../cells.ts"

/** Below this diameter, in cells, the columns of a height function no longer close. */
const leastDiameter = 8

/** The diameter of a circle or a sphere. */
export function diameterOf(dimension: number, volume: number): number {
  return dimension === 2 ? 2 * Math.sqrt(volume / Math.PI) : Math.cbrt((6 * volume) / Math.PI)
}

/** The diameter in cells of each connected piece of one fluid, with its mirror images in the sides that it touches. */
function diametersOf({ grid, block, fraction }: Cells, inner: boolean): number[] {
  const axes = grid.axes.slice(0, grid.dimension)
  const [nx, ny, nz] = grid.axes.map(({ cells }) => cells)
  const steps = [1, nx, nx * ny]
  const shares = new Float32Array(nx * ny * nz)
  for (let k = 0, cell = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const start = block.corner + j * block.strides[1] + k * block.strides[2]
      for (let i = 0; i < nx; i++) shares[cell++] = inner ? fraction[start + i] : 1 - fraction[start + i]
    }
  }
  const queue = new Int32Array(shares.length)

  /** Empties the piece that holds a cell. One that spans an axis, or goes on where the arrays end, is no drop. */
  function remove(seed: number): number {
    const ends = axes.map(() => 0)
    let volume = 0
    let count = 0
    function take(cell: number): void {
      if (!(shares[cell] > 0)) return
      volume += shares[cell]
      shares[cell] = 0
      queue[count++] = cell
    }
    take(seed)
    for (let next = 0; next < count; next++) {
      for (let axis = 0; axis < axes.length; axis++) {
        const { cells, total, low } = axes[axis]
        const index = Math.floor(queue[next] / steps[axis]) % cells
        const wraps = low === "cells" && cells === total
        if (index > 0 || wraps) take(queue[next] + (index > 0 ? -1 : cells - 1) * steps[axis])
        if (index < cells - 1 || wraps) take(queue[next] + (index < cells - 1 ? 1 : 1 - cells) * steps[axis])
        if (!wraps) ends[axis] |= Number(index === 0) | (2 * Number(index === cells - 1))
      }
    }
    const goesOn = (end: number, axis: number): boolean =>
      end === 3 || axes[axis][end === 1 ? "low" : "high"] === "cells"
    if (count === shares.length || ends.some((end, axis) => end > 0 && goesOn(end, axis))) return Infinity
    return diameterOf(axes.length, volume * 2 ** ends.filter((end) => end > 0).length)
  }

  const diameters = []
  for (let cell = 0; cell < shares.length; cell++) if (shares[cell] > 0) diameters.push(remove(cell))
  return diameters
}

/** Why the fractions may not stand for the level set. */
export function sizeWarnings(cells: Cells, ranks: Ranks): string[] {
  const volume = cells.locate()
  if (volume === 0 || volume === cells.grid.axes.reduce((product, { total }) => product * total, 1)) {
    const cause = `No cell holds any of the ${volume === 0 ? "inner" : "outer"} fluid: it is absent, or under 1 cell across.`
    return [`${cause} Check that levelSet is negative in the inner fluid only, or refine the grid.`]
  }
  return [true, false].flatMap((inner) => {
    const small = ranks.gather(diametersOf(cells, inner).filter((diameter) => diameter < 0.999 * leastDiameter)).flat()
    if (small.length === 0) return []
    const size = Number(small.reduce((least, it) => Math.min(least, it)).toPrecision(2))
    const fluid = `of the ${inner ? "inner" : "outer"} fluid`
    const subject = small.length === 1 ? `A drop ${fluid}` : `The least of ${small.length} small drops ${fluid}`
    const remedy = `Refine the grid until it is ${leastDiameter} cells across, and better 16 or more.`
    return `${subject} is only ${size} cells across, so its shape and its surface tension are unreliable. ${remedy}`
  })
}
