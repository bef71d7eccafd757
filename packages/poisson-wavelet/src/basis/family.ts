// Orthonormal scaling functions φ, by their symbols at w cycles per grid point (Fröhlich and Schneider 1997, §4).

import { lazy } from "@leray/core"

/** Battle–Lemarié splines of order 4 or 6, or Meyer's band-limited wavelets. */
export type WaveletFamily = "cubic" | "quintic" | "meyer"

/** The symbols of a family. All are real, even and of period 1. */
export interface Symbols {
  /** H, of the refinement filter. The wavelet's is H(w + ½), if it is centred on an odd point. */
  lowPass(w: number): number
  /** Of φ at the integers. */
  values(w: number): number
  /** Of −φ″ at the integers; or, for δ > 0, of the second difference (2φ(x) − φ(x + δ) − φ(x − δ))/δ². */
  curvature(w: number, delta: number): number
}

/** The centred B-spline of an order. */
function bSpline(order: number, x: number): number {
  if (Math.abs(x) >= order / 2) return 0
  if (order === 2) return 1 - Math.abs(x)
  const half = order / 2
  return ((half + x) * bSpline(order - 1, x + 0.5) + (half - x) * bSpline(order - 1, x - 0.5)) / (order - 1)
}

/** The symbol of an even sequence with this sum, from its entries at 1, 2, …. The sines keep small values accurate. */
function evenSymbol(sum: number, entries: readonly number[], w: number): number {
  let value = sum
  for (let l = 1; l <= entries.length; l++) value -= 4 * entries[l - 1] * Math.sin(Math.PI * l * w) ** 2
  return value
}

function battleLemarie(order: number): Symbols {
  const tabulate = (count: number, at: (l: number) => number) => Array.from({ length: count }, (_, l) => at(l + 1))
  const spline = tabulate(order / 2, (l) => bSpline(order, l))
  const products = tabulate(order, (l) => bSpline(2 * order, l))
  const gram = (w: number): number => evenSymbol(1, products, w)
  const differences = new Map<number, number[]>()

  function difference(delta: number): number[] {
    // The second derivative of a B-spline is the second difference of the one two orders below.
    const [of, step] = delta === 0 ? [order - 2, 1] : [order, delta]
    const at = (l: number): number => (2 * bSpline(of, l) - bSpline(of, l + step) - bSpline(of, l - step)) / step ** 2
    if (!differences.has(delta)) differences.set(delta, tabulate(order / 2, at))
    return differences.get(delta)!
  }

  return {
    lowPass: (w) => Math.SQRT2 * Math.cos(Math.PI * w) ** order * Math.sqrt(gram(w) / gram(2 * w)),
    values: (w) => evenSymbol(1, spline, w) / Math.sqrt(gram(w)),
    curvature: (w, delta) => evenSymbol(0, difference(delta), w) / Math.sqrt(gram(w)),
  }
}

/** The Fourier transform of Meyer's φ, with a ramp of degree 7. It vanishes from |w| = ⅔ on. */
function meyerTransform(w: number): number {
  const x = Math.max(0, 3 * Math.abs(w) - 1)
  return x >= 1 ? 0 : Math.cos((Math.PI / 2) * x ** 4 * (35 - 84 * x + 70 * x ** 2 - 20 * x ** 3))
}

/** Σ term(w + z) over the integers, for a term that vanishes outside (−1, 1). */
function periodize(w: number, term: (w: number) => number): number {
  const fraction = w - Math.floor(w)
  return term(fraction) + term(fraction - 1)
}

const meyer: Symbols = {
  lowPass: (w) => Math.SQRT2 * periodize(w, (v) => meyerTransform(2 * v)),
  values: (w) => periodize(w, meyerTransform),
  curvature: (w, delta) =>
    periodize(w, (v) => {
      const waveNumber = delta === 0 ? 2 * Math.PI * v : (2 * Math.sin(Math.PI * delta * v)) / delta
      return waveNumber ** 2 * meyerTransform(v)
    }),
}

/** The symbols of each family. */
export const families: Readonly<Record<WaveletFamily, () => Symbols>> = {
  cubic: lazy(() => battleLemarie(4)),
  quintic: lazy(() => battleLemarie(6)),
  meyer: () => meyer,
}
