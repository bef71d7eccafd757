// The fast wavelet transform of a stream function, in O(N): the whole transform along x, and then along y. The curls
// of these tensor wavelets are the divergence-free wavelets (Kadri Harouna and Perrier 2015, section 2.1).

import { lazy, type Vector } from "@leray/core"
import { filtered, times, transposed } from "../line/rows.ts"
import { gramOf, levelsOf, waveletDiagonal, type Level } from "../line/wavelets.ts"
import type { Grid } from "../space/grid.ts"
import { inverseOf } from "../tensor/cholesky.ts"
import type { LineMap, Sweeps } from "../tensor/sweeps.ts"

/** C = T d Tᵀ. Each map acts in place, and neither reads nor keeps the entries that the sides drop. */
export interface WaveletTransform {
  /** By axis. */
  readonly levels: readonly (readonly Level[])[]
  /** From wavelet coefficients to spline coefficients. */
  synthesize(array: Vector): void
  /** Its inverse. */
  analyze(array: Vector): void
  /** Its transpose, which takes a load to the wavelets. */
  test(array: Vector): void
  /** out = mass ‖w‖² + diffusion ‖∇w‖² for each divergence-free wavelet w, and zero where there is none. */
  energies(mass: number, diffusion: number, out: Vector): void
}

/** The splines and the wavelets of a level are orthogonal, so each has its own banded Gram matrix. */
function analysisOf(sweeps: Sweeps, { fine, synthesis, start }: Level): LineMap {
  const gram = filtered(gramOf(synthesis, fine.mass()), (i, j) => i < start === j < start)
  const low = synthesis.findIndex((row) => row.size > 0)
  const moments = filtered(times(transposed(synthesis), fine.mass()), (_, j) => j >= low && j < synthesis.length)
  return [...sweeps.inPlace(moments), ...inverseOf(sweeps, gram)]
}

/** Plans the transform for the stream functions that a grid's sides keep. */
export function makeTransform({ stream, stride, sweeps }: Grid): WaveletTransform {
  const levels = stream.factors.map(({ splines, dropped }) => levelsOf(splines, dropped))

  function transform(upward: boolean, mapOf: (level: Level) => LineMap): (array: Vector) => void {
    const maps = lazy(() => levels.map((all) => (upward ? all : all.toReversed()).flatMap(mapOf)))
    return (array) => sweeps.apply(maps(), array.byteOffset)
  }

  const [x, y] = stream.factors.map(({ splines, dropped }, axis) => ({
    m: waveletDiagonal(splines, dropped, levels[axis], (level) => level.mass()),
    r: waveletDiagonal(splines, dropped, levels[axis], (level) => level.stiffness()),
    k: waveletDiagonal(splines, dropped, levels[axis], (level) => level.bending()),
  }))

  return {
    levels,
    synthesize: transform(true, ({ synthesis }) => sweeps.inPlace(synthesis)),
    analyze: transform(false, (level) => analysisOf(sweeps, level)),
    test: transform(false, ({ synthesis }) => sweeps.inPlace(transposed(synthesis))),
    energies(mass, diffusion, out) {
      for (let j = 0; j < y.m.length; j++) {
        for (let i = 0; i < x.m.length; i++) {
          const slopes = x.k[i] * y.m[j] + 2 * x.r[i] * y.r[j] + x.m[i] * y.k[j]
          out[i + stride * j] = mass * (x.m[i] * y.r[j] + x.r[i] * y.m[j]) + diffusion * slopes
        }
      }
    },
  }
}
