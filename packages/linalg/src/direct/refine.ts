// Factors that were made without row exchanges, or of a perturbed matrix, are made good by a few steps of GMRES.

import { vectorOps, type Arena } from "@leray/kernels"
import { makeGmres } from "../krylov/gmres.ts"
import type { KrylovProblem, KrylovResult, Operator } from "../krylov/method.ts"
import type { SparseMatrix } from "../sparse.ts"

/** Solves A x = b until ‖b − A x‖ is round-off beside ‖A‖ ‖x‖ + ‖b‖. `precondition` applies the factors. */
export type Refine = (
  problem: Pick<KrylovProblem, "apply" | "load" | "solution"> & { precondition: Operator; matrixNorm: number },
) => KrylovResult

const backwardError = 1e-14
/** A huge x has a small backward error even if the matrix is singular, so the residual itself must fall this far. */
const largestResidual = 1e-5
const mostIterations = 90
/** A solve is repeated if its first guess was this many times too large, and so made the tolerance too loose. */
const slack = 2

/** ‖A‖∞ */
export function largestRowSum({ rows, rowStart, values }: SparseMatrix): number {
  let largest = 0
  for (let row = 0; row < rows; row++) {
    let sum = 0
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) sum += Math.abs(values[at])
    largest = Math.max(largest, sum)
  }
  return largest
}

/** The refinement of solutions with `size` entries. */
export function makeRefinement(arena: Arena, size: number): Refine {
  const vectors = vectorOps(arena)
  const gmres = makeGmres(arena, size)

  return ({ matrixNorm, ...problem }) => {
    const { load, solution } = problem
    const allowed = (): number => {
      const growth = Math.sqrt(vectors.dot(solution, solution) / vectors.dot(load, load))
      return Math.min(largestResidual, backwardError * (1 + matrixNorm * growth))
    }
    problem.precondition(load, solution)
    const tolerance = allowed()
    const result = gmres.solve({ ...problem, tolerance, mostIterations })
    if (!result.converged || !(slack * allowed() < tolerance)) return result
    return gmres.solve({ ...problem, tolerance: allowed(), mostIterations })
  }
}
