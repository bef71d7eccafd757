import type { StageContext, Vector } from "@leray/core"
import { makeAddProjected } from "./operators.ts"
import { makeSaddlePoint } from "./saddle-point.ts"

/**
 * Plans the L² projection u ← u − M⁻¹ G φ that makes D u = 0. It gives φ, in a vector that its next call reuses.
 * The boundary data of u is kept, but its ghost values are stale until it is constrained again.
 *
 * One Poisson solve is exact where the space says so. Elsewhere the saddle point is iterated, unless the pair is not
 * inf-sup stable: it is singular then, and one Poisson solve is the best approximation.
 */
export function makeProjection(context: StageContext): (velocity: Vector) => Vector {
  const { space, state } = context
  const layout = space.pressure
  const potential = state.scratch("potential", layout)

  if (!space.exactProjection && context.capabilities.has("stable-pressure")) {
    const mass = context.system("mass", space.velocity, [space.velocity.mass])
    const solveHomogeneous = (load: Vector, field: Vector): void => mass.solveHomogeneous([1], load, field)
    const enforce = makeSaddlePoint(context, { solveHomogeneous, mass: () => 1, diffusivity: () => 0 }, [])
    return (velocity) => {
      enforce(velocity, potential().fill(0))
      return potential()
    }
  }

  const poisson = context.system("poisson", layout, [space.toolkit.diffusion(layout)])
  const addGradient = makeAddProjected(context, space.gradient)
  return (velocity) => {
    space.divergence.set(velocity, -1, potential())
    poisson.solveHomogeneous([1], potential(), potential())
    addGradient(potential(), -1, velocity)
    return potential()
  }
}
