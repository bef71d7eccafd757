// A level on which many wavelets are active. Its two sums are convolutions, and by FFT they cost less than one by one.
// The filters are the same truncated ones, so the results differ by round-off alone.

import type { HelmholtzWeights } from "@leray/core"
import type { Patch, Vaguelette } from "../basis/filters.ts"
import { fourierPlans } from "../basis/fourier.ts"
import type { Level } from "../basis/grid.ts"
import type { Region } from "./region.ts"

/** Values at the points of a region, from a place of an array on. */
export interface Placed {
  readonly region: Region
  readonly values: Float64Array
  readonly first: number
}

/** Sets the `active` coefficients from the `fine` values, and subtracts their μ from the `coarse` ones. */
export type CrowdedLevel = (
  filters: readonly (Vaguelette | undefined)[],
  operator: HelmholtzWeights,
  at: { readonly fine: Placed; readonly active: Placed; readonly coarse: Placed },
) => void

/** Whether transforms pay. They need arrays of the level's whole grid, so the set's points must fill much of it. */
export function isCrowded({ nx, ny }: Level, active: number, points: number, taps: number): boolean {
  return 4 * points >= nx * ny && active * taps > 20 * nx * ny * Math.log2(nx * ny)
}

/** Prepares the transforms of a level. */
export function crowdedLevel({ nx, ny }: Level): CrowdedLevel {
  const fourier = fourierPlans()
  const [spectrum, work, sum] = [0, 1, 2].map(() => new Float64Array(2 * nx * ny))
  const symbols = [0, 1, 2, 3].map((type) => [0, 1].map(() => new Float64Array(type === 0 ? 0 : nx * ny)))
  const known = { mass: NaN, diffusion: NaN }
  const entry = (x: number, y: number): number => 2 * ((x & (nx - 1)) + nx * (y & (ny - 1)))

  /** The forward transform of a plane, in place. Applied twice it gives nx ny times the values, at (−x, −y). */
  function transform(plane: Float64Array): void {
    for (let y = 0; y < ny; y++) transformLine(plane, 2 * nx * y, 2, nx)
    for (let x = 0; x < nx; x++) transformLine(plane, 2 * x, 2 * nx, ny)
  }

  function transformLine(plane: Float64Array, start: number, stride: number, n: number): void {
    const line = fourier(n)
    for (let i = 0, at = start; i < 2 * n; i += 2, at += stride) {
      line.values[i] = plane[at]
      line.values[i + 1] = plane[at + 1]
    }
    line.forward()
    for (let i = 0, at = start; i < 2 * n; i += 2, at += stride) {
      plane[at] = line.spectrum[i]
      plane[at + 1] = line.spectrum[i + 1]
    }
  }

  /** A filter is even, so its symbol is real. Its taps lie at `spread` times their offsets, less the `type`'s bits. */
  function setSymbol(symbol: Float64Array, { x, y, taps }: Patch, spread: number, type: number): void {
    work.fill(0)
    for (let j = 0, tap = 0; j < y.length; j++) {
      for (let i = 0; i < x.length; i++) {
        work[entry(spread * (x.from + i) - (type & 1), spread * (y.from + j) - (type >> 1))] = taps[tap++]
      }
    }
    transform(work)
    for (let k = 0; k < symbol.length; k++) symbol[k] = work[2 * k] / symbol.length
  }

  function addType(type: number, { region, values, first }: Placed): void {
    const [analysis, operator] = symbols[type]
    const isOwn = (x: number, y: number): boolean => (x & 1) + 2 * (y & 1) === type
    for (let i = 0; i < work.length; i++) work[i] = spectrum[i] * analysis[i >> 1]
    transform(work)
    region.forEachPoint((x, y, place) => {
      if (isOwn(x, y)) values[first + place] = work[entry(-x, -y)]
    })
    work.fill(0)
    region.forEachPoint((x, y, place) => {
      if (isOwn(x, y)) work[entry(x, y)] = values[first + place]
    })
    transform(work)
    for (let i = 0; i < work.length; i++) sum[i] += work[i] * operator[i >> 1]
  }

  return (filters, { mass, diffusion }, { fine, active, coarse }) => {
    if (known.mass !== mass || known.diffusion !== diffusion) {
      Object.assign(known, { mass, diffusion })
      filters.forEach((own, type) => {
        if (!own) return
        setSymbol(symbols[type][0], own.analysis, 1, 0)
        setSymbol(symbols[type][1], own.operator, 2, type)
      })
    }
    spectrum.fill(0)
    fine.region.forEachPoint((x, y, place) => {
      spectrum[entry(x, y)] = fine.values[fine.first + place]
    })
    transform(spectrum)
    sum.fill(0)
    filters.forEach((own, type) => own && addType(type, active))
    transform(sum)
    coarse.region.forEachPoint((x, y, place) => {
      coarse.values[coarse.first + place] -= sum[entry(-2 * x, -2 * y)]
    })
  }
}
