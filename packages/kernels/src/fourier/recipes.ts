// Each real transform as a complex one: where its samples go, and how pairs of frequencies give its coefficients.

import { root, tabulate, type Complex } from "./tables.ts"

/** Input `place` of the complex transform is `weight` times sample `index`. */
export interface Sample {
  readonly index: number
  readonly place: number
  readonly weight: Complex
}

/**
 * With A the spectrum at `bin`, its conjugate at `mirror` and (c, s) the `rotation`, coefficient `first` is
 * 2 (c Re A + s Im A). Coefficient `second`, if it is another, is 2 (s Re A − c Im A).
 */
export interface Pair {
  readonly bin: number
  readonly mirror: number
  readonly first: number
  readonly second: number
  readonly rotation: Complex
}

/** A real transform, with a sample for each place. One that also runs in reverse lists its samples by index. */
export interface Recipe {
  readonly samples: readonly Sample[]
  readonly pairs: readonly Pair[]
  /** If false, the coefficients are 2 Re A and 2 Im A. */
  readonly rotated: boolean
}

const one: Complex = [1, 0]

function oppositePairs(n: number, rotation: (k: number) => Complex): Pair[] {
  return tabulate(Math.floor(n / 2) + 1, (k) => {
    const mirror = (n - k) % n
    return { bin: k, mirror, first: k, second: mirror, rotation: rotation(k) }
  })
}

/** The even samples in order, then the odd ones in reverse (Makhoul 1980). */
function interleaved(index: number, n: number): number {
  return index % 2 === 0 ? index / 2 : n - (index + 1) / 2
}

/** The Fourier transform: real parts at k ≤ n/2, and imaginary parts at n − k. */
export function fourier(n: number): Recipe {
  const samples = tabulate(n, (index) => ({ index, place: index, weight: one }))
  return { samples, pairs: oppositePairs(n, () => one), rotated: false }
}

/** DCT-I, as the Fourier transform of the even extension. */
export function cosine1(n: number): Recipe {
  const period = Math.max(1, 2 * (n - 1))
  const samples = tabulate(period, (place) => ({ index: Math.min(place, period - place), place, weight: one }))
  const pairs = tabulate(n, (k): Pair => ({
    bin: k,
    mirror: (period - k) % period,
    first: k,
    second: k,
    rotation: [0.5, 0],
  }))
  return { samples, pairs, rotated: true }
}

/** DST-I, as the Fourier transform of the odd extension. */
export function sine1(n: number): Recipe {
  const period = 2 * (n + 1)
  const samples = tabulate(period, (place): Sample => {
    if (place % (n + 1) === 0) return { index: 0, place, weight: [0, 0] }
    return { index: Math.min(place, period - place) - 1, place, weight: [place <= n ? 1 : -1, 0] }
  })
  const pairs = tabulate(n, (k): Pair => ({
    bin: k + 1,
    mirror: period - k - 1,
    first: k,
    second: k,
    rotation: [0, -0.5],
  }))
  return { samples, pairs, rotated: true }
}

/** DCT-II, by a transform of the same length (Makhoul 1980). */
export function cosine2(n: number): Recipe {
  const samples = tabulate(n, (index) => ({ index, place: interleaved(index, n), weight: one }))
  return { samples, pairs: oppositePairs(n, (k) => root(k, 4 * n)), rotated: true }
}

/** DCT-IV: the order of DCT-II, with the odd samples negated and every frequency raised by a half. */
export function cosine4(n: number): Recipe {
  const samples = tabulate(n, (index) => {
    const place = interleaved(index, n)
    return { index, place, weight: root((index % 2) * n - place, 2 * n) }
  })
  const pairs = tabulate(Math.ceil(n / 2), (k) => {
    const mirror = n - 1 - k
    return { bin: k, mirror, first: k, second: mirror, rotation: root(2 * k + 1, 8 * n) }
  })
  return { samples, pairs, rotated: true }
}

/** DST-II from DCT-II, or DST-IV from DCT-IV: the odd samples are negated and the coefficients reversed. */
export function sineFrom({ samples, pairs, rotated }: Recipe): Recipe {
  const last = samples.length - 1
  return {
    samples: samples.map((sample) =>
      sample.index % 2 === 0 ? sample : { ...sample, weight: [-sample.weight[0], -sample.weight[1]] },
    ),
    pairs: pairs.map((pair) => ({ ...pair, first: last - pair.first, second: last - pair.second })),
    rotated,
  }
}
