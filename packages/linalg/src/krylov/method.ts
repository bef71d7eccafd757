// What the Krylov methods share: their interface, and the outer loop that judges them by the true residual.

import type { Vector, VectorOps } from "@leray/kernels"

/** out = A x. It keeps x, and is never given the same vector twice. */
export type Operator = (x: Vector, out: Vector) => void

/** A x = b, and when to stop. */
export interface KrylovProblem {
  readonly apply: Operator
  /** An approximation of A⁻¹. Only GMRES lets it vary between calls; CG needs it symmetric and definite. */
  readonly precondition?: Operator | undefined
  /** b. It is kept, and must not be the same vector as `solution`. */
  readonly load: Vector
  /** Brings the first guess and gets x. */
  readonly solution: Vector
  /** The solve has converged when ‖b − A x‖ ≤ tolerance · max(‖b‖, reference). */
  readonly tolerance: number
  readonly reference?: number | undefined
  readonly mostIterations: number
}

/** How a solve went. */
export interface KrylovResult {
  readonly converged: boolean
  readonly iterations: number
  /** ‖b − A x‖ / max(‖b‖, reference) at the start and after each iteration. The last is computed from x itself. */
  readonly residuals: readonly number[]
}

/** A Krylov method with its workspace. */
export interface KrylovMethod {
  /**
   * A zero load gives a zero solution. A residual that is not finite ends the solve at once, unconverged. If there
   * were iterations, the last call of `apply` is for the solution.
   */
  solve(problem: KrylovProblem): KrylovResult
}

/**
 * Improves the solution, starting from its residual and that residual's norm; it may overwrite the residual.
 * After each iteration it calls `goOn` with its estimate of the norm, and returns when told to or on a breakdown.
 */
export type Cycle = (problem: KrylovProblem, norm: number, goOn: (norm: number) => boolean) => void

/** Restarts in a row that may fail to lower the residual before the solve is given up. */
const mostIdleCycles = 3

/** Repeats a cycle until the true residual is small. This also cures breakdowns and the drift of recurrences. */
export function restarted(vectors: VectorOps, residual: Vector, cycle: Cycle): KrylovMethod {
  function residualNorm({ apply, load, solution }: KrylovProblem): number {
    apply(solution, residual)
    vectors.blend(residual, 1, load, -1, residual)
    return Math.sqrt(vectors.dot(residual, residual))
  }

  function solve(problem: KrylovProblem): KrylovResult {
    const { load, solution, tolerance, mostIterations } = problem
    if (load.length !== residual.length || solution.length !== residual.length || load === solution) {
      throw new RangeError(`The load and the solution must be two vectors of ${residual.length} entries.`)
    }
    const loadNorm = Math.sqrt(vectors.dot(load, load))
    if (loadNorm === 0) {
      solution.fill(0)
      return { converged: true, iterations: 0, residuals: [0] }
    }
    const scale = Math.max(loadNorm, problem.reference ?? 0)
    let norm = loadNorm
    if (vectors.maxAbs(solution) === 0) residual.set(load)
    else norm = residualNorm(problem)

    const residuals = [norm / scale]
    const isOpen = (size: number): boolean =>
      size / scale > tolerance && size < Infinity && residuals.length <= mostIterations
    const goOn = (estimate: number): boolean => {
      residuals.push(estimate / scale)
      return isOpen(estimate)
    }

    for (let idle = 0; idle < mostIdleCycles && isOpen(norm);) {
      const before = norm
      cycle(problem, norm, goOn)
      norm = residualNorm(problem)
      residuals[residuals.length - 1] = norm / scale
      idle = norm < before ? 0 : idle + 1
    }
    return { converged: norm / scale <= tolerance, iterations: residuals.length - 1, residuals }
  }

  return { solve }
}

/** M⁻¹ x: in `out`, or x itself if there is no preconditioner. */
export function preconditioned({ precondition }: KrylovProblem, x: Vector, out: Vector): Vector {
  if (precondition === undefined) return x
  precondition(x, out)
  return out
}
