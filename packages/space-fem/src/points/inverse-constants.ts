// The constant C of the inverse estimate ‖Δv‖² ≤ C ‖∇v‖² in each group, from its eigenvalue problem. On P2 it is
// 48/h² in half of a square, and 120/h² in a sixth of a cube.

import { eigenvalueBound } from "../eigenvalue-bound.ts"
import { productsIn, type Batch, type Tables } from "./tables.ts"

/** C for each group of a batch. It is 0 where the functions have no Laplacian. */
export function inverseConstants(batch: Batch, tables: Tables): Float64Array {
  const { count, slopes } = tables
  return new Float64Array(batch.groups.count).map((_, group) => {
    const bending = productsIn(batch, tables, [tables.laplacians()], group)
    if (bending.every((entry) => entry === 0)) return 0
    const stiffness = productsIn(batch, tables, slopes, group)
    // Neither side feels a constant. A shift of every entry gives it the eigenvalue 0, and leaves the others.
    const shifted = stiffness.map((entry) => entry + stiffness[0] / count)
    return eigenvalueBound(count, shifted, bending)
  })
}
