// The transform of a whole grid, in place and without truncation: Mallat's algorithm, with its convolutions done by
// FFT. It serves initial data and output; no solve uses it.

import type { Symbols } from "./family.ts"
import { fourierPlans, memo } from "./fourier.ts"
import type { Grid, Level } from "./grid.ts"

/** Turns the values at all points into the coefficients of their interpolant, each at its key, and back. */
export interface WholeTransform {
  decompose(field: Float64Array): void
  rebuild(field: Float64Array): void
}

type Pass = "split" | "merge" | "toScaling" | "toValues"

/** Plans the transform. It allocates a few lines, when it is first used. */
export function wholeTransform(grid: Grid, symbols: Symbols): WholeTransform {
  const fourier = fourierPlans()
  const tables = memo((n) => ({
    lowPass: Float64Array.from({ length: n }, (_, k) => symbols.lowPass(k / n)),
    values: Float64Array.from({ length: n }, (_, k) => Math.sqrt(n) * symbols.values(k / n)),
  }))

  /** The even points take the real part and the odd ones the imaginary part, so H ± iG does both filters at once. */
  function filterLine(field: Float64Array, start: number, stride: number, n: number, pass: Pass): void {
    const { values, spectrum, forward, inverse } = fourier(n)
    const table = tables(n)
    values.fill(0)
    for (let i = 0; i < n; i++) values[2 * i + (pass === "merge" ? i & 1 : 0)] = field[start + stride * i]
    forward()
    const sign = pass === "split" ? 1 : pass === "merge" ? -1 : 0
    for (let k = 0; k < n; k++) {
      const a = sign !== 0 ? table.lowPass[k] : pass === "toValues" ? table.values[k] : 1 / table.values[k]
      const b = sign * table.lowPass[(k + n / 2) & (n - 1)]
      const real = spectrum[2 * k]
      spectrum[2 * k] = a * real - b * spectrum[2 * k + 1]
      spectrum[2 * k + 1] = a * spectrum[2 * k + 1] + b * real
    }
    inverse()
    for (let i = 0; i < n; i++) field[start + stride * i] = values[2 * i + (pass === "split" ? i & 1 : 0)]
  }

  function filter(field: Float64Array, { nx, ny, shift }: Level, pass: Pass): void {
    const across = 2 ** shift
    const down = across * grid.nx
    if (nx > 1) for (let y = 0; y < ny; y++) filterLine(field, y * down, across, nx, pass)
    if (ny > 1) for (let x = 0; x < nx; x++) filterLine(field, x * across, down, ny, pass)
  }

  return {
    decompose(field) {
      filter(field, grid.levels.at(-1)!, "toScaling")
      for (const level of grid.levels.toReversed()) filter(field, level, "split")
    },
    rebuild(field) {
      for (const level of grid.levels) filter(field, level, "merge")
      filter(field, grid.levels.at(-1)!, "toValues")
    },
  }
}
