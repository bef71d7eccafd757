// Forms as dense matrices over the unknowns, and their spectra.

import type { Form, Term } from "@leray/core"
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from "ml-matrix"
import type { Bench } from "./host.ts"

/** The matrix of a form, column by column. */
export function matrixOf(bench: Bench, form: Form): Matrix {
  const { row, column } = form
  const matrix = new Matrix(row.unknowns.count, column.unknowns.count)
  const unit = bench.arena.vector(matrix.columns)
  const packed = bench.arena.vector(matrix.rows)
  const field = bench.zeros(column)
  const load = bench.zeros(row)
  for (let j = 0; j < matrix.columns; j++) {
    unit.fill(0)[j] = 1
    column.unknowns.unpackField(unit, field)
    form.set(field, 1, load)
    row.unknowns.packLoad(load, packed)
    matrix.setColumn(j, packed)
  }
  return matrix
}

/** The matrix of a sum of terms. There must be at least one. */
export function matrixOfTerms(bench: Bench, terms: readonly Term[]): Matrix {
  return terms.map((term) => matrixOf(bench, term.form).mul(term.weight)).reduce((sum, matrix) => sum.add(matrix))
}

/** (A + Aᵀ)/2 */
export function symmetricPart(matrix: Matrix): Matrix {
  return Matrix.add(matrix, matrix.transpose()).mul(0.5)
}

/** L⁻¹ B, where L Lᵀ is a positive definite matrix. */
export function halfSolve(definite: Matrix, right: Matrix): Matrix {
  const factor = new CholeskyDecomposition(symmetricPart(definite))
  if (!factor.isPositiveDefinite()) {
    throw new Error("A mass or stiffness matrix is not positive definite. Check the signs and weights of that form.")
  }
  const lower = factor.lowerTriangularMatrix
  const rows = right.to2DArray()
  rows.forEach((row, i) => {
    for (let k = 0; k < i; k++) {
      const entry = lower.get(i, k)
      if (entry !== 0) for (let j = 0; j < row.length; j++) row[j] -= entry * rows[k][j]
    }
    for (let j = 0; j < row.length; j++) row[j] /= lower.get(i, i)
  })
  return new Matrix(rows)
}

/** The eigenvalues of A x = λ M x for the symmetric part of A, in rising order. */
export function eigenvalues(matrix: Matrix, mass?: Matrix): number[] {
  const reduced = mass ? halfSolve(mass, halfSolve(mass, matrix).transpose()) : matrix
  const { realEigenvalues } = new EigenvalueDecomposition(symmetricPart(reduced), { assumeSymmetric: true })
  return realEigenvalues.toSorted((a, b) => a - b)
}
