import { Effect } from "effect"
import { Convection, Scheme, Simulation } from "leray"
import config from "../../pipelines/cylinder-backflow.ts"

/**
 * Runs the cylinder with the short wake, until a time or until its energy passes 100. Gives the time reached, the
 * largest energy, the least velocity through the outlet, and the share of the steps in which that was negative.
 */
export async function wake({ backflow, until }) {
  const { flow, dt, monitors } = config
  const scheme = config.scheme.pipe(Scheme.operator(Convection.skew({ backflow })))
  const seen = { time: 0, energy: 0, slowest: Infinity, returning: 0 }

  function take(samples) {
    for (const { time, readings } of samples) {
      const slowest = Math.min(...Object.values(readings.outlet).map(({ velocity }) => velocity[0]))
      seen.time = time
      seen.energy = Math.max(seen.energy, readings.energy)
      seen.slowest = Math.min(seen.slowest, slowest)
      if (slowest < 0) seen.returning += dt / until
      if (seen.energy > 100) return Effect.fail("unbounded")
    }
    return Effect.void
  }

  const running = Simulation.run(Simulation.make({ flow, scheme, dt, until, monitors }), { samples: take })
  // The run may find the blow-up itself, before the energy of that step is read.
  const isUnbounded = (error) => error === "unbounded" || /velocity has blown up/.test(error.message)
  await Effect.runPromise(Effect.catchIf(running, isUnbounded, () => Effect.sync(() => (seen.energy = Infinity))))
  return seen
}
