// Stages that act on the current state, at t = 0 or before output.

import { Plugin, type Part, type StageContext, type Vector } from "@leray/core"
import { makeAddSolved, packageName } from "./shared/operators.ts"
import { makeProjection } from "./shared/projection.ts"

/** Makes the current velocity discretely solenoidal. It is the first stage at t = 0, by default. */
export function projectInitialVelocity() {
  return Plugin.stage({
    id: "Stage.projectInitialVelocity",
    package: packageName,
    summary: "Makes the initial velocity discretely solenoidal.",
    equations: ["u⁰ ← u⁰ − ∇φ,  with ∇·u⁰ = 0 after it"],
    build(context) {
      const { clock, space, state } = context
      const velocity = state.history("velocity", space.velocity, 1)
      const project = makeProjection(context)
      return () => {
        project(velocity.past(1))
        space.velocity.constrain(velocity.past(1), clock.time)
      }
    },
  })
}

/** Sets a field to zero unknowns and the rate of change of the boundary data, by a one-sided difference. */
function makeBoundaryRate({ clock, space, state, vectors }: StageContext): (field: Vector) => void {
  const layout = space.velocity
  const now = state.scratch("boundary now", layout)
  const later = state.scratch("boundary later", layout)
  return (field) => {
    field.fill(0)
    if (!layout.hasBoundaryData) return
    // Small enough that its error (ε²) is far below the scheme's, and large enough to keep round-off out.
    const epsilon = 1e-3 * clock.size
    layout.constrain(now().fill(0), clock.time)
    for (const [offset, weight] of [
      [1, 2],
      [2, -0.5],
    ]) {
      layout.constrain(later().fill(0), clock.time + offset * epsilon)
      vectors.add(later(), -1, now())
      vectors.add(field, weight / epsilon, later())
    }
  }
}

/** Computes the pressure that belongs to the current velocity. It is as accurate in time as that velocity is. */
export function recoverPressure() {
  return Plugin.stage({
    id: "Stage.recoverPressure",
    package: packageName,
    summary: "Finds the pressure that keeps the current velocity solenoidal.",
    equations: ["a + ∇p = f − N(u) + νΔu,  ∇·a = 0,  a = ∂g/∂t where u = g is given"],
    provides: ["pressure"],
    build(context) {
      const { clock, momentum, space, state, vectors } = context
      const velocity = state.history("velocity", space.velocity, 1)
      const pressure = state.history("pressure", space.pressure, 1)
      const setBoundaryRate = makeBoundaryRate(context)
      const addSolved = makeAddSolved(context, space.velocity)
      const project = makeProjection(context)
      const load = state.scratch("right side", space.velocity)
      const acceleration = state.scratch("acceleration", space.velocity)
      return () => {
        space.pressure.constrain(pressure.next.fill(0), clock.time)
        momentum.rate(velocity.past(1), clock.time, load())
        space.gradient.add(pressure.next, -1, load())
        setBoundaryRate(acceleration())
        space.velocity.mass.add(acceleration(), -1, load())
        addSolved(load(), 1, acceleration())
        vectors.add(pressure.next, 1, project(acceleration()))
        pressure.publish(clock.time)
      }
    },
  })
}

/** What a scheme does at t = 0 unless it says otherwise. */
export function defaultStart(): Part[] {
  return [{ phase: "initial", stages: [projectInitialVelocity(), recoverPressure()] }]
}
