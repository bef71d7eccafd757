// Centred advection where fluid leaves through a side with a given value g. The ghost 2g − T makes energy there, at
// the rate ½ w T² for an outward speed w, and diffusion takes 2κT²/h. Where the grid does not resolve the layer,
// so that w h > 2κ, the term (½ w − κ/h)(T − g)/h keeps the sum of the three a loss.

import type { Problem, Vector } from "@leray/core"
import type { Grid } from "../grid.ts"
import type { GridScalar } from "./layout.ts"
import { rimOf } from "./sides.ts"

/** Sees that the equation of an entry gains `factor` times that entry less its ghost. */
export type OutflowVisitor = (entry: number, ghost: number, factor: number) => void

/** Gives the function that visits the term's entries for a carrier. */
export function makeOutflow(
  flow: Problem,
  grid: Grid,
  { problem, lattice }: GridScalar,
): (carrier: Vector, visit: OutflowVisitor) => void {
  const rims = grid.sides
    .filter(({ name }) => problem.conditions[name].kind === "value")
    .filter(({ condition }) => flow.advection !== undefined || (condition.kind !== "wall" && condition.kind !== "slip"))
    .map((side) => rimOf(lattice, side))
  return (carrier, visit) => {
    for (const { side, entries, outward, width } of rims) {
      const toFace = side.axis * grid.block + Math.max(outward, 0)
      for (let n = 0; n < entries.length; n++) {
        const excess = (Math.sign(outward) * carrier[entries[n] + toFace]) / 2 - problem.diffusivity / width
        if (excess > 0) visit(entries[n], entries[n] + outward, excess / (2 * width))
      }
    }
  }
}
