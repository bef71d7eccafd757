// The usual sum of forms: all have one pattern, and every unknown lies along an axis. Its matrix is then their sum
// without the fixed rows and columns.

import type { Arena, SparseStructure } from "@leray/core"
import type { Indices } from "@leray/kernels"
import { matrixOn, type SparsePattern } from "@leray/linalg"
import type { Freedom } from "../boundary/freedom.ts"
import { femModule } from "../generated/fem.ts"
import type { Assembled } from "./assembler.ts"

interface Restriction {
  readonly pattern: SparsePattern
  /** The place of each of its entries in the whole pattern. */
  readonly places: Indices
}

function restrict(arena: Arena, whole: SparsePattern, { free, unknownOf }: Freedom, width: number): Restriction {
  const rows = free.length / width
  const renumbered = new Int32Array(whole.rows).map((_, row) => Math.floor(unknownOf[row * width] / width))
  const rowStart = arena.indices(rows + 1)
  const [column, places] = [0, 1].map(() => arena.indices(whole.column.length))
  let count = 0
  for (let row = 0; row < rows; row++) {
    const source = free[row * width] / width
    for (let at = whole.rowStart[source], end = whole.rowStart[source + 1]; at < end; at++) {
      const other = renumbered[whole.column[at]]
      if (other < 0) continue
      column[count] = other
      places[count++] = at
    }
    rowStart[row + 1] = count
  }
  return { pattern: { rows, columns: rows, rowStart, column: column.subarray(0, count) }, places }
}

/** Sums on one pattern share their restriction, and thereby the order of a factorization. */
const known = new WeakMap<Freedom, Map<Indices, Restriction>>()

/** The structure of such a sum. The `width` components that share its forms must be fixed at the same nodes. */
export function restrictedSum(arena: Arena, freedom: Freedom, forms: readonly Assembled[]): SparseStructure {
  const { width } = forms[0]
  const whole = forms[0].matrix()
  const ofFreedom = known.get(freedom) ?? new Map<Indices, Restriction>()
  const { pattern, places } = ofFreedom.get(whole.column) ?? restrict(arena, whole, freedom, width)
  known.set(freedom, ofFreedom.set(whole.column, { pattern, places }))
  const matrix = matrixOn(arena, pattern)
  const { byteOffset: out, length } = matrix.values
  const gatherSum = arena.shared(femModule, "gatherSum")

  function update(weights: readonly number[]): void {
    const terms = forms.flatMap((form, k) => (weights[k] === 0 ? [] : [[weights[k], form.matrix().values.byteOffset]]))
    if (terms.length === 0) matrix.values.fill(0)
    for (let k = 0; k < terms.length; k += 3) {
      const absent = [0, terms[k][1]]
      const [[a, x], [b, y] = absent, [c, z] = absent] = terms.slice(k)
      gatherSum(length, length, out, k > 0, places.byteOffset, a, x, b, y, c, z)
    }
  }
  return { matrix, width, update }
}
