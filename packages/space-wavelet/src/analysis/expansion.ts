// A solenoidal velocity as a sum of divergence-free wavelets.

import type { Vector } from "@leray/core"
import { makeArena, vectorOps } from "@leray/kernels"
import { makeGrid, type Bases, type Grid } from "../space/grid.ts"
import { makeCurl } from "../stream/curl.ts"
import { makeTransform, type WaveletTransform } from "../stream/transform.ts"

/** Lends a grid, in a memory of its own, to `use`. What that gives must not be part of the memory. */
export function withGrid<Value>(bases: Bases, use: (grid: Grid) => Value): Value {
  const arena = makeArena()
  try {
    return use(makeGrid({ arena, vectors: vectorOps(arena) }, bases))
  } finally {
    arena.release()
  }
}

/** The wavelet coefficients of a stream function. */
export interface Expansion {
  readonly transform: WaveletTransform
  /** The L² norm of each wavelet's part of the velocity, and NaN where there is no wavelet. */
  readonly sizes: Float64Array
  /** velocity += scale × the part that the chosen wavelets carry */
  addPart(chosen: (entry: number) => boolean, scale: number, velocity: Vector): void
}

/** Expands the curl of ψ, which must be zero at the entries that the sides drop. */
export function expand(grid: Grid, psi: Vector): Expansion {
  const transform = makeTransform(grid)
  const [coefficients, energies, part] = [0, 1, 2].map(() => grid.sweeps.arena.vector(grid.sweeps.size))
  coefficients.set(psi)
  transform.analyze(coefficients)
  transform.energies(1, 0, energies)
  return {
    transform,
    sizes: Float64Array.from(energies, (energy, k) =>
      energy > 0 ? Math.abs(coefficients[k]) * Math.sqrt(energy) : NaN,
    ),
    addPart(chosen, scale, velocity) {
      for (let k = 0; k < part.length; k++) part[k] = energies[k] > 0 && chosen(k) ? coefficients[k] : 0
      transform.synthesize(part)
      makeCurl(grid)(part, scale, true, velocity)
    },
  }
}
