// Conjugate gradients on the coefficients of the divergence-free wavelets (Kadri Harouna and Perrier 2015, equations
// 2.14 to 2.16 and 3.3), for
//
//     mass (M C R + R C M) + diffusion (K C M + 2 R C R + M C K) = B.
//
// The wavelets are a Riesz basis in both norms, so the diagonal bounds the iterations on every grid.

import { SolverError, type Vector } from "@leray/core"
import { makeCg } from "@leray/linalg"
import { derivativeTerms, diffusionTerms, sumOf } from "../space/forms.ts"
import { entriesOf, type Grid } from "../space/grid.ts"
import { makeTransform } from "./transform.ts"

/** The weights of (u, v) and of (∇u, ∇v). */
export interface Metric {
  readonly mass: number
  readonly diffusion: number
}

/** Solves for a stream function. */
export interface StreamSolver {
  /** Turns the load B into C. An iterative solver lets `guess` set its first C, and gives its iterations. */
  solve(metric: Metric, array: Vector, guess?: (psi: Vector) => void): number | void
}

const mostIterations = 5000

/** Plans the iteration. By default it reduces the preconditioned residual as far as round-off safely allows. */
export function makeWaveletCg(grid: Grid, tolerance?: number): StreamSolver {
  const { box, stream, stride, sweeps, vectors } = grid
  const transform = makeTransform(grid)
  const cg = makeCg(sweeps.arena, sweeps.size)
  const [scales, solution, psi] = [0, 1, 2].map(() => sweeps.arena.vector(sweeps.size))
  const dropped = entriesOf(grid, [stream], false)
  const second = sumOf(grid, diffusionTerms([stream]))
  const [mixed] = derivativeTerms([stream], 1, 1)
  const fourth = sumOf(grid, [
    ...derivativeTerms([stream], 2, 0),
    { ...mixed, sign: 2 },
    ...derivativeTerms([stream], 0, 2),
  ])
  // Where no side fixes ψ, its first coefficient is held at zero.
  const floats = stream.factors.every((factor) => factor.dropped[0] + factor.dropped[1] === 0)
  const coarse = stream.factors.map(({ splines }, axis) => transform.levels[axis][0]?.start ?? splines.count)
  const fineness = Math.max(...box.size) / Math.min(...box.size.map((length, axis) => length / box.cells[axis]))
  let current: Metric = { mass: NaN, diffusion: NaN }

  function setScales(metric: Metric): void {
    if (metric.mass === current.mass && metric.diffusion === current.diffusion) return
    current = { ...metric }
    transform.energies(metric.mass, metric.diffusion, scales)
    for (let k = 0; k < scales.length; k++) scales[k] = scales[k] > 0 ? 1 / Math.sqrt(scales[k]) : 0
    if (floats) scales[0] = 0
  }

  function apply(scaled: Vector, out: Vector): void {
    vectors.multiply(psi, scaled, scales)
    transform.synthesize(psi)
    if (current.mass !== 0) second(psi, current.mass, false, out)
    if (current.diffusion !== 0) fourth(psi, current.diffusion, current.mass !== 0, out)
    transform.test(out)
    vectors.multiply(out, out, scales)
  }

  function start(guess: (psi: Vector) => void): void {
    guess(solution)
    for (let k = 0; k < dropped.length; k++) solution[dropped[k]] = 0
    transform.analyze(solution)
    const level = floats ? solution[0] : 0
    for (let j = 0; j < coarse[1]; j++) for (let i = 0; i < coarse[0]; i++) solution[i + stride * j] -= level
    for (let k = 0; k < scales.length; k++) solution[k] = scales[k] > 0 ? solution[k] / scales[k] : 0
  }

  return {
    solve(metric, array, guess) {
      setScales(metric)
      transform.test(array)
      vectors.multiply(array, array, scales)
      // Numbers that have overflowed pass through, for the run loop to report.
      const size = vectors.dot(array, array)
      if (!Number.isFinite(size)) return void array.fill(NaN)
      if (guess) start(guess)
      // The unknowns are scaled so that the solution is about as large as the load. A far larger guess is noise.
      if (!guess || vectors.dot(solution, solution) > 100 * size) solution.fill(0)
      // Each derivative of ψ multiplies its round-off by the number of cells.
      const wanted = tolerance ?? 4e-15 * fineness * (metric.diffusion === 0 ? 1 : Math.max(1, fineness / 8))
      const { converged, iterations, residuals } = cg.solve({
        apply,
        load: array,
        solution,
        tolerance: wanted,
        mostIterations,
      })
      if (!converged) {
        const message =
          `The wavelet iteration for the stream function stopped at a residual of ${residuals.at(-1)!.toExponential(1)} ` +
          `after ${iterations} iterations. Use cells that are closer to squares.`
        throw new SolverError({ message, residuals })
      }
      vectors.multiply(array, solution, scales)
      transform.synthesize(array)
      return iterations
    },
  }
}
