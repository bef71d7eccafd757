// The active set of a scalar (Fröhlich and Schneider 1997, §7). Its vector holds a count, and then that many keys.

import { lazy, type AdaptiveBasis, type Box, type Layout, type Survey, type Vector } from "@leray/core"
import { ActiveSet } from "../adaptive/active-set.ts"
import type { Filters } from "../basis/filters.ts"
import { levelOf, type Grid } from "../basis/grid.ts"
import type { WholeTransform } from "../basis/whole.ts"
import { makeCollocation } from "./collocation.ts"

/** What an adaptive basis is made of. */
export interface AdaptiveParts {
  readonly box: Box
  readonly grid: Grid
  readonly layout: Layout
  readonly filters: Filters
  readonly whole: WholeTransform
  readonly threshold: number
  readonly scale: number | undefined
}

/** These levels are always active, so that a uniform field can leave that state. */
const lastingLevels = 3
/** Coefficients below this share of the mean are round-off. */
const noise = 1e-14

/** Makes the toolkit of one scalar's layout. */
export function makeAdaptiveBasis({
  box,
  grid,
  layout,
  filters,
  whole,
  threshold,
  scale,
}: AdaptiveParts): AdaptiveBasis {
  const active = new ActiveSet(grid)
  const collocate = makeCollocation(box, active, filters)
  const surveyed = lazy(() => new Float64Array(layout.size))
  const counts = { active: layout.size, significant: layout.size, points: layout.size }

  /** Visits the wavelets of a set, or of the whole basis; but not the mean. */
  function forEachKey(set: Vector | undefined, visit: (key: number) => void): void {
    if (set && set[0] > 0) for (let i = 2; i <= set[0]; i++) visit(set[i] | 0)
    else for (let key = 1; key < layout.size; key++) visit(key)
  }

  /** The size below which a coefficient of this field is dropped. */
  function cutOf(field: Float64Array, set: Vector | undefined): number {
    if (scale !== undefined) return threshold * scale
    const squares = Float64Array.of(0)
    forEachKey(set, (key) => {
      squares[0] += field[key] ** 2
    })
    return Math.max(threshold * Math.sqrt(squares[0]), noise * Math.abs(field[0]))
  }

  /** About the coefficients that a right side causes: its own, over the operator's symbol at their lowest waves. */
  function surveyOf({ right, operator }: Survey, field: Vector): Float64Array {
    const values = surveyed()
    let at = 0
    layout.reader.visit(field, (x, y, z, _component, value) => (values[at++] = right(value, x, y, z)))
    whole.decompose(values)
    const symbols = grid.levels.map(({ nx, ny }) => {
      const perLength = Math.min(nx > 1 ? nx / grid.size[0] : Infinity, ny > 1 ? ny / grid.size[1] : Infinity)
      return operator.mass + (perLength < Infinity ? operator.diffusion * ((Math.PI / 2) * perLength) ** 2 : 0)
    })
    for (let key = 0; key < values.length; key++) values[key] /= symbols[levelOf(grid, key)]
    return values
  }

  return {
    setLength: layout.size + 1,
    adapt(set, fields, survey) {
      const [newest] = fields
      const caused = survey && surveyOf(survey, newest)
      const cut = Math.max(cutOf(newest, set), caused ? cutOf(caused, undefined) : 0)
      active.clear().addLevels(threshold === 0 ? Infinity : lastingLevels)
      counts.significant = 1
      forEachKey(set, (key) => {
        if (!(Math.abs(newest[key]) > cut)) return
        counts.significant++
        if (threshold > 0) active.addWithNeighbours(key)
      })
      if (caused) forEachKey(undefined, (key) => Math.abs(caused[key]) > cut && active.addWithNeighbours(key))
      counts.active = active.seal().keys.length
      forEachKey(set, (key) => {
        if (!active.has(key)) for (const field of fields) field[key] = 0
      })
      set[0] = counts.active
      set.set(active.keys, 1)
    },
    collocate(set, { gradient }) {
      active.clear()
      forEachKey(set, (key) => active.add(key))
      active.seal()
      const collocation = collocate(gradient)
      counts.points = collocation.count
      return collocation
    },
    counts: () => ({ ...counts }),
  }
}
