import { Input, InputError, type HelmholtzWeights } from "@leray/core"
import { ActiveSet } from "./adaptive/active-set.ts"
import { makeDecomposition } from "./adaptive/decompose.ts"
import { makeRebuilding } from "./adaptive/rebuild.ts"
import { families } from "./basis/family.ts"
import { makeFilters } from "./basis/filters.ts"
import { keyOf, makeGrid, unfitCells } from "./basis/grid.ts"
import { resolveBasis, type BasisOptions } from "./options.ts"

/** What `makeVaguelettes` takes. */
export interface VaguelettesOptions extends BasisOptions {
  /** The points of the finest grid along each of 1 or 2 axes: powers of two. */
  readonly cells: readonly number[]
  /** The periods. The default is 1 along each axis. */
  readonly size?: readonly number[] | undefined
}

/**
 * The solver on one set of wavelets. A point of the finest grid has the index x + cells[0] y, and a wavelet has the
 * index of the point at its centre; index 0 stands for the mean. The wavelets are orthonormal in the mean square.
 */
export interface Vaguelettes {
  /** The active wavelets, in the order of their coefficients. */
  readonly wavelets: Int32Array
  /** The points at which they need a right side. */
  readonly points: Int32Array
  /**
   * The coefficients of the solution of mass u − diffusion Δu = f. Without mass, the mean of f is dropped and that of
   * u is zero; without diffusion, this is the interpolatory transform. `f` is called once at each of the `points`.
   */
  solve(operator: HelmholtzWeights, f: (x: number, y: number) => number): Float64Array
  /** The function with these coefficients, at some points of the finest grid. */
  evaluate(coefficients: Float64Array, points: ArrayLike<number>): Float64Array
}

function checkIndices(name: string, indices: ArrayLike<number>, count: number): number[] {
  const list = Array.from(indices ?? [NaN])
  const index = Input.rule(`a whole number from 0 to ${count - 1}`, () => false)
  const wrong = list.findIndex((value) => !(Number.isInteger(value) && value >= 0 && value < count))
  if (wrong >= 0) Input.check(`${name}[${wrong}]`, index, list[wrong])
  return list
}

/**
 * The adaptive solver of Fröhlich and Schneider 1997 for a periodic interval or rectangle, on the given wavelets and
 * the mean. Its work and its storage follow their number, not the size of the finest grid.
 */
export function makeVaguelettes(options: VaguelettesOptions, wavelets: ArrayLike<number>): Vaguelettes {
  const { family, widths } = resolveBasis("makeVaguelettes", options, {
    cells: Input.listOf("an array of 1 or 2 powers of two", Input.count, [1, 2]),
    size: Input.optional(Input.listOf("a positive length for each axis", Input.positive, [options?.cells?.length])),
  })
  const unfit = unfitCells(options.cells)
  if (unfit) throw new InputError({ message: `makeVaguelettes ${unfit}` })
  const grid = makeGrid(options.cells, options.size ?? [1, 1])
  const { nx, ny, levels, size } = grid
  const filters = makeFilters(grid, families[family](), widths, false)
  const set = new ActiveSet(grid).clear()
  for (const key of checkIndices("makeVaguelettes: wavelets", wavelets, nx * ny)) set.add(key)
  const decomposition = makeDecomposition(set.seal(), filters)
  const rebuilding = makeRebuilding(set, filters)
  const region = decomposition.plan()
  const points = new Int32Array(region.size)
  region.forEachPoint((x, y, place) => (points[place] = keyOf(grid, levels[set.top], x, y)))
  const right = new Float64Array(points.length)

  return {
    wavelets: set.keys,
    points,
    solve(operator, f) {
      Input.checkOptions("solve", { mass: Input.nonNegative, diffusion: Input.nonNegative }, operator)
      Input.check("solve: the sum of mass and diffusion", Input.positive, operator.mass + operator.diffusion)
      points.forEach(
        (point, i) => (right[i] = f((size[0] * (point % nx)) / nx, (size[1] * Math.floor(point / nx)) / ny)),
      )
      const coefficients = new Float64Array(set.keys.length)
      decomposition.decompose(operator, right, coefficients)
      return coefficients
    },
    evaluate(coefficients, at) {
      Input.check("evaluate: the number of coefficients", Input.oneOf(set.keys.length), coefficients?.length)
      const wanted = checkIndices("evaluate: points", at, nx * ny)
      const top = levels.length - 1
      rebuilding.plan(top, (j, own) => j === top && wanted.forEach((point) => own.add(point % nx, (point / nx) | 0, 1)))
      rebuilding.rebuild(coefficients)
      const placeOf = (point: number): number => rebuilding.points[top].placeOf(point % nx, (point / nx) | 0)
      return Float64Array.from(wanted, (point) => rebuilding.values[top][placeOf(point)])
    },
  }
}
