import { Effect } from "effect"
import { Simulation } from "leray"

/** Runs a simulation, and also gives the readings of its monitors at every step, by name. */
export async function runRecorded(simulation) {
  const samples = []
  const observer = { samples: (batch) => Effect.sync(() => void samples.push(...batch)) }
  const result = await Effect.runPromise(Simulation.run(simulation, observer))
  return { ...result, series: (name: string) => samples.map(({ readings }) => readings[name]) }
}
