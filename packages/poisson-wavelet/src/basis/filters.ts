// The filters of each level (Fröhlich and Schneider 1997, §4 and §5). With ℓ the symbol of Lφ on the level's grid:
//
//     D = IDFT(G/ℓ),    μ = IDFT(G ℓ),    ψ = IDFT(G Φ),    S = IDFT(√2 H(w) Φ(w)/Φ(2w)).
//
// Each is stored about its own centre, where it is even. In 2D, G is a product with H; D and μ are not products.

import type { HelmholtzWeights } from "@leray/core"
import type { Symbols } from "./family.ts"
import { fourierPlans, memo } from "./fourier.ts"
import type { Grid } from "./grid.ts"

/** How many points from its centre each filter reaches. `Infinity` truncates nothing. */
export interface Widths {
  /** K_D, of the filter that gives a coefficient. */
  readonly analysis: number
  /** K_μ, of the operator applied to a wavelet. */
  readonly operator: number
  /** K, of the wavelets and the cardinal function. */
  readonly synthesis: number
}

/** The offsets `from`, …, `from + length − 1` along an axis. */
export interface Window {
  readonly from: number
  readonly length: number
}

/** A filter of a plane, row by row. */
export interface Patch {
  readonly x: Window
  readonly y: Window
  readonly taps: Float64Array
}

/** The filters that rebuild a level along one axis. */
export interface Synthesis extends Window {
  readonly cardinal: Float64Array
  /** By the parity of the centre: the scaling function, then the wavelet. */
  readonly basis: readonly Float64Array[]
}

/** The filters of one type of wavelet. `operator` holds μ at the even points only, in the coarser grid's offsets. */
export interface Vaguelette {
  readonly analysis: Patch
  readonly operator: Patch
}

/** The filters of a grid. Each is computed when it is first asked for. */
export interface Filters {
  readonly widths: Widths
  /** For an axis of `n` points. */
  synthesis(n: number): Synthesis
  /** By type, (x mod 2) + 2 (y mod 2). They are computed again, in place, when the operator changes. */
  vaguelettes(level: number, operator: HelmholtzWeights): readonly (Vaguelette | undefined)[]
}

/** The offsets within `width` of a centre, on a circle of `n` points. None comes twice. */
export function windowOf(n: number, width: number): Window {
  return 2 * width + 1 < n ? { from: -width, length: 2 * width + 1 } : { from: 0 - (n >> 1), length: n }
}

/** The even points of a window about a centre of this parity, as offsets from half the centre, rounded down. */
function evenPoints({ from, length }: Window, parity: number): Window {
  const first = Math.ceil((from + parity) / 2)
  return { from: first, length: Math.floor((from + length - 1 + parity) / 2) - first + 1 }
}

const patchOf = (x: Window, y: Window): Patch => ({ x, y, taps: new Float64Array(x.length * y.length) })

/** With `differences`, the operator's Laplacian is the five-point one of the finest grid. */
export function makeFilters(grid: Grid, symbols: Symbols, widths: Widths, differences: boolean): Filters {
  const fourier = fourierPlans()
  // A filter does not feel the period of a grid that is much longer than it. So it is computed on a circle of bounded
  // length, and no array has the size of a fine grid.
  const longest = (grid.ny === 1 ? 32 : 4) * Math.max(widths.analysis, widths.operator, widths.synthesis, 32)
  const circleOf = (n: number): number => Math.min(n, 2 ** Math.ceil(Math.log2(longest)))
  /** H, or G about its centre. An axis of one point is not refined. */
  const refinement = (n: number, parity: number, w: number): number => (n === 1 ? 1 : symbols.lowPass(w + parity / 2))

  const synthesis = memo((n): Synthesis => {
    const window = windowOf(n, widths.synthesis)
    const circle = circleOf(n)
    function taps(symbol: (w: number) => number): Float64Array {
      const { spectrum, values, inverse } = fourier(circle)
      spectrum.fill(0)
      for (let k = 0; k < circle; k++) spectrum[2 * k] = symbol(k / circle)
      inverse()
      return Float64Array.from({ length: window.length }, (_, i) => values[2 * Math.abs(window.from + i)])
    }
    const cardinal = taps((w) => (Math.SQRT2 * symbols.lowPass(w) * symbols.values(w)) / symbols.values(2 * w))
    // S interpolates. Its zeros are made exact, so that a point of the coarser grid needs no other.
    for (let i = window.from & 1; i < window.length; i += 2) cardinal[i] = Number(window.from + i === 0)
    const basis = [0, 1].map((parity) => taps((w) => refinement(n, parity, w) * Math.sqrt(n) * symbols.values(w)))
    return { ...window, cardinal, basis }
  })

  /** The symbols along one axis of a level, from w = 0 to ½. */
  function axisSymbols(n: number, axis: number) {
    const circle = circleOf(n)
    const delta = differences ? n / (axis === 0 ? grid.nx : grid.ny) : 0
    const table = (symbol: (w: number) => number) =>
      Float64Array.from({ length: (circle >> 1) + 1 }, (_, k) => symbol(k / circle))
    return {
      circle,
      refinement: [0, 1].map((parity) => table((w) => refinement(n, parity, w))),
      values: table((w) => Math.sqrt(n) * symbols.values(w)),
      curvature: table((w) => Math.sqrt(n) * (n / grid.size[axis]) ** 2 * symbols.curvature(w, delta)),
    }
  }

  const levels = memo((j) => {
    const { nx, ny } = grid.levels[j]
    const types = [0, 1, 2, 3].map((type) => {
      const [px, py] = [type & 1, type >> 1]
      if (type === 0 || px >= nx || py >= ny) return undefined
      return {
        analysis: patchOf(windowOf(nx, widths.analysis), windowOf(ny, widths.analysis)),
        operator: patchOf(evenPoints(windowOf(nx, widths.operator), px), evenPoints(windowOf(ny, widths.operator), py)),
      }
    })
    const [x, y] = [axisSymbols(nx, 0), axisSymbols(ny, 1)]
    const quadrant = new Float64Array(2 * x.values.length * y.values.length)
    return { types, x, y, quadrant, mass: NaN, diffusion: NaN }
  })

  /** Transforms an even line in place, of which `quadrant` holds the first half. */
  function invertLine(quadrant: Float64Array, start: number, stride: number, circle: number): void {
    const { spectrum, values, inverse } = fourier(circle)
    for (let k = 0; k < circle; k++) {
      const at = 2 * (start + stride * Math.min(k, circle - k))
      spectrum[2 * k] = quadrant[at]
      spectrum[2 * k + 1] = quadrant[at + 1]
    }
    inverse()
    for (let k = 0; 2 * k <= circle; k++) {
      quadrant[2 * (start + stride * k)] = values[2 * k]
      quadrant[2 * (start + stride * k) + 1] = values[2 * k + 1]
    }
  }

  /** D and μ are real, so one transform gives both, as its two parts. `unit` brings them to one size. */
  function compute(level: ReturnType<typeof levels>, type: number, { analysis, operator }: Vaguelette): void {
    const { x, y, quadrant, mass, diffusion } = level
    const [px, py] = [type & 1, type >> 1]
    const [columns, rows] = [x.values.length, y.values.length]
    const symbol = (i: number, j: number): number =>
      mass * x.values[i] * y.values[j] + diffusion * (x.curvature[i] * y.values[j] + x.values[i] * y.curvature[j])
    const unit = symbol(px * (columns - 1), py * (rows - 1))
    for (let j = 0, at = 0; j < rows; j++) {
      for (let i = 0; i < columns; i++, at += 2) {
        const g = x.refinement[px][i] * y.refinement[py][j]
        const ell = symbol(i, j) / unit
        // A wavelet has no mean, whether or not the operator vanishes on constants.
        quadrant[at] = at === 0 ? 0 : g / ell
        quadrant[at + 1] = g * ell
      }
      invertLine(quadrant, j * columns, 1, x.circle)
    }
    const reach = Math.min(columns - 1, Math.max(widths.analysis, widths.operator))
    for (let i = 0; i <= reach; i++) invertLine(quadrant, i, columns, y.circle)

    const entry = (dx: number, dy: number): number => 2 * (Math.abs(dx) + columns * Math.abs(dy))
    fill(analysis, (dx, dy) => quadrant[entry(dx, dy)] / unit)
    fill(operator, (dx, dy) => quadrant[entry(2 * dx - px, 2 * dy - py) + 1] * unit)
  }

  function vaguelettes(j: number, { mass, diffusion }: HelmholtzWeights) {
    const level = levels(j)
    if (level.mass === mass && level.diffusion === diffusion) return level.types
    Object.assign(level, { mass, diffusion })
    level.types.forEach((filters, type) => filters && compute(level, type, filters))
    return level.types
  }

  return { widths, synthesis, vaguelettes }
}

function fill({ x, y, taps }: Patch, tap: (dx: number, dy: number) => number): void {
  for (let j = 0; j < y.length; j++) {
    for (let i = 0; i < x.length; i++) taps[i + x.length * j] = tap(x.from + i, y.from + j)
  }
}
