// LU of a whole saddle point K = [A G; D C], where G is about −Dᵀ and C may be zero.
//
// K is scaled so that A and the Schur complement S = C − D A⁻¹ G are near 1, whatever the units are. With ε added to
// the diagonal of C, its symmetric part is definite if that of A is, so LU exists in any order (Golub and Van Loan
// 1979). Both ε and the round-off that it causes are about 1e-8, and refinement on K itself removes them.

import { vectorOps, type Arena, type Vector } from "@leray/kernels"
import type { BadPivot } from "../inverse.ts"
import type { KrylovResult } from "../krylov/method.ts"
import { sparseOps } from "../product.ts"
import { matrixOn, type SparseMatrix } from "../sparse.ts"
import { analyze, type Analysis } from "./analyze.ts"
import { makeLu } from "./factor.ts"
import { makeNullModes, type Keep } from "./null-modes.ts"
import { largestRowSum, makeRefinement } from "./refine.ts"

/** The inverse of a saddle point. */
export interface SaddleLu {
  /** Factors the matrix as it now is. The first factorization also finds the null modes. */
  factor(): BadPivot | undefined
  /** Replaces a load by the solution. Null modes are taken out of both. */
  solve(x: Vector): KrylovResult
  /** The same by the factors alone, with no refinement. It gains fewer digits, at a third of the cost. */
  approximate(x: Vector): void
  /** The number of independent multipliers that no equation feels. */
  readonly nullity: number
}

const epsilon = 1e-8
/** A diagonal entry of S that is a smaller share of the largest is the square of round-off. */
const negligible = 1e-26
/** A mode with this residual gives S an eigenvalue of 1e-14, so it cannot be told from a null mode anyway. */
const largestNoise = 1e-7

/** Sets `scale` to 1/√ of the largest entry in each row of A, and then of an estimate of the diagonal of S. */
function equilibrate({ rows, rowStart, column, values }: SparseMatrix, first: number, scale: Vector): void {
  let largest = 0
  for (let row = 0; row < rows; row++) {
    let own = 0
    let schur = 0
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      if (column[at] < first === row < first) own = Math.max(own, Math.abs(values[at]))
      else if (row >= first) schur += values[at] ** 2 / scale[column[at]]
    }
    scale[row] = own + schur
    if (row >= first) largest = Math.max(largest, scale[row])
  }
  for (let row = 0; row < rows; row++) {
    const isEmpty = row >= first && scale[row] <= negligible * largest
    scale[row] = 1 / Math.sqrt(isEmpty ? largest || 1 : scale[row])
  }
}

function regularize(matrix: SparseMatrix, first: number, scale: Vector, out: Vector): void {
  const { rows, rowStart, column, values } = matrix
  for (let row = 0; row < rows; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      out[at] = scale[row] * values[at] * scale[column[at]] + (column[at] === row && row >= first ? epsilon : 0)
    }
  }
}

/**
 * The residual that round-off can leave in a null mode. A⁻¹ magnifies it, by about the cell's Péclet number where
 * convection rules. That is the reciprocal of a diagonal entry of the scaled A.
 */
function noiseOf({ rowStart, column, values }: SparseMatrix, first: number): number {
  let weakest = 1
  for (let row = 0; row < first; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      if (column[at] === row) weakest = Math.min(weakest, Math.abs(values[at]))
    }
  }
  return Math.min(largestNoise, (100 * Number.EPSILON) / weakest)
}

/**
 * The inverse of a matrix whose multipliers start at row `first`. Its pattern is symmetric, with the diagonal. `keep`
 * gives the memory of the null modes, which last from the first factorization on. `analysis` is that of the matrix.
 */
export function makeSaddleLu(
  arena: Arena,
  matrix: SparseMatrix,
  first: number,
  keep?: Keep,
  analysis: Analysis = analyze(matrix),
): SaddleLu {
  const { rows } = matrix
  const vectors = vectorOps(arena)
  const { multiply } = sparseOps(arena)
  const inverse = makeLu(arena, analysis, { perturb: true })
  const regular = matrixOn(arena, matrix)
  const refine = makeRefinement(arena, rows)
  const nullModes = makeNullModes(arena, rows - first, keep)
  const [scale, load, work] = [0, 1, 2].map(() => arena.vector(rows))
  let matrixNorm = 0

  function apply(x: Vector, out: Vector): void {
    vectors.multiply(work, scale, x)
    multiply(out, 0, 1, matrix, work)
    nullModes.remove(out.subarray(first))
    vectors.multiply(out, scale, out)
  }

  function towardsNull(z: Vector): number {
    work.fill(0).set(z, first)
    multiply(load, 0, 1, matrix, work)
    vectors.multiply(load, scale, load)
    const size = z.reduce((sum, value, i) => sum + (value / scale[first + i]) ** 2, 0)
    const residual = Math.sqrt(vectors.dot(load, load) / size)
    inverse.solve(load, load)
    vectors.multiply(load, scale, load)
    vectors.add(z, -1, load.subarray(first))
    return residual
  }

  return {
    get nullity() {
      return nullModes.modes.length
    },
    factor() {
      equilibrate(matrix, first, scale)
      regularize(matrix, first, scale, regular.values)
      matrixNorm = largestRowSum(regular)
      const bad = inverse.factor(regular.values)
      if (bad) return bad
      nullModes.search(towardsNull, noiseOf(regular, first))
      return undefined
    },
    approximate(x) {
      nullModes.remove(x.subarray(first))
      vectors.multiply(load, scale, x)
      inverse.solve(load, x)
      vectors.multiply(x, scale, x)
      nullModes.remove(x.subarray(first))
    },
    solve(x) {
      // Twice, since the load may be nearly all null modes, and the first pass leaves its own round-off.
      nullModes.remove(x.subarray(first))
      nullModes.remove(x.subarray(first))
      vectors.multiply(load, scale, x)
      const result = refine({ apply, precondition: inverse.solve, load, solution: x, matrixNorm })
      vectors.multiply(x, scale, x)
      nullModes.remove(x.subarray(first))
      return result
    },
  }
}
