// Algorithm 2 of Fröhlich and Schneider 1997: values from wavelet coefficients, with no scaling coefficients.
//
//     u₀ = the mean,    u_j(i) = Σ u_{j−1}(k) S(i − 2k) + Σ d(k) ψ(i − k).    (2.25)
//
// The points of each level are found from the top down, and their values from the bottom up. In 2D both sums are
// products, so each is done along x and then along y.

import type { Filters, Window } from "../basis/filters.ts"
import type { ActiveSet } from "./active-set.ts"
import { Region, withRoom } from "./region.ts"

/** Rebuilds functions on an active set. */
export interface Rebuilding {
  /** By level: the points at which u_j is found. */
  readonly points: readonly Region[]
  /** By level: u_j at those points, after `rebuild`. */
  readonly values: readonly Float64Array[]
  /** Finds the points of the levels up to `top`. `want` adds those that the caller will read on each. */
  plan(top: number, want: (level: number, points: Region) => void): void
  rebuild(coefficients: Float64Array): void
}

/** The first and the last coarse point from which S reaches a fine point. An even point needs only itself. */
const firstSource = ({ from, length }: Window, i: number): number => (i & 1 ? (i - from - length + 2) >> 1 : i >> 1)
const lastSource = ({ from }: Window, i: number): number => (i & 1 ? (i - from) >> 1 : i >> 1)

/** Prepares the rebuilding. Its storage grows with the set and the wanted points. */
export function makeRebuilding(set: ActiveSet, filters: Filters): Rebuilding {
  const { levels } = set.grid
  const regions = (): Region[] => levels.map((level) => new Region(level))
  const [points, coarseRows, detailRows] = [regions(), regions(), regions()]
  const halved = levels.map(({ nx, ny }) => new Region({ nx: Math.max(1, nx / 2), ny }))
  const values = levels.map(() => new Float64Array())
  let rowValues = new Float64Array()
  let finest = 0

  function planLevel(j: number): void {
    const [alongX, alongY] = [filters.synthesis(levels[j].nx), filters.synthesis(levels[j].ny)]
    halved[j].clear()
    points[j].forEachRun((x, y, count) => {
      // The outermost odd points reach furthest, and the even ones lie within their reach.
      const first = firstSource(alongX, count > 1 ? x | 1 : x)
      const last = lastSource(alongX, count > 1 ? (x + count - 2) | 1 : x)
      halved[j].add(first, y, last - first + 1)
    })
    halved[j].seal().forEachRun((x, y, count) => {
      for (let row = firstSource(alongY, y); row <= lastSource(alongY, y); row++) points[j - 1].add(x, row, count)
    })
  }

  function planRows(j: number): void {
    const alongX = filters.synthesis(levels[j].nx)
    const rows = coarseRows[j].clear()
    points[j - 1].forEachRun((x, y, count) => rows.add(2 * x + alongX.from, 2 * y, 2 * count + alongX.length - 2))
    detailRows[j].clear().addWidened(set.levels[j], alongX).seal()
    rowValues = withRoom(rowValues, Math.max(rows.seal().size, detailRows[j].size))
  }

  function plan(top: number, want: (level: number, points: Region) => void): void {
    finest = top
    for (const region of points) region.clear()
    points[0].add(0, 0, 1)
    for (let j = top; j >= 0; j--) {
      want(j, points[j])
      values[j] = withRoom(values[j], points[j].seal().size)
      if (j > 0) planLevel(j)
    }
    for (let j = 1; j <= top; j++) if (levels[j].ny > 1) planRows(j)
  }

  /** Adds one of the two sums to level j. `spread` does it along x, and the taps for a row's parity along y. */
  function addSum(
    j: number,
    rows: Region,
    alongY: readonly Float64Array[],
    spread: (into: Region, sums: Float64Array) => void,
  ): void {
    if (levels[j].ny === 1) return spread(points[j], values[j])
    spread(rows, rowValues.fill(0, 0, rows.size))
    const { from } = filters.synthesis(levels[j].ny)
    rows.forEachRun((x, y, length, place) => {
      const taps = alongY[y & 1]
      for (let row = 0; row < taps.length; row++) {
        points[j].factor = taps[row]
        if (taps[row] !== 0) points[j].scatter(values[j], x, y + from + row, rowValues, place, length)
      }
    })
  }

  function rebuild(coefficients: Float64Array): void {
    values[0][0] = coefficients[0]
    for (let j = 1; j <= finest; j++) {
      const { from, length, cardinal, basis } = filters.synthesis(levels[j].nx)
      const alongY = filters.synthesis(levels[j].ny)
      const [coarse, first] = [values[j - 1], set.firsts[j]]
      values[j].fill(0, 0, points[j].size)
      addSum(j, coarseRows[j], [alongY.cardinal], (into, sums) => {
        points[j - 1].forEachPoint((x, y, at) => {
          into.factor = coarse[at]
          into.scatter(sums, 2 * x + from, 2 * y, cardinal, 0, length)
        })
      })
      addSum(j, detailRows[j], alongY.basis, (into, sums) => {
        set.levels[j].forEachPoint((x, y, at) => {
          into.factor = coefficients[first + at]
          into.scatter(sums, x + from, y, basis[x & 1], 0, length)
        })
      })
    }
  }

  return { points, values, plan, rebuild }
}
