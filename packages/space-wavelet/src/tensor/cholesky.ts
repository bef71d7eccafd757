// The Cholesky factor of a matrix of one axis, within its envelope: a band, and full last rows if it is periodic.

import type { LineMatrix } from "@leray/core"
import { range, transposed } from "../line/rows.ts"
import type { LineMap, Sweeps } from "./sweeps.ts"

/** The inverse of a weighted sum of symmetric matrices. It sets the rows that they leave empty to zero. */
export interface Cholesky {
  /** Factors the sum for these weights, in the same storage. */
  factor(weights: readonly number[]): void
  readonly solve: LineMap
}

/** Fill that has decayed this far is dropped, before it turns into slow subnormal numbers. */
const negligible = 1e-40

/** Plans the factor. The first matrix must have every entry that the others have. */
export function makeCholesky({ store }: Sweeps, matrices: readonly LineMatrix[]): Cholesky {
  const firsts = matrices[0].map((row, i) => (row.size > 0 ? Math.min(...row.keys()) : i + 1))
  const envelope = firsts.map((first, i) => new Map(range(i + 1 - first).map((r) => [first + r, 0])))
  const lower = envelope.map((row) => new Float64Array(row.size))
  const columns = transposed(envelope)
  const [forward, backward] = [store(envelope), store(columns)]
  const below = columns.map((column) => [...column.keys()])
  const count = firsts.length

  function eliminate(i: number, weights: readonly number[]): void {
    const row = lower[i]
    const first = firsts[i]
    for (let j = first; j <= i; j++) {
      let sum = 0
      for (let k = 0; k < matrices.length; k++) sum += weights[k] * (matrices[k][i].get(j) ?? 0)
      const other = lower[j]
      const shift = firsts[j]
      for (let k = Math.max(first, shift); k < j; k++) sum -= row[k - first] * other[k - shift]
      const pivot = other[j - shift]
      if (j === i) row[j - first] = Math.sqrt(sum)
      else row[j - first] = Math.abs(sum) < negligible * pivot * pivot ? 0 : sum / pivot
    }
  }

  /** Each substitution is stored as the sweep xᵢ ← (xᵢ − Σ Lᵢⱼ xⱼ) / Lᵢᵢ. */
  function factor(weights: readonly number[]): void {
    for (let i = 0; i < count; i++) eliminate(i, weights)
    let up = 0
    let down = 0
    for (let i = 0; i < count; i++) {
      const pivot = lower[i][i - firsts[i]]
      for (let j = firsts[i]; j <= i; j++) forward.values[up++] = (j === i ? 1 : -lower[i][j - firsts[i]]) / pivot
      for (let r = 0; r < below[i].length; r++) {
        const j = below[i][r]
        backward.values[down++] = (j === i ? 1 : -lower[j][i - firsts[j]]) / pivot
      }
    }
  }

  const solve: LineMap = [
    { matrix: forward, way: "up" },
    { matrix: backward, way: "down" },
  ]
  return { factor, solve }
}

/** The inverse of one symmetric definite matrix. */
export function inverseOf(sweeps: Sweeps, matrix: LineMatrix): LineMap {
  const cholesky = makeCholesky(sweeps, [matrix])
  cholesky.factor([1])
  return cholesky.solve
}
