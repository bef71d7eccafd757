// What the checks of Fröhlich and Schneider 1997 share.

import FFT from "fft.js"
import { makeVaguelettes } from "@leray/poisson-wavelet"

export const identity = { mass: 1, diffusion: 0 }
/** The operator of their Tables II to IV. */
export const helmholtz = { mass: 150, diffusion: 1 }

export const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i)
export const largest = (values: Iterable<number>): number => [...values].reduce((a, b) => Math.max(a, Math.abs(b)), 0)

/** The solver on an interval of 2^J points, with every wavelet active. */
export const wholeInterval = (family, level: number, width) =>
  makeVaguelettes({ cells: [2 ** level], family, width }, upTo(2 ** level))

/** The widths that the tables call (K_D, K_μ). Values are rebuilt without truncation. */
export const truncated = (analysis: number, operator: number) => ({ analysis, operator, synthesis: Infinity })

const gamma2 = 16000

/** Their test solution exp(−γ²ρ²), and its right side. */
export function gaussian(dimension: number) {
  const squared = (x: number, y: number): number => (x - 0.5) ** 2 + (dimension === 2 ? (y - 0.5) ** 2 : 0)
  const u = (x: number, y = 0): number => Math.exp(-gamma2 * squared(x, y))
  const f = (x: number, y = 0): number => (150 + 2 * dimension * gamma2 - 4 * gamma2 ** 2 * squared(x, y)) * u(x, y)
  return { u, f }
}

/** The root mean square error over all grid points, and how many coefficients exceed it. */
export function gaussianError(solver, cells: readonly number[]) {
  const [nx, ny = 1] = cells
  const { u, f } = gaussian(cells.length)
  const coefficients = solver.solve(helmholtz, f)
  const values = solver.evaluate(coefficients, upTo(nx * ny))
  const squares = values.reduce((sum, value, i) => sum + (value - u((i % nx) / nx, Math.floor(i / nx) / ny)) ** 2, 0)
  const error = Math.sqrt(squares / values.length)
  return { error, count: coefficients.filter((d) => Math.abs(d) > error).length }
}

/** Multiplies the spectrum of real values by a real symbol of the signed wave number. */
export function filtered(values: ArrayLike<number>, symbol: (k: number) => number): number[] {
  const n = values.length
  const fft = new FFT(n)
  const [spectrum, back] = [fft.createComplexArray(), fft.createComplexArray()]
  fft.transform(spectrum, fft.toComplexArray(Array.from(values), undefined))
  const scaled = spectrum.map((part, i) => part * symbol(i < n ? i >> 1 : (i >> 1) - n))
  fft.inverseTransform(back, scaled)
  return fft.fromComplexArray(back, undefined)
}

/** −u″/u at the points of a grid of n, for the interpolant of a wave by the family. None of it uses the package. */
export function collocationSymbol(family: string, n: number): (k: number) => number {
  return (k) => {
    const [c1, c2] = [1, 2].map((l) => Math.cos((2 * Math.PI * l * k) / n))
    const s2 = 4 * Math.sin((Math.PI * k) / n) ** 2
    if (family === "cubic") return (n * n * 3 * s2) / (2 + c1)
    if (family === "quintic") return (n * n * s2 * 40 * (2 + c1)) / (66 + 52 * c1 + 2 * c2)
    const ramp = (x: number): number => x ** 4 * (35 - 84 * x + 70 * x * x - 20 * x ** 3)
    const phi = (q: number): number => {
      const x = Math.max(0, (3 * Math.abs(q)) / n - 1)
      return x >= 1 ? 0 : Math.cos((Math.PI / 2) * ramp(x))
    }
    const alias = k - Math.sign(k) * n
    return (4 * Math.PI ** 2 * (k * k * phi(k) + alias * alias * phi(alias))) / (phi(k) + phi(alias))
  }
}
