import { Effect } from "effect"
import { Scheme, Simulation, Stage, Time, Viscosity } from "leray"
import { run } from "../support/runs.ts"

/** Solves a steady flow directly. `viscosity` names the form of the viscous term. */
export function solveSteady(flow, space, { viscosity = "laplacian", monitors = {} } = {}) {
  const scheme = Scheme.on(space).pipe(
    Scheme.time(Time.steady()),
    Scheme.operator(Viscosity[viscosity]()),
    Scheme.step(Stage.solveCoupled()),
  )
  return run({ flow, scheme, until: { steady: 1e-10 }, monitors })
}

/** Runs a simulation, and gives the readings of every step too. */
export async function record(options) {
  const samples = []
  const observer = { samples: (batch) => Effect.sync(() => samples.push(...batch)) }
  return { ...(await Effect.runPromise(Simulation.run(Simulation.make(options), observer))), samples }
}
