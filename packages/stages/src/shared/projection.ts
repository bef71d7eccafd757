import {
  CompositionError,
  type Discretization,
  type Multiplier,
  type Projector,
  type StageContext,
  type Vector,
} from "@leray/core"
import { uzawa } from "@leray/poisson-krylov"
import { makeAddProjected } from "./operators.ts"
import { makeSaddlePoint } from "./saddle-point.ts"

/** What a projection solves for: the pressure, unless that is output only. */
export function multiplierOf({ multiplier, pressure, gradient, divergence }: Discretization): Multiplier {
  return multiplier ?? { layout: pressure, gradient, divergence }
}

/** Sets up the space's own projector of a name, or its first; nothing if the space has none. */
export function ownProjector(context: StageContext, name?: string): Projector | undefined {
  const { projectors = {} } = context.space
  const make = name === undefined ? Object.values(projectors).at(0) : projectors[name]
  if (make && context.continuity.length > 0) {
    const message = "The space's own projector is exact, so it takes no stabilizer of the pressure. Leave that out."
    throw new CompositionError({ message })
  }
  return make?.(context)
}

/** Whether `makeProjection` leaves some of the divergence. */
export function isApproximate({ capabilities, space }: StageContext): boolean {
  return !space.projectors && !space.exactProjection && !capabilities.has("stable-pressure")
}

/**
 * Plans the L² projection u ← u − M⁻¹ G φ that makes D u = 0. It gives φ, in a vector that its next call reuses.
 * The boundary data of u is kept, but its ghost values are stale until it is constrained again.
 *
 * A space's own projector comes first.
 * One Poisson solve is exact where the space says so. Elsewhere the saddle point is iterated, unless the pair is not
 * inf-sup stable: it is singular then, and one Poisson solve is the best approximation.
 */
export function makeProjection(context: StageContext): (velocity: Vector) => Vector {
  const { space, state } = context
  const { layout } = multiplierOf(space)
  const potential = state.scratch("potential", layout)

  const own = ownProjector(context)
  if (own) {
    const given = state.scratch("projection's source", space.velocity)
    return (velocity) => {
      given().set(velocity)
      own.project(given(), velocity, potential())
      return potential()
    }
  }

  if (!space.exactProjection && context.capabilities.has("stable-pressure")) {
    const { mass } = space.velocity
    const parts = { name: "the L² projection", forms: [mass], diffusivity: () => 0, continuity: [], solver: uzawa() }
    const solve = makeSaddlePoint(context, parts)
    const load = state.scratch("projection's load", space.velocity)
    return (velocity) => {
      mass.set(velocity, 1, load())
      solve([1], load(), { velocity, pressure: potential().fill(0) })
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
