import FFT from "fft.js"

/** Discrete Fourier transforms of one length, a power of two. Real and imaginary parts alternate in the arrays. */
export interface Fourier {
  readonly values: Float64Array
  readonly spectrum: Float64Array
  /** Sets `spectrum` from `values`. */
  forward(): void
  /** Sets `values` from `spectrum`, with the factor 1/n. */
  inverse(): void
}

function makeFourier(n: number): Fourier {
  const values = new Float64Array(2 * n)
  const spectrum = new Float64Array(2 * n)
  if (n === 1) return { values, spectrum, forward: () => spectrum.set(values), inverse: () => values.set(spectrum) }
  const fft = new FFT(n)
  return {
    values,
    spectrum,
    forward: () => fft.transform(spectrum, values),
    inverse: () => fft.inverseTransform(values, spectrum),
  }
}

/** Keeps what `make` gives for each number. */
export function memo<Value>(make: (n: number) => Value): (n: number) => Value {
  const known = new Map<number, Value>()
  return (n) => {
    if (!known.has(n)) known.set(n, make(n))
    return known.get(n)!
  }
}

/** Transforms by their length, each planned once. */
export function fourierPlans(): (n: number) => Fourier {
  return memo(makeFourier)
}
