// The nested grids of a periodic box. An interval is a box with one point along y.
//
// A wavelet is named by its key: the index x + nx y, on the finest grid, of the point at its centre. Those of level j
// sit on the points that grid j adds to grid j − 1, and the parities of that point are its type. Key 0 is the mean.

import { Input } from "@leray/core"

/** One of the nested grids. Along a short axis, the coarse grids all have a single point. */
export interface Level {
  readonly nx: number
  readonly ny: number
  /** Its coordinates, shifted left by this many bits, are those of the finest grid. */
  readonly shift: number
}

/** The nested grids, from the single point of level 0 to the finest. */
export interface Grid {
  readonly nx: number
  readonly ny: number
  /** The lengths of the axes. */
  readonly size: readonly number[]
  readonly levels: readonly Level[]
}

/** Keys are 32-bit integers. */
const mostPoints = 2 ** 30

/** What keeps these cell counts from being those of a wavelet grid, with what would work; or nothing. */
export function unfitCells(cells: readonly number[]): string | undefined {
  if (!cells.every((count) => Number.isInteger(Math.log2(count)))) {
    const [fewer, more] = [Math.floor, Math.ceil].map((round) => cells.map((count) => 2 ** round(Math.log2(count))))
    const nearest = `Take ${Input.show(fewer)} or ${Input.show(more)}.`
    return `needs cell counts that are powers of two, and they are ${Input.show(cells)}. ${nearest}`
  }
  if (cells.reduce((product, count) => product * count) <= mostPoints) return undefined
  return `takes at most 2³⁰ cells, and they are ${Input.show(cells)}. Take fewer.`
}

/** The grids of a box with these cell counts, which are powers of two. */
export function makeGrid(cells: readonly number[], size: readonly number[]): Grid {
  const [nx, ny = 1] = cells
  const finest = Math.log2(Math.max(nx, ny))
  const levels = Array.from({ length: finest + 1 }, (_, j) => {
    const shift = finest - j
    return { nx: Math.max(1, nx >> shift), ny: Math.max(1, ny >> shift), shift }
  })
  return { nx, ny, size: [size[0], size[1] ?? 1], levels }
}

/** The level of the wavelet with this key. */
export function levelOf({ nx, levels }: Grid, key: number): number {
  const bits = (key % nx) | Math.floor(key / nx)
  return bits === 0 ? 0 : levels.length - 1 - (31 - Math.clz32(bits & -bits))
}

/** The key of a point of a level. */
export function keyOf(grid: Grid, { shift }: Level, x: number, y: number): number {
  return (x << shift) + grid.nx * (y << shift)
}
