import { makeBoundaryRate, Plugin } from "@leray/core"
import { common, withInterface } from "./common.ts"
import { makeAddGradient, variableProjection } from "./projection.ts"

/**
 * Makes the initial velocity solenoidal, weighted by the density so that a heavy drop keeps its speed, and finds p⁰.
 */
export function startFluids() {
  return Plugin.stage({
    ...common,
    id: "TwoFluid.startFluids",
    summary: "Projects the initial velocity with the true density, and finds the pressure that belongs to it.",
    equations: ["u⁰ ← u⁰ − G φ / ρ,  D u⁰ = 0", "D (G p⁰ / ρ) = D R(u⁰)"],
    requires: withInterface,
    build(context) {
      const { clock, momentum, space, state, vectors } = context
      const velocity = state.history("velocity", space.velocity, 1)
      const pressure = state.history("pressure", space.pressure, 1)
      const project = variableProjection(context, "start")
      const addGradient = makeAddGradient(context)
      const setBoundaryRate = makeBoundaryRate(context)
      const onSides = state.scratch("acceleration", space.velocity)
      return () => {
        project(velocity.past(1), 1)
        space.velocity.constrain(velocity.past(1), clock.time)

        // The next level is free until the first step.
        const acceleration = velocity.next
        space.pressure.constrain(pressure.next.fill(0), clock.time)
        momentum.rate(velocity.past(1), clock.time, acceleration)
        addGradient(pressure.next, -1, acceleration)
        space.velocity.constrainToZero(acceleration)
        if (space.velocity.hasBoundaryData) {
          setBoundaryRate(onSides())
          vectors.add(acceleration, 1, onSides())
        }
        vectors.add(pressure.next, 1, project(acceleration, 1))
        pressure.publish(clock.time)
      }
    },
  })
}
