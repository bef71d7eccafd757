// Algorithm 3 of Fröhlich and Schneider 1997: the wavelet coefficients of u from the values of f = L u, with no system
// to solve. From the finest level down, on the points that the active wavelets need:
//
//     d(k) = Σ f_j(i) D(i − k),    (3.21)
//     f_{j−1}(i) = f_j(2i) − Σ d(k) μ(2i − k).    (3.22)
//
// For L = 1 it is their Algorithm 1, the interpolatory transform.

import type { HelmholtzWeights } from "@leray/core"
import { windowOf, type Filters } from "../basis/filters.ts"
import { memo } from "../basis/fourier.ts"
import type { ActiveSet } from "./active-set.ts"
import { crowdedLevel, isCrowded } from "./crowded.ts"
import { Region, withRoom } from "./region.ts"

/** Decomposes right sides on an active set. */
export interface Decomposition {
  /** By level: the points that its own wavelets read. */
  readonly windows: readonly Region[]
  /** Finds the points Λ_x of the set as it is now. They lie on the grid of its top level. */
  plan(): Region
  /** From the values at those points, which are kept. Without mass, the mean of the solution is zero. */
  decompose(operator: HelmholtzWeights, right: Float64Array, coefficients: Float64Array): void
}

/** Prepares the decomposition. Its storage grows with the set. */
export function makeDecomposition(set: ActiveSet, filters: Filters): Decomposition {
  const regions = (): Region[] => set.grid.levels.map((level) => new Region(level))
  const [rows, windows, points] = [regions(), regions(), regions()]
  const remainders = points.map(() => new Float64Array())
  const crowded = memo((j) => crowdedLevel(set.grid.levels[j]))

  function plan(): Region {
    points[0].clear().add(0, 0, 1)
    points[0].seal()
    for (let j = 1; j <= set.top; j++) {
      const own = points[j].clear()
      rows[j].clear().addWidened(set.levels[j], windowOf(own.nx, filters.widths.analysis)).seal()
      windows[j].clear().addHeightened(rows[j], windowOf(own.ny, filters.widths.analysis)).seal()
      windows[j].forEachRun((x, y, length) => own.add(x, y, length))
      points[j - 1].forEachPoint((x, y) => own.add(2 * x, 2 * y, 1))
      own.seal()
      remainders[j - 1] = withRoom(remainders[j - 1], points[j - 1].size)
    }
    return points[set.top]
  }

  function descend(j: number, weights: HelmholtzWeights, fine: Float64Array, coefficients: Float64Array): void {
    const [own, coarser, coarse] = [points[j], points[j - 1], remainders[j - 1]]
    coarser.forEachPoint((x, y, place) => {
      coarse[place] = fine[own.placeOf(2 * x, 2 * y)]
    })
    if (set.levels[j].size === 0) return
    const types = filters.vaguelettes(j, weights)
    const taps = types.find((type) => type)!.analysis.taps.length
    if (isCrowded(set.grid.levels[j], set.levels[j].size, own.size, taps)) {
      return crowded(j)(types, weights, {
        fine: { region: own, values: fine, first: 0 },
        active: { region: set.levels[j], values: coefficients, first: set.firsts[j] },
        coarse: { region: coarser, values: coarse, first: 0 },
      })
    }
    set.levels[j].forEachPoint((x, y, place) => {
      const { analysis: d, operator: mu } = types[(x & 1) + 2 * (y & 1)]!
      own.factor = 0
      for (let row = 0; row < d.y.length; row++) {
        own.gather(fine, x + d.x.from, y + d.y.from + row, d.taps, row * d.x.length, d.x.length)
      }
      coefficients[set.firsts[j] + place] = own.factor
      coarser.factor = -own.factor
      const left = (x >> 1) + mu.x.from
      const bottom = (y >> 1) + mu.y.from
      for (let row = 0; row < mu.y.length; row++) {
        coarser.scatter(coarse, left, bottom + row, mu.taps, row * mu.x.length, mu.x.length)
      }
    })
  }

  function decompose(operator: HelmholtzWeights, right: Float64Array, coefficients: Float64Array): void {
    const remainder = (j: number): Float64Array => (j === set.top ? right : remainders[j])
    for (let j = set.top; j > 0; j--) descend(j, operator, remainder(j), coefficients)
    coefficients[0] = operator.mass === 0 ? 0 : remainder(0)[0] / operator.mass
  }

  return { windows, plan, decompose }
}
