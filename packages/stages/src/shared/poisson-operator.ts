// The two Poisson operators of a projection: the space's own K, and the algebraic −D M⁻¹ G.

import { CompositionError, sentences, type Form, type StageContext, type Vector } from "@leray/core"
import { makeAddProjected } from "./operators.ts"

/** The space's own operator, or −D M⁻¹ G with the space's mass. */
export type PoissonOperator = "laplacian" | "algebraic"

/** −D M⁻¹ G − K, known by its action. It takes one mass solve. */
function algebraicRest(context: StageContext, laplacian: Form): Form {
  const { space, state } = context
  const addGradient = makeAddProjected(context, space.gradient)
  const moved = state.scratch("projected gradient", space.velocity)

  function add(field: Vector, scale: number, load: Vector): void {
    addGradient(field, 1, moved().fill(0))
    space.divergence.add(moved(), -scale, load)
    laplacian.add(field, -scale, load)
  }

  const { row, column, symmetric, ignoresConstants } = laplacian
  const set: Form["set"] = (field, scale, load) => add(field, scale, load.fill(0))
  return { row, column, symmetric, ignoresConstants, deferred: true, revision: 0, add, set }
}

/**
 * The forms that add up to a Poisson operator. The algebraic one is assembled if the mass is diagonal, and is
 * otherwise iterated on, with K as the preconditioner. `owner` is for messages.
 */
export function poissonForms(context: StageContext, owner: string, operator: PoissonOperator = "laplacian"): Form[] {
  const { capabilities, continuity, space } = context
  const laplacian = space.toolkit.diffusion(space.pressure)
  if (operator === "laplacian" || space.exactProjection) return [laplacian]
  if (!capabilities.has("stable-pressure") && continuity.length === 0) {
    const message = sentences(
      `${owner}: with unstabilized equal order, the algebraic operator has spurious null modes.`,
      "Use Fem.q2q1(), or add Scheme.stabilizer(Stabilizer.pressureGradientProjection()).",
    )
    throw new CompositionError({ message })
  }
  const assembled = space.velocity.mass.divide && space.toolkit.weakForms?.lumpedPoisson()
  return assembled ? [assembled] : [laplacian, algebraicRest(context, laplacian)]
}
