// Semi-orthogonal spline wavelets of least support: W_j is the L² complement of V_j in V_{j+1}, with the same
// conditions at the ends. Their derivatives are the wavelets of the lower degree (Kadri Harouna and Perrier 2015,
// equation 2.2).

import type { LineMatrix } from "@leray/core"
import { Matrix, SingularValueDecomposition } from "ml-matrix"
import { filtered, range, restricted, rowOf, sandwiched, times, transposed, type Dropped, type Row } from "./rows.ts"
import { makeSplines, rescaled, type Splines } from "./splines.ts"

/** The step from one level to the next. */
export interface Level {
  readonly coarse: Splines
  readonly fine: Splines
  /** [P Q]: from the coarse coefficients, followed by those of the wavelets, to the fine ones. */
  readonly synthesis: LineMatrix
  /** The place of the first wavelet among the coefficients. */
  readonly start: number
}

/** The cells of the coarsest level, on which no wavelet of one end meets the conditions of the other. */
const coarsestCells = (degree: number): number => (degree === 2 ? 8 : 16)

/** The one combination of the fine functions `low` to `high` that is orthogonal to the coarse ones, of unit norm. */
function orthogonalMask(moments: LineMatrix, mass: LineMatrix, low: number, high: number): number[] {
  const support = range(high - low + 1).map((r) => low + r)
  const coarse = [...new Set(support.flatMap((i) => [...moments[i].keys()]))]
  // Each condition is scaled to size 1, for some of them rest on a very small overlap.
  const conditions = support.map((_, r) => {
    const row = support.map((i) => moments[i].get(coarse[r]) ?? 0)
    return row.map((value) => value / (Math.hypot(...row) || 1))
  })
  const { rightSingularVectors } = new SingularValueDecomposition(new Matrix(conditions))
  const mask = rightSingularVectors.getColumn(support.length - 1)
  const products = support.flatMap((i, a) => support.map((j, b) => mask[a] * mask[b] * (mass[i].get(j) ?? 0)))
  const norm = Math.sign(mask.at(-1)!) * Math.sqrt(products.reduce((sum, product) => sum + product))
  return mask.map((value) => value / norm)
}

/** For wavelet k from an end that drops some functions: the first fine index and the mask, on cells of size 1. */
function masksAtEnd(degree: number, dropped: number): (k: number) => { low: number; mask: number[] } {
  const coarse = makeSplines({ cells: 16, spacing: 2, origin: 0, periodic: false }, degree)
  const mass = makeSplines(rescaled(coarse.line, 2), degree).mass()
  const moments = times(mass, coarse.refinement())
  const ofKept = filtered(moments, (_, column) => column >= dropped)
  const lowOf = (k: number): number => (k < degree ? k + dropped : 2 * k - degree)
  // From wavelet `degree` on they are the inner one, shifted. Only the dropped functions' conditions make it unique.
  const masks = range(degree + 1).map((k) =>
    orthogonalMask(k < degree ? ofKept : moments, mass, lowOf(k), 2 * k + 2 * degree + 1),
  )
  return (k) => ({ low: lowOf(k), mask: masks[Math.min(k, degree)] })
}

/** The levels that lead up to these splines, from the coarsest. There are none on a line of few cells. */
export function levelsOf(finest: Splines, dropped: Dropped): Level[] {
  const { degree, line } = finest
  if (line.cells <= coarsestCells(degree)) return []
  const ends = dropped.map((count) => masksAtEnd(degree, count))

  function wavelet(fine: Splines, k: number): Row {
    const scale = 1 / Math.sqrt(fine.line.spacing)
    const count = fine.line.cells / 2
    if (line.periodic) {
      const { mask } = ends[0](Infinity)
      return rowOf(mask.map((value, r) => [(2 * k - degree + r + fine.count) % fine.count, scale * value]))
    }
    const mirrored = k >= count / 2
    const { low, mask } = mirrored ? ends[1](count - 1 - k) : ends[0](k)
    return rowOf(mask.map((value, r) => [mirrored ? fine.count - 1 - low - r : low + r, scale * value]))
  }

  const levels: Level[] = []
  for (let fine = finest; fine.line.cells > coarsestCells(degree); fine = levels[0].coarse) {
    const coarse = makeSplines(rescaled(fine.line, 0.5), degree)
    const start = coarse.count - dropped[1]
    const kept = filtered(coarse.refinement(), (_, column) => column >= dropped[0] && column < start)
    const columns = [...transposed(kept, start), ...range(coarse.line.cells).map((k) => wavelet(fine, k))]
    levels.unshift({ coarse, fine, start, synthesis: transposed(columns) })
  }
  return levels
}

/** The diagonal of Tᵀ A T, where T is the whole synthesis and `matrixOf` gives A on any level. */
export function waveletDiagonal(
  finest: Splines,
  dropped: Dropped,
  levels: readonly Level[],
  matrixOf: (splines: Splines) => LineMatrix,
): Float64Array {
  const result = new Float64Array(finest.count)
  restricted(matrixOf(levels[0]?.coarse ?? finest), dropped).forEach((row, i) => (result[i] = row.get(i) ?? 0))
  for (const { fine, synthesis, start } of levels) {
    const gram = gramOf(synthesis, matrixOf(fine))
    for (let i = start; i < synthesis.length; i++) result[i] = gram[i].get(i)!
  }
  return result
}

/** [P Q]ᵀ A [P Q] */
export function gramOf(synthesis: LineMatrix, fine: LineMatrix): LineMatrix {
  const square = filtered(fine.slice(0, synthesis.length), (_, column) => column < synthesis.length)
  return sandwiched(square, synthesis, synthesis.length)
}
