// Where two sides fix the velocity, its divergence at the corner is zero. So one pressure there, M₀⁻¹e ⊗ M₀⁻¹e for the
// corner's coefficient e, has no gradient that the velocity can see. Its share is set so that ∂ₓ²∂ᵧ²p vanishes there.

import type { SpuriousPressures, Vector } from "@leray/core"
import { inverse, Matrix } from "ml-matrix"
import { sumsModule } from "../generated/sums.ts"
import type { Factor, Grid } from "../space/grid.ts"
import { inverseOf } from "../tensor/cholesky.ts"

/** A mode decays by more than half from one coefficient to the next, so this many hold all of it. */
const modeLength = 52

/** The coefficients from `start` on, at one end of an axis. */
interface Patch {
  readonly start: number
  readonly values: Vector
}

/** The mode of an end, and the second divided difference there. */
function endOf({ sweeps }: Grid, { splines }: Factor, high: boolean): { mode: Patch; bend: Patch } {
  const { count, centres } = splines
  const panel = sweeps.arena.vector(8 * count)
  const end = high ? count - 1 : 0
  panel[8 * end] = splines.integrals[end]
  sweeps.alongColumns(inverseOf(sweeps, splines.mass()), panel.byteOffset, 8)
  const ratio = (centres[1] - centres[0]) / (centres[2] - centres[1])

  function patchOf(inward: readonly number[]): Patch {
    const values = sweeps.arena.vector(inward.length)
    values.set(high ? inward.toReversed() : inward)
    return { start: high ? count - inward.length : 0, values }
  }

  const mode = Array.from({ length: Math.min(count, modeLength) }, (_, k) => panel[8 * Math.abs(end - k)])
  return { mode: patchOf(mode), bend: patchOf([1, -1 - ratio, ratio]) }
}

function overlap(a: Patch, b: Patch): number {
  return a.values.reduce((sum, value, k) => sum + value * (b.values[a.start + k - b.start] ?? 0), 0)
}

/** The corner modes of a grid's pressure, if it has any. */
export function makeCornerModes(grid: Grid): SpuriousPressures | undefined {
  const { pressure, stream, stride } = grid
  const [xs, ys] = pressure.factors.map((factor, axis) =>
    [0, 1].filter((end) => stream.factors[axis].dropped[end] === 2).map((end) => endOf(grid, factor, end === 1)),
  )
  const modes = xs.flatMap((x) => ys.map((y) => [x.mode, y.mode]))
  const bends = xs.flatMap((x) => ys.map((y) => [x.bend, y.bend]))
  if (modes.length === 0) return undefined
  const effects = bends.map((bend) => modes.map((mode) => overlap(bend[0], mode[0]) * overlap(bend[1], mode[1])))
  const remedies = inverse(new Matrix(effects))

  const { touchPatch } = grid.sweeps.arena.kernels(sumsModule)

  function touch([x, y]: readonly Patch[], amount: number, vector: Vector): number {
    const patch = vector.byteOffset + 8 * (x.start + stride * y.start)
    return touchPatch(x.values.byteOffset, x.values.length, y.values.byteOffset, y.values.length, amount, patch, stride)
  }

  /** Subtracts the combination of `changes` that makes each of `measures` zero. */
  function remover(measures: readonly Patch[][], changes: readonly Patch[][], shares: number[][]) {
    return (vector: Vector): void => {
      const found = measures.map((patches) => touch(patches, 0, vector))
      changes.forEach((patches, corner) => {
        const amount = found.reduce((sum, value, k) => sum + shares[corner][k] * value, 0)
        touch(patches, -amount, vector)
      })
    }
  }

  return {
    filter: remover(bends, modes, remedies.to2DArray()),
    balance: remover(modes, bends, remedies.transpose().to2DArray()),
  }
}
