// A constant flow rate. Its uniform force f is the mean pressure gradient, and is treated as an incremental pressure:
// the predictor takes the last f, and one increment then mends both the bulk velocity and f,
//
//     ũ ← ũ + τ δf e,    f ← f + δf,
//
// where e is the unit vector along the axis, less its boundary values. A projection keeps the bulk velocity.

import { axisNames, CompositionError, drivePort, makeSampler } from "@leray/core"
import type { FlowRateDrive, StageContext, Vector } from "@leray/core"

/** The drive, as the predictor sees it. */
export interface HeldFlowRate extends FlowRateDrive {
  /** Gives a tentative velocity the bulk velocity, and updates the force. */
  hold(velocity: Vector): void
}

function makeDrive({ arena, clock, momentum, problem, space, state, vectors }: StageContext): HeldFlowRate {
  if (space.predictor || clock.formula.steady) {
    const cause = space.predictor ? "this space predicts in a subspace" : "this scheme is steady"
    const message = `bulkVelocity is held from step to step in the velocity's own space, and ${cause}. Give a force.`
    throw new CompositionError({ message })
  }
  const layout = space.velocity
  const axes = axisNames.slice(0, problem.domain.dimension)
  const force = state.values("driving force", axes.length)
  const work = state.scratch("right side", layout)

  const held = axes.flatMap((name, axis) => {
    const bulk = problem.flow.bulkVelocity![name]
    if (bulk === undefined) return []
    const [unit, inside] = [arena.vector(layout.size), arena.vector(layout.size)]
    const direction = axes.map((other) => Number(other === name))
    layout.interpolate(makeSampler("bulkVelocity", direction, axes.length), 0, unit)
    inside.set(unit)
    layout.constrainToZero(inside)
    return [{ axis, unit, inside, total: bulk * space.volume, weight: layout.inner(inside, unit) }]
  })

  /** Gives the multiple of e that it has added. */
  function mend({ unit, inside, total, weight }: (typeof held)[number], velocity: Vector): number {
    const amount = (total - layout.inner(velocity, unit)) / weight
    vectors.add(velocity, amount, inside)
    return amount
  }

  return {
    force,
    add(scale, load) {
      for (const { axis, unit } of held) layout.mass.add(unit, scale * force[axis], load)
    },
    start(velocity) {
      for (const it of held) mend(it, velocity)
      momentum.rate(velocity, 0, work())
      for (const { axis, inside, weight } of held) force[axis] -= layout.pair(work(), inside) / weight
    },
    hold(velocity) {
      for (const it of held) force[it.axis] += clock.weights.derivative[0] * mend(it, velocity)
    },
  }
}

/** The run's one drive, if its flow has a `bulkVelocity`. */
export function flowRateOf(context: StageContext): HeldFlowRate | undefined {
  if (!context.problem.flow.bulkVelocity) return undefined
  return context.state.shared(drivePort, () => makeDrive(context)) as HeldFlowRate
}
