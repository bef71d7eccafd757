// Stages that act on the current state, at t = 0 or before output.

import { makeBoundaryRate, Plugin, type Part } from "@leray/core"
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
