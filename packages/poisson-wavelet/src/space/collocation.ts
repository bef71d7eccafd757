import type { Box, Collocation } from "@leray/core"
import type { ActiveSet } from "../adaptive/active-set.ts"
import { makeDecomposition } from "../adaptive/decompose.ts"
import { makeRebuilding } from "../adaptive/rebuild.ts"
import { Region, withRoom } from "../adaptive/region.ts"
import type { Filters } from "../basis/filters.ts"
import { coordinate } from "./reader.ts"

/** The centred first derivative of order 8, at the offsets 1 to 4. */
const slope = [4 / 5, -1 / 5, 4 / 105, -1 / 280]
const margin = { from: -slope.length, length: 2 * slope.length + 1 }

/** The largest wave number that those differences give, times the spacing. */
export const fastestWave = 1.731

/**
 * Gives the points of the set as it is now. Truncated filters do not quite reproduce a constant, so constants go round
 * them: a scalar of 300 ± 1 is then as accurate as one of 0 ± 1.
 */
export function makeCollocation(box: Box, set: ActiveSet, filters: Filters): (gradient: boolean) => Collocation {
  const { levels, size } = set.grid
  const decomposition = makeDecomposition(set, filters)
  const rebuilding = makeRebuilding(set, filters)
  const { windows } = decomposition
  const coordinates = box.cells.map(() => new Float64Array())
  const scratches: Float64Array[] = []
  let points = new Region(levels[0])
  let coefficients = new Float64Array()

  /** A point is differenced on the finest level whose wavelets reach it, for no finer one adds to the field there. */
  function differentiate(gradient: readonly Float64Array[]): void {
    points.forEachPoint((fineX, fineY, place) => {
      let j = set.top
      while (j > 0 && windows[j].placeOf(fineX >> (set.top - j), fineY >> (set.top - j)) < 0) j--
      const x = fineX >> (set.top - j)
      const y = fineY >> (set.top - j)
      const own = rebuilding.points[j]
      const values = rebuilding.values[j]
      for (let axis = 0; axis < gradient.length; axis++) {
        let sum = 0
        for (let k = 1; k <= slope.length; k++) {
          const dx = axis === 0 ? k : 0
          sum += slope[k - 1] * (values[own.placeOf(x + dx, y + k - dx)] - values[own.placeOf(x - dx, y - k + dx)])
        }
        gradient[axis][place] = (sum * (axis === 0 ? own.nx : own.ny)) / size[axis]
      }
    })
  }

  const collocation: Collocation = {
    get count() {
      return points.size
    },
    coordinates,
    scratch: (index) => (scratches[index] = withRoom(scratches[index] ?? new Float64Array(), points.size)),
    evaluate(weights, fields, values, gradient) {
      set.keys.forEach((key, i) => {
        coefficients[i] = 0
        for (let k = 0; k < fields.length; k++) coefficients[i] += weights[k] * fields[k][key]
      })
      const mean = coefficients[0]
      coefficients[0] = 0
      rebuilding.rebuild(coefficients)
      const [own, rebuilt] = [rebuilding.points[set.top], rebuilding.values[set.top]]
      points.forEachRun((x, y, length, place) => {
        for (let i = 0, from = own.placeOf(x, y); i < length; i++) values[place + i] = mean + rebuilt[from + i]
      })
      if (gradient) differentiate(gradient)
    },
    solve(operator, right, field) {
      const level = right[0]
      for (let i = 0; i < points.size; i++) right[i] -= level
      decomposition.decompose(operator, right, coefficients)
      if (operator.mass !== 0) coefficients[0] += level / operator.mass
      set.keys.forEach((key, i) => {
        field[key] = coefficients[i]
      })
    },
  }

  return (gradient) => {
    points = decomposition.plan()
    rebuilding.plan(set.top, (j, wanted) => {
      if (j === set.top) points.forEachRun((x, y, length) => wanted.add(x, y, length))
      if (gradient) wanted.addWidened(windows[j], margin).addHeightened(windows[j], margin)
    })
    coefficients = withRoom(coefficients, set.keys.length)
    const { shift } = levels[set.top]
    coordinates.forEach((old, axis) => {
      const along = (coordinates[axis] = withRoom(old, points.size))
      points.forEachPoint((x, y, place) => {
        along[place] = coordinate(box, axis, (axis === 0 ? x : y) << shift)
      })
    })
    return collocation
  }
}
