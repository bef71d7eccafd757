// The eigenvalues of largest modulus of a linear map, by Arnoldi's method (Saad 2011, §6.2).

import * as Effect from "effect/Effect"
import { EigenvalueDecomposition, Matrix } from "ml-matrix"
import type { PluginError } from "@leray/core"
import { attempt } from "@leray/pipeline"

/** An approximate eigenvector. Of a conjugate pair, only one is given. */
export interface RitzPair {
  readonly modulus: number
  /** ‖A x − θ x‖ / ‖θ x‖ */
  readonly residual: number
  /** Computes the real and the imaginary part of x, whose norm is 1. */
  vector(): [real: Float64Array, imaginary: Float64Array]
}

/** The plain dot product. */
export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i]
  return sum
}

function addScaled(target: Float64Array, factor: number, vector: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * vector[i]
}

/** Makes a vector orthogonal to a basis, in two passes, and of norm 1. Gives its old coordinates, the norm last. */
function orthonormalize(vector: Float64Array, basis: readonly Float64Array[]): number[] {
  const coordinates = basis.map(() => 0)
  for (let pass = 0; pass < 2; pass++) {
    basis.forEach((other, k) => {
      const overlap = dot(other, vector)
      addScaled(vector, -overlap, other)
      coordinates[k] += overlap
    })
  }
  const norm = Math.sqrt(dot(vector, vector))
  vector.forEach((value, i) => (vector[i] = value / norm))
  return [...coordinates, norm]
}

function ritzPairs(columns: readonly number[][], basis: readonly Float64Array[]): RitzPair[] {
  const size = columns.length
  const hessenberg = new Matrix(columns.map((_, row) => columns.map((column) => column[row] ?? 0)))
  const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(hessenberg)
  return imaginaryEigenvalues.flatMap((imaginary, k) => {
    if (imaginary < 0) return []
    // The two columns of a conjugate pair are the real and the imaginary part of its first vector.
    const parts = [k, k + 1].map((at) => (at === k || imaginary > 0 ? eigenvectorMatrix.getColumn(at) : []))
    const norm = Math.hypot(...parts.flat())
    const modulus = Math.hypot(realEigenvalues[k], imaginary)
    const last = Math.hypot(...parts.map((part) => part[size - 1] ?? 0)) / norm
    function expand(part: readonly number[]): Float64Array {
      const vector = new Float64Array(basis[0].length)
      part.forEach((weight, j) => addScaled(vector, weight / norm, basis[j]))
      return vector
    }
    const vector: RitzPair["vector"] = () => [expand(parts[0]), expand(parts[1])]
    return { modulus, residual: (columns[size - 1][size] * last) / modulus, vector }
  })
}

/** The Ritz pairs of a Krylov space of up to `size` dimensions, the largest modulus first. */
export function arnoldi(
  map: (vector: Float64Array) => Float64Array,
  start: Float64Array,
  size: number,
): Effect.Effect<RitzPair[], PluginError> {
  return Effect.gen(function* () {
    if (!(orthonormalize(start, []).at(-1)! > 0)) return []
    const basis = [start]
    const columns: number[][] = []
    while (columns.length < size) {
      const next = yield* attempt(() => map(basis.at(-1)!))
      const column = orthonormalize(next, basis)
      if (!column.every(Number.isFinite)) return []
      columns.push(column)
      // The space is invariant, and what is left is the error of the differences.
      if (column.at(-1)! <= 1e-9 * Math.hypot(...column)) break
      basis.push(next)
      yield* Effect.yieldNow
    }
    return ritzPairs(columns, basis).sort((a, b) => b.modulus - a.modulus)
  })
}
