// Centred advection in a sparse matrix, for the solvers of implicit and steady transport.

import type { Arena, SparseStructure } from "@leray/core"
import type { Grid } from "../grid.ts"
import { forEachPoint, pointsOf } from "../lattice.ts"
import { widthOf } from "../metric.ts"
import { makePattern } from "../pattern.ts"
import type { Advection } from "./advection.ts"
import type { GridScalar } from "./layout.ts"

/** The structure of a sum. `others` is that of its forms that have no entry in `advections`. */
export function withAdvection(
  arena: Arena,
  grid: Grid,
  { lattice, layout }: GridScalar,
  advections: readonly (Advection | undefined)[],
  others: SparseStructure,
): SparseStructure {
  const { arms, entries, rows, places, factors } = makePattern(arena, grid, [lattice], layout.unknowns.count)
  const { values } = others.matrix

  /** The coefficients of `assembly/scalar.ts`, and those of the outflow. */
  function add({ carrier, share, outflow }: Advection, weight: number): void {
    if (!carrier) return
    let row = 0
    forEachPoint(pointsOf(lattice), (i, j, k) => {
      const centre = arms * row
      for (let axis = 0; axis < grid.dimension; axis++) {
        const scale = weight / (2 * widthOf(grid.axes[axis], axis === 0 ? i : axis === 1 ? j : k))
        const face = entries[row] + axis * grid.block
        const low = scale * carrier[face]
        const high = scale * carrier[face + grid.axes[axis].stride]
        const arm = centre + 1 + 2 * axis
        values[places[arm]] -= low * factors[arm]
        values[places[arm + 1]] += high * factors[arm + 1]
        values[places[centre]] += (2 * share - 1) * (high - low) * factors[centre]
      }
      row++
    })
    outflow!(carrier, (entry, _ghost, factor) => {
      values[places[arms * rows[entry]]] += 2 * weight * factor * factors[arms * rows[entry]]
    })
  }

  return {
    ...others,
    update(weights) {
      others.update(weights.filter((_, k) => !advections[k]))
      advections.forEach((advection, k) => advection && add(advection, weights[k]))
    },
  }
}
