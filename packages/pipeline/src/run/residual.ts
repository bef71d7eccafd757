// The residual of the momentum equation, from the current fields alone, whichever scheme has made them.

import { lazy, makeBoundaryRate, type Residual, type Vector } from "@leray/core"
import type { Plan } from "../plan/plan.ts"

/**
 * Gives M a + Σ terms + G p − f, and the pressure p that it holds. The acceleration a is that of the boundary data at
 * fixed entries, and elsewhere the one that makes the residual zero; so it needs no past velocity, and it has the
 * order in time of the velocity and the pressure. All the monitors of a step share one evaluation.
 */
export function makeResidual(plan: Plan, centre: (pressure: Vector) => void): () => Residual & { pressure: Vector } {
  const { clock, momentum, space, state, vectors, velocity } = plan
  const layout = space.velocity
  // A pressure that lies between two velocity levels is extrapolated.
  const pressures = state.history("pressure", space.pressure, 2)
  const pressure = state.scratch("residual's pressure", space.pressure)
  const load = state.scratch("residual", layout)
  const acceleration = state.scratch("residual's acceleration", layout)
  const setBoundaryRate = makeBoundaryRate(plan)
  const mass = lazy(() => plan.system("mass", layout, [layout.mass]))
  let madeAt = -1

  function update(): void {
    plan.pressure()
    pressures.estimate(clock.end, pressures.timeOf(1) === clock.end ? 1 : 2, pressure())
    centre(pressure())
    momentum.rate(velocity.past(1), clock.end, load())
    space.gradient.add(pressure(), -1, load())
    if (!clock.formula.steady) {
      setBoundaryRate(acceleration())
      mass().solve([1], load(), acceleration())
      layout.mass.add(acceleration(), -1, load())
    }
    vectors.scale(load(), -1, load())
  }

  return () => {
    if (madeAt !== clock.tick) update()
    madeAt = clock.tick
    return { load: load(), terms: momentum.terms, pressure: pressure() }
  }
}
