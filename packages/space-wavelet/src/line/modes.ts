import type { LineMatrix } from "@leray/core"
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix, solve } from "ml-matrix"
import { range, rowOf } from "./rows.ts"

/** The solutions of R v = λ M v, with vᵀ M v = 1. Mode k takes the place of function k. */
export interface Modes {
  /** V, with the modes as its columns. */
  readonly vectors: LineMatrix
  /** λ, and NaN at the places that are left out. That of a constant is exactly 0. */
  readonly values: readonly number[]
}

/** Solves the eigenproblem on the functions that the mass matrix has rows for. */
export function modesOf(mass: LineMatrix, stiffness: LineMatrix): Modes {
  const kept = range(mass.length).filter((i) => mass[i].size > 0)
  const dense = (a: LineMatrix): Matrix =>
    new Matrix(kept.map((i) => kept.map((j) => a[Math.min(i, j)].get(Math.max(i, j)) ?? 0)))
  const lower = new CholeskyDecomposition(dense(mass)).lowerTriangularMatrix
  const reduced = solve(lower, solve(lower, dense(stiffness)).transpose())
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(reduced, { assumeSymmetric: true })
  const vectors = solve(lower.transpose(), eigenvectorMatrix)
  const noise = 1e-12 * Math.max(...realEigenvalues)
  const values = realEigenvalues.map((value) => (value < noise ? 0 : value))
  const modeRow = (i: number) => vectors.getRow(i - kept[0]).map((value, k) => [kept[k], value] as const)
  return {
    vectors: mass.map((row, i) => rowOf(row.size > 0 ? modeRow(i) : [])),
    values: mass.map((row, i) => (row.size > 0 ? values[i - kept[0]] : NaN)),
  }
}
