import type { Vector } from "@leray/kernels"
import type { TermContext } from "../plugin/context.ts"
import type { Layout } from "../space/layout.ts"

/** Gives the function that sets a velocity to zero unknowns and the boundary data's rate of change, by default now. */
export function makeBoundaryRate(
  { clock, space, state, vectors }: TermContext,
  layout: Layout = space.velocity,
): (field: Vector, time?: number) => void {
  const now = state.scratch("boundary now", layout)
  const later = state.scratch("boundary later", layout)
  return (field, time = clock.time) => {
    field.fill(0)
    if (!layout.hasBoundaryData || layout.boundaryUsesTime?.() === false) return
    // Small enough that its error (ε²) is far below the scheme's, and large enough to keep round-off out.
    const epsilon = 1e-3 * clock.size
    layout.constrain(now().fill(0), time)
    for (const [offset, weight] of [
      [1, 2],
      [2, -0.5],
    ]) {
      layout.constrain(later().fill(0), time + offset * epsilon)
      vectors.add(later(), -1, now())
      vectors.add(field, weight / epsilon, later())
    }
  }
}
