// The force that holds the fluid at obstacles, F = −λ u with λ = ν drag. The predictor takes the last F, as it does an
// incremental pressure. Then, point by point,
//
//     δF = −(λ v + F) / (1 + τλ),    ũ ← ũ + τ δF,    F ← F + δF,
//
// where v is the velocity that ũ is about to become. So the drag puts no limit on the step, the solvers never see it,
// and a steady state does not depend on the step. After a predictor with a pressure, v = ũ. After one without,
// v = ũ + τ s, where s = −∇φ is what the last projection did.

import { drivePort, obstaclePort, type ObstacleForce, type StageContext, type Vector } from "@leray/core"

/** The obstacles, as stages see them. */
export interface HeldObstacles extends ObstacleForce {
  readonly warnings: readonly string[]
  /** With implicit viscosity, F needs more steps to settle the longer they are. */
  largestStep(): number
  /** Sets a velocity to zero in the solid, and gives the largest speed that it had there. */
  clear(velocity: Vector): number
  /** Holds a tentative velocity, and updates the force. Its ghosts are then stale. */
  hold(velocity: Vector, expected?: Float64Array): void
  /** Plans s for a predictor without pressure. `note` takes its ũ, and `expected` gives s in the next substep. */
  projections(): { note(velocity: Vector): void; expected(): Float64Array }
}

/** The largest ν δt times the stiffness of the cells at an obstacle. An explicit scheme has about 2. */
const mostDiffusion = 8

function makeHeld({ arena, clock, problem, space, state }: StageContext): HeldObstacles {
  const { entries, drag, stiffness, warnings, force: forceOn } = space.immersed!
  const { viscosity } = problem
  const force = state.vector("obstacles' force", space.velocity)

  function hold(u: Vector, expected?: Float64Array): void {
    const rate = clock.weights.derivative[0]
    const step = 1 / rate
    for (let n = 0; n < entries.length; n++) {
      const at = entries[n]
      const coming = expected ? u[at] + step * expected[n] : u[at]
      const lambda = viscosity * drag[n]
      const change = drag[n] === Infinity ? -rate * coming : -(lambda * coming + force[at]) / (1 + step * lambda)
      u[at] += step * change
      force[at] += change
    }
  }

  function projections(): ReturnType<HeldObstacles["projections"]> {
    const velocity = state.history("velocity", space.velocity, 1)
    const tentative = state.vector("obstacles' tentative velocity", space.velocity)
    const lastRate = state.values("obstacles' last rate", 1)
    const expected = new Float64Array(entries.length)
    let tick = NaN
    return {
      note(u) {
        for (let n = 0; n < entries.length; n++) tentative[entries[n]] = u[entries[n]]
        lastRate[0] = clock.weights.derivative[0]
      },
      expected() {
        if (tick === clock.tick) return expected
        tick = clock.tick
        const u = velocity.past(1)
        for (let n = 0; n < entries.length; n++) expected[n] = lastRate[0] * (u[entries[n]] - tentative[entries[n]])
        return expected
      },
    }
  }

  return {
    warnings,
    hold,
    projections,
    largestStep: () => mostDiffusion / (viscosity * stiffness),
    on: (name, velocity, pressure) =>
      forceOn(name, { time: clock.end, velocity, pressure, held: force, drive: state.shared(drivePort)?.force }),
    add(scale, load) {
      for (let n = 0; n < entries.length; n++) load[entries[n]] += scale * force[entries[n]]
    },
    clear(u) {
      let largest = 0
      for (let n = 0; n < entries.length && drag[n] === Infinity; n++) {
        largest = Math.max(largest, Math.abs(u[entries[n]]))
        u[entries[n]] = 0
      }
      return arena.ranks.max(largest)
    },
  }
}

/** The run's one force of obstacles, if its flow has any. */
export function obstaclesOf(context: StageContext): HeldObstacles | undefined {
  if (!context.problem.obstacles) return undefined
  return context.state.shared(obstaclePort, () => makeHeld(context)) as HeldObstacles
}
