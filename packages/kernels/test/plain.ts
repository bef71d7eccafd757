// The kernels' definitions, in plain TypeScript.

import type { TransformKind, TridiagonalLines } from "../src/index.ts"

/** The largest difference, over the largest expected entry. NaN if any entry is. */
export function relativeError(actual: ArrayLike<number>, expected: readonly number[]): number {
  const largest = (values: number[]): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0)
  return largest(expected.map((value, i) => value - actual[i])) / largest([...expected])
}

// The angles are reduced in integers, so that the sums are good to round-off.
const cos = (turns: number, period: number): number => Math.cos((2 * Math.PI * (turns % period)) / period)
const sin = (turns: number, period: number): number => Math.sin((2 * Math.PI * (turns % period)) / period)

/** The weight of sample j in coefficient k. */
export const matrices: Record<TransformKind, (j: number, k: number, n: number) => number> = {
  fourier: (j, k, n) => (2 * k <= n ? 2 * cos(j * k, n) : -2 * sin(j * (n - k), n)),
  cosine1: (j, k, n) => (n === 1 ? 1 : (j === 0 || j === n - 1 ? 1 : 2) * cos(j * k, 2 * (n - 1))),
  cosine2: (j, k, n) => 2 * cos((2 * j + 1) * k, 4 * n),
  cosine3: (j, k, n) => (j === 0 ? 1 : 2) * cos(j * (2 * k + 1), 4 * n),
  cosine4: (j, k, n) => 2 * cos((2 * j + 1) * (2 * k + 1), 8 * n),
  sine1: (j, k, n) => 2 * sin((j + 1) * (k + 1), 2 * (n + 1)),
  sine2: (j, k, n) => 2 * sin((2 * j + 1) * (k + 1), 4 * n),
  sine3: (j, k, n) => (j === n - 1 ? 1 : 2) * sin((j + 1) * (2 * k + 1), 4 * n),
  sine4: (j, k, n) => 2 * sin((2 * j + 1) * (2 * k + 1), 8 * n),
}

/** A real transform, as its sum. */
export function plainTransform(kind: TransformKind, line: readonly number[]): number[] {
  return line.map((_, k) => line.reduce((sum, sample, j) => sum + sample * matrices[kind](j, k, line.length), 0))
}

/** The complex transform, as its sum. Real and imaginary parts alternate. */
export function plainFft(values: readonly number[]): number[] {
  const n = values.length / 2
  const cosines = Array.from({ length: n }, (_, j) => cos(j, n))
  const sines = Array.from({ length: n }, (_, j) => sin(j, n))
  const out = values.map(() => 0)
  for (let k = 0; k < n; k++) {
    for (let j = 0; j < n; j++) {
      const angle = (j * k) % n
      out[2 * k] += values[2 * j] * cosines[angle] + values[2 * j + 1] * sines[angle]
      out[2 * k + 1] += values[2 * j + 1] * cosines[angle] - values[2 * j] * sines[angle]
    }
  }
  return out
}

/** Solves −u[k−1] + (2 + σ) u[k] − u[k+1] = f[k] by elimination on the dense matrix. */
export function plainTridiagonal(ends: TridiagonalLines["ends"], sigma: number, f: readonly number[]): number[] {
  const n = f.length
  const rows = f.map((right, k) => {
    const row = [...f.map((_, j) => (j === k ? 2 + sigma : 0)), right]
    for (const [side, j] of [k - 1, k + 1].entries()) {
      if (j >= 0 && j < n) row[j] -= 1
      else if (ends === "periodic") row[(j + n) % n] -= 1
      else if (ends[side].centring === "cell") row[k] += ends[side].zero === "value" ? 1 : -1
      else if (ends[side].zero === "slope") row[2 * k - j] -= 1
    }
    return row
  })
  for (let k = 0; k < n; k++) {
    for (let i = 0; i < n; i++) {
      const factor = i === k ? 0 : rows[i][k] / rows[k][k]
      if (factor !== 0) for (let j = k; j <= n; j++) rows[i][j] -= factor * rows[k][j]
    }
  }
  return rows.map((row, k) => row[n] / row[k])
}
