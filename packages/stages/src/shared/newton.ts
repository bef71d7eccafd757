// Newton's method converges only from near a solution, and Picard's converges from afar, but slowly. A steady solve
// blends them, as N(w, u) + θ N(u − w, w). Every θ has the same solution. θ is 0 while an iteration changes the
// velocity by more than a radius, rises as the change falls, and is 1 near the solution, so the end is quadratic.

import type { StageContext, Vector } from "@leray/core"

/** Steers the linearization of a steady solve. */
export interface NewtonBlend {
  /** The θ of the next iteration. */
  share(): number
  /** Runs an iteration that changes this velocity, and learns from it. */
  watch(velocity: Vector, iterate: () => void): void
}

/** Of the relative change in L². */
const firstRadius = 0.3
/** Below this share of the radius, θ is 1. */
const near = 0.1
/** An iteration with θ > 0 whose change grows by this factor halves the radius. */
const setback = 2

/** No blend at all. */
export const plainNewton: NewtonBlend = { share: () => 1, watch: (_velocity, iterate) => iterate() }

/** Plans the blend. A step in time starts near its solution, and takes Newton's method as it is. */
export function makeNewtonBlend({ clock, momentum, space, state, vectors }: StageContext): NewtonBlend {
  if (!clock.formula.steady || momentum.terms.every((term) => !term.derivative)) return plainNewton
  const layout = space.velocity
  const step = state.scratch("Newton's step", layout)
  const share = state.values("Newton's share", 1)
  const lastChange = state.values("Newton's last change", 1)
  const setbacks = state.values("Newton's setbacks", 1)

  return {
    share: () => share[0],
    watch(velocity, iterate) {
      step().set(velocity)
      iterate()
      vectors.add(step(), -1, velocity)
      const change = Math.sqrt(layout.inner(step(), step()) / layout.inner(velocity, velocity)) || 0
      if (share[0] > 0 && change > setback * lastChange[0] && change > near * firstRadius) setbacks[0]++
      const distance = change / (firstRadius / 2 ** setbacks[0])
      share[0] = distance < near ? 1 : Math.max(0, 1 - distance)
      lastChange[0] = change
    },
  }
}
