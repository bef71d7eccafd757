// Where two sides fix the velocity, its divergence at the corner is zero. So one pressure there, M₀⁻¹e ⊗ M₀⁻¹e for the
// corner's coefficient e, has no gradient that the velocity can see. Its share is set so that ∂ₓ²∂ᵧ²p vanishes there.

import type { SpuriousPressures, Vector } from "@leray/core"
import { inverse, Matrix } from "ml-matrix"
import type { Factor, Grid } from "../space/grid.ts"
import { inverseOf } from "../tensor/cholesky.ts"

/** A mode decays by more than half from one coefficient to the next, so this many hold all of it. */
const modeLength = 52

/** Some coefficients at one end of an axis, from that end inward. */
interface Patch {
  readonly places: readonly number[]
  readonly values: readonly number[]
}

/** The mode of an end, and the second divided difference there. */
function endOf({ sweeps }: Grid, { splines }: Factor, high: boolean): { mode: Patch; bend: Patch } {
  const { count, centres } = splines
  const places = Array.from({ length: Math.min(count, modeLength) }, (_, k) => (high ? count - 1 - k : k))
  const panel = sweeps.arena.vector(8 * count)
  panel[8 * places[0]] = splines.integrals[places[0]]
  inverseOf(sweeps, splines.mass())(panel.byteOffset, 8)
  const ratio = (centres[1] - centres[0]) / (centres[2] - centres[1])
  return {
    mode: { places, values: places.map((k) => panel[8 * k]) },
    bend: { places: places.slice(0, 3), values: [1, -1 - ratio, ratio] },
  }
}

function overlap(a: Patch, b: Patch): number {
  return a.values.reduce((sum, value, k) => sum + value * (b.values[b.places.indexOf(a.places[k])] ?? 0), 0)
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

  function measure([x, y]: readonly Patch[], vector: Vector): number {
    let sum = 0
    for (let j = 0; j < y.places.length; j++) {
      const row = stride * y.places[j]
      for (let i = 0; i < x.places.length; i++) sum += x.values[i] * y.values[j] * vector[row + x.places[i]]
    }
    return sum
  }

  /** Subtracts the combination of `changes` that makes each of `measures` zero. */
  function remover(measures: readonly Patch[][], changes: readonly Patch[][], shares: number[][]) {
    return (vector: Vector): void => {
      const found = measures.map((patches) => measure(patches, vector))
      changes.forEach(([x, y], corner) => {
        const amount = found.reduce((sum, value, k) => sum + shares[corner][k] * value, 0)
        for (let j = 0; j < y.places.length; j++) {
          const row = stride * y.places[j]
          for (let i = 0; i < x.places.length; i++) vector[row + x.places[i]] -= amount * x.values[i] * y.values[j]
        }
      })
    }
  }

  return {
    filter: remover(bends, modes, remedies.to2DArray()),
    balance: remover(modes, bends, remedies.transpose().to2DArray()),
  }
}
