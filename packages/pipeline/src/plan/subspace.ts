// The implicit system of a space whose predictor lives in a subspace: Iᵀ A I ũ = Iᵀ load, and the result is I ũ.

import type { Form, LinearSystem, SolverSlot, Subspace, TermContext } from "@leray/core"

/** A system of the velocity that is solved in a subspace. `solve` takes the boundary data of tⁿ⁺¹, and publishes ũ. */
export function systemIn(
  subspace: Subspace,
  context: TermContext,
  slot: SolverSlot,
  forms: readonly Form[],
): LinearSystem {
  const { clock, space, state } = context
  const { layout } = subspace
  const system = context.system(slot, layout, forms.map(subspace.form))
  const predicted = state.history("predictor", layout, 1)
  const restricted = state.scratch("right side", layout)
  return {
    solve(weights, load, field) {
      subspace.restrict(load, restricted())
      predicted.estimate(clock.end, 1, predicted.next)
      layout.constrain(predicted.next, clock.end)
      system.solve(weights, restricted(), predicted.next)
      predicted.publish(clock.end)
      subspace.embed(predicted.next, field)
      space.velocity.constrain(field, clock.end)
    },
    solveHomogeneous(weights, load, field, roughly) {
      subspace.restrict(load, restricted())
      system.solveHomogeneous(weights, restricted(), restricted(), roughly)
      subspace.embed(restricted(), field)
      space.velocity.constrainToZero(field)
    },
  }
}
