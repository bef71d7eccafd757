// Stages that act on the current state, at t = 0 or before output.

import { CompositionError, makeBoundaryRate, Plugin, type Part, type StageContext, type Vector } from "@leray/core"
import { uzawa } from "@leray/poisson-krylov"
import { flowRateOf } from "./shared/flow-rate.ts"
import { obstaclesOf } from "./shared/obstacles.ts"
import { packageName } from "./shared/operators.ts"
import { makePressureGuess } from "./shared/pressure-guess.ts"
import { makeProjection } from "./shared/projection.ts"
import { makeSaddlePoint } from "./shared/saddle-point.ts"

/** With obstacles, the velocity is cleared in them and projected by turns, until so small a share is left there. */
const clearing = { share: 1e-4, mostTurns: 50 }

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
      const obstacles = obstaclesOf(context)
      const constrain = (): void => space.velocity.constrain(velocity.past(1), clock.time)
      return () => {
        project(velocity.past(1))
        constrain()
        for (let turn = 1; obstacles && turn <= clearing.mostTurns; turn++) {
          const left = obstacles.clear(velocity.past(1))
          constrain()
          flowRateOf(context)?.start(velocity.past(1))
          project(velocity.past(1))
          constrain()
          if (left <= clearing.share * space.speeds(velocity.past(1)).speed) break
        }
      }
    },
  })
}

/** Solves for the acceleration, which brings its boundary data, and adds its pressure. It overwrites the load. */
type Accelerate = (load: Vector, acceleration: Vector, pressure: Vector) => void

/** M a + G p = load, D a = 0. */
function makeInstant(context: StageContext): Accelerate {
  const { space, vectors } = context
  const mass = context.system("mass", space.velocity, [space.velocity.mass])
  const project = makeProjection(context)
  return (load, acceleration, pressure) => {
    space.velocity.mass.add(acceleration, -1, load)
    mass.solveHomogeneous([1], load, load)
    vectors.add(acceleration, 1, load)
    vectors.add(pressure, 1, project(acceleration))
  }
}

/**
 * (M + ν δt K) a + G p = load, D a = 0, as in a step of backward Euler. On a non-conforming space G p pushes only
 * across the facets, and viscosity passes that on to the other components within a time h²/ν. The pressure of the
 * first instant is therefore as little as 1/d of the flow's, on any mesh.
 */
function makeSettled(context: StageContext): Accelerate {
  const { clock, problem, space } = context
  const layout = space.velocity
  const forms = [layout.mass, space.toolkit.diffusion(layout)]
  const diffusivity = (): number => problem.viscosity * clock.size
  const parts = { name: "the pressure's recovery", forms, diffusivity, continuity: [], solver: uzawa() }
  const solve = makeSaddlePoint(context, parts)
  const part = context.state.scratch("recovered", space.pressure)
  return (load, acceleration, pressure) => {
    solve([1, diffusivity()], load, { velocity: acceleration, pressure: part().fill(0) })
    context.vectors.add(pressure, 1, part())
  }
}

/** Plans the recovery. Each call publishes the pressure, and gives the acceleration in a vector that is reused. */
export function makeRecovery(context: StageContext): () => Vector {
  const { clock, momentum, space, state } = context
  if (space.multiplier) {
    const cause = "Stage.recoverPressure() takes the projection's multiplier, which on this space is no pressure."
    throw new CompositionError({ message: `${cause} Use Stage.recoverPressureFromPredictor(), at t = 0 too.` })
  }
  const velocity = state.history("velocity", space.velocity, 1)
  const pressure = state.history("pressure", space.pressure, 1)
  const setBoundaryRate = makeBoundaryRate(context)
  const accelerate = (context.capabilities.has("non-conforming") ? makeSettled : makeInstant)(context)
  const guess = makePressureGuess(context)
  const load = state.scratch("right side", space.velocity)
  const acceleration = state.scratch("acceleration", space.velocity)
  return () => {
    guess(pressure.next)
    momentum.rate(velocity.past(1), clock.time, load())
    space.gradient.add(pressure.next, -1, load())
    setBoundaryRate(acceleration())
    accelerate(load(), acceleration(), pressure.next)
    pressure.publish(clock.time)
    return acceleration()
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
    build: makeRecovery,
  })
}

/** What a scheme does at t = 0 unless it says otherwise. */
export function defaultStart(): Part[] {
  return [{ phase: "initial", stages: [projectInitialVelocity(), recoverPressure()] }]
}
