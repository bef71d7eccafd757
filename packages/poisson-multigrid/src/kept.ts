import type { SolverState, SparseMatrix } from "@leray/core"
import { aggregate, type Aggregates } from "./aggregate.ts"

const bitsInEntry = 32

/** A number above 0 that tells one pattern from another. */
const signatureOf = ({ column }: SparseMatrix): number =>
  1 + (column.reduce((hash, index) => (Math.imul(hash, 31) + index) | 0, 0) >>> 0)

/** Aggregates are chosen from the first matrix and serve all later ones, so they are state. */
export function keptAggregates(state: SolverState): (matrix: SparseMatrix, depth: number) => Aggregates {
  return (matrix, depth) => {
    const { rows } = matrix
    const entries = matrix.rowStart[rows]
    const kept = state.values(`aggregates ${depth}`, 2 + rows + Math.ceil(entries / bitsInEntry))
    const [owners, bits] = [kept.subarray(2, 2 + rows), kept.subarray(2 + rows)]
    const signature = signatureOf(matrix)
    if (kept[0] === signature) {
      const bitAt = (at: number): number => (bits[Math.floor(at / bitsInEntry)] >>> (at % bitsInEntry)) & 1
      return { count: kept[1], of: new Int32Array(owners), strong: new Uint8Array(entries).map((_, at) => bitAt(at)) }
    }
    const chosen = aggregate(matrix)
    kept.fill(0).set([signature, chosen.count])
    owners.set(chosen.of)
    for (let at = 0; at < entries; at++) bits[Math.floor(at / bitsInEntry)] |= chosen.strong[at] << (at % bitsInEntry)
    return chosen
  }
}
