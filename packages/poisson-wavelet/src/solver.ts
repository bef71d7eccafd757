// The vaguelette solver in a scheme's solver slot. Its filters come from the symbol of the space's own five-point
// operator, so with every wavelet active and no truncation one pass is exact. What the threshold and the truncation
// leave is the right side of the next pass.

import { Input, lazy, Plugin, SolverError } from "@leray/core"
import type { HelmholtzWeights, LinearProblem, LinearSolver, SeparableBlock, SolverContext } from "@leray/core"
import { ActiveSet } from "./adaptive/active-set.ts"
import { makeDecomposition } from "./adaptive/decompose.ts"
import { makeRebuilding } from "./adaptive/rebuild.ts"
import { withRoom } from "./adaptive/region.ts"
import { families } from "./basis/family.ts"
import { makeFilters, type Filters, type Widths } from "./basis/filters.ts"
import { keyOf, makeGrid, unfitCells, type Grid } from "./basis/grid.ts"
import { resolveBasis, type BasisOptions } from "./options.ts"

/** The options of `Poisson.vaguelette`. */
export interface VagueletteOptions extends BasisOptions {
  /** The residual that may be left, relative to the largest entry of the right side. The default is 10⁻¹². */
  readonly threshold?: number | undefined
}

const mostPasses = 30
/** On slender cells the filters decay slowly. After this many passes, or one that fails, they are not truncated. */
const truncatedPasses = 6
const untruncated = { analysis: Infinity, operator: Infinity, synthesis: Infinity }
/** Interpolates the midpoint from the points at ±1, ±3 and ±5 (Deslauriers and Dubuc). */
const midpoint = [150 / 256, -25 / 256, 3 / 256]

/** Activates the wavelets of a level at whose centre the coarser grid misses a right side by `cut` or more. */
function selectLevel({ grid, levels }: ActiveSet, j: number, right: Float64Array, cut: number): void {
  const level = grid.levels[j]
  const { nx, ny } = level
  const key = (x: number, y: number): number => keyOf(grid, level, x & (nx - 1), y & (ny - 1))
  for (let y = 0; y < ny; y++) {
    for (let x = 1 - (y & 1); x < nx; x += 2 - (y & 1)) {
      let across = right[key(x, y)]
      let down = across
      for (let k = 0, s = 1; k < midpoint.length; k++, s += 2) {
        across -= midpoint[k] * (right[key(x + s, y)] + right[key(x - s, y)])
        down -= midpoint[k] * (right[key(x, y + s)] + right[key(x, y - s)])
      }
      if (Math.abs(across) + Math.abs(down) >= cut) levels[j].add(x, y, 1)
    }
  }
}

/** One adaptive pass: adds to `solution` what the wavelets that are significant in `residual` give. */
function makePass(grid: Grid, filters: Filters) {
  const set = new ActiveSet(grid)
  const decomposition = makeDecomposition(set, filters)
  const rebuilding = makeRebuilding(set, filters)
  const top = grid.levels.length - 1
  let right = new Float64Array()
  let coefficients = new Float64Array()
  return (operator: HelmholtzWeights, residual: Float64Array, cut: number, solution: Float64Array): void => {
    set.clear().addLevels(3)
    for (let j = 4; j <= top; j++) selectLevel(set, j, residual, cut)
    set.seal()
    const points = decomposition.plan()
    right = withRoom(right, points.size)
    coefficients = withRoom(coefficients, set.keys.length)
    points.forEachPoint((x, y, place) => {
      right[place] = residual[keyOf(grid, grid.levels[set.top], x, y)]
    })
    decomposition.decompose(operator, right, coefficients)
    rebuilding.plan(top, (j, wanted) => {
      if (j === top) for (let y = 0; y < grid.ny; y++) wanted.add(0, y, grid.nx)
    })
    rebuilding.rebuild(coefficients)
    for (let i = 0; i < solution.length; i++) solution[i] += rebuilding.values[top][i]
  }
}

/** residual = right − (mass − diffusion Δ) u. Gives its largest entry, and the size of the round-off in it. */
function measure(grid: Grid, operator: HelmholtzWeights, right: Float64Array, u: Float64Array, residual: Float64Array) {
  const { nx, ny, size } = grid
  const across = nx === 1 ? 0 : operator.diffusion * (nx / size[0]) ** 2
  const down = ny === 1 ? 0 : operator.diffusion * (ny / size[1]) ** 2
  let largest = 0
  let amplitude = 0
  for (let y = 0, at = 0; y < ny; y++) {
    for (let x = 0; x < nx; x++, at++) {
      const alongX = 2 * u[at] - u[at - x + ((x + 1) & (nx - 1))] - u[at - x + ((x - 1) & (nx - 1))]
      const alongY = 2 * u[at] - u[x + nx * ((y + 1) & (ny - 1))] - u[x + nx * ((y - 1) & (ny - 1))]
      residual[at] = right[at] - operator.mass * u[at] - across * alongX - down * alongY
      largest = Math.max(largest, Math.abs(residual[at]))
      amplitude = Math.max(amplitude, Math.abs(u[at]))
    }
  }
  return { largest, roundOff: 2 * Number.EPSILON * amplitude * (operator.mass + 4 * across + 4 * down) }
}

type FiltersOf = (grid: Grid, widths?: Widths) => Filters

function build({ arena, problem, vectors }: SolverContext, filtersOf: FiltersOf, threshold: number) {
  const { blocks, identity, diffusion } = problem.separable!()
  // On a periodic box the components differ only in where they lie.
  const { axes } = blocks[0]
  const cells = axes.map((axis) => axis.count)
  const lengths = axes.map((axis) => axis.count * axis.spacing)
  const grid = makeGrid(cells, lengths)
  const pass = makePass(grid, filtersOf(grid))
  const wholePass = lazy(() => makePass(grid, filtersOf(grid, untruncated)))
  const [right, residual, solution] = [0, 1, 2].map(() => arena.vector(grid.nx * grid.ny))
  const weigh = (shares: readonly number[]): number => shares.reduce((sum, s, k) => sum + s * problem.weights[k], 0)

  function fail(what: string, residuals: readonly number[]): never {
    throw new SolverError({ message: `Poisson.vaguelette() cannot solve ${problem.name}: ${what}`, residuals })
  }

  /** Gives the number of passes. */
  function solveBlock({ offset }: SeparableBlock, operator: HelmholtzWeights, load: Float64Array, field: Float64Array) {
    const entry = (i: number): number => offset + (i % grid.nx) + axes[1].stride * Math.floor(i / grid.nx)
    for (let i = 0; i < right.length; i++) right[i] = load[entry(i)]
    const size = vectors.maxAbs(right)
    if (operator.mass === 0) vectors.shift(right, -vectors.sum(right) / right.length)
    // A load that is not finite gives a field that is not, which the run then reports.
    solution.fill(Number.isFinite(size) ? 0 : NaN)
    const residuals: number[] = []
    for (let cut = (threshold * size) / 4; ; cut /= 4) {
      const { largest, roundOff } = measure(grid, operator, right, solution, residual)
      if (!(largest > Math.max(threshold * size, roundOff, 4 * Number.EPSILON * size))) break
      if (residuals.push(largest / size) > mostPasses) {
        fail(
          `its residual is ${(largest / size).toPrecision(3)} after ${mostPasses} passes. Raise threshold, or use Poisson.fft().`,
          residuals,
        )
      }
      const run =
        residuals.length > truncatedPasses || residuals.some((r, k) => r > residuals[k - 1]) ? wholePass() : pass
      run(operator, residual, cut, solution)
    }
    for (let i = 0; i < right.length; i++) field[entry(i)] = solution[i]
    return residuals.length
  }

  const solver = {
    iterations: 0,
    solve(load: Float64Array, field: Float64Array) {
      const operator = { mass: weigh(identity), diffusion: weigh(diffusion) }
      if (operator.mass === 0 && operator.diffusion === 0) fail("all of its terms are zero. Give one a weight.", [])
      solver.iterations = Math.max(...blocks.map((block) => solveBlock(block, operator, load, field)))
    },
  }
  return solver satisfies LinearSolver
}

function cannotSolve(problem: LinearProblem): string | undefined {
  const start = `Poisson.vaguelette() cannot solve ${problem.name}: it`
  if (!problem.separable || problem.separable().blocks[0]?.axes.some((axis) => axis.uneven || axis.idle)) {
    const other = problem.symmetric ? "Poisson.cg()" : "Solver.bicgstab()"
    return `${start} needs the form α u − β Δu, with constant coefficients on a uniform grid. Use ${other}.`
  }
  const axes = problem.separable().blocks[0]?.axes ?? []
  if (axes.length > 2) return `${start} works in 2D, and the box has ${axes.length} axes. Use Poisson.fft().`
  if (axes.length === 0 || axes.some((axis) => axis.low !== "periodic")) {
    return `${start} needs a box that is periodic along both axes, and this one has walls or other sides. Use Poisson.fft().`
  }
  const unfit = unfitCells(axes.map((axis) => axis.count))
  return unfit && `${start} ${unfit} Poisson.fft() takes any counts.`
}

/** Solves Poisson and Helmholtz equations on a periodic 2D box, with the wavelets that the right side needs. */
export function vaguelette(options: VagueletteOptions = {}) {
  const rules = { threshold: Input.optional(Input.between(0, 0.1)) }
  const { family, widths } = resolveBasis("Poisson.vaguelette", options, rules)
  const filtersOf: FiltersOf = (grid, own = widths) => makeFilters(grid, families[family](), own, true)
  return Plugin.solver({
    id: "Poisson.vaguelette",
    options,
    package: "@leray/poisson-wavelet",
    summary: "Decomposes the right side into operator-adapted wavelets, whose coefficients are those of the solution.",
    equations: ["α u − β Δu = f,  u = Σ ⟨f, L⁻¹ψ⟩ ψ"],
    source: "Fröhlich and Schneider 1997, J. Comput. Phys. 130, 174–190",
    requires: {
      separable:
        "Poisson.vaguelette() needs the uniform grid of a space such as Mac.grid(). Use Poisson.cg(), or on finite elements Poisson.cholesky().",
    },
    cannotSolve,
    build: (context): LinearSolver => build(context, filtersOf, options.threshold ?? 1e-12),
  })
}
