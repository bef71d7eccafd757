import { tagOf, type PluginError } from "@leray/core"
import * as Pipeline from "@leray/pipeline"
import { chooseScheme } from "@leray/schemes"
import * as Effect from "effect/Effect"

/**
 * Runs a simulation, with the default scheme if it names none. It fails with a `PluginError` if it cannot start, and
 * with a `RunError` once it has begun.
 */
function run<E = never>(
  simulation: Simulation,
  options?: Pipeline.RunOptions<E>,
): Effect.Effect<Pipeline.RunResult, PluginError | Pipeline.RunError | E> {
  const needsScheme = tagOf(simulation) === "leray/Simulation" && !simulation.scheme
  if (!needsScheme) return Pipeline.Simulation.run(simulation, options)
  return Effect.try({ try: () => chooseScheme(simulation), catch: (error) => error as PluginError }).pipe(
    Effect.flatMap((scheme) => Pipeline.Simulation.run({ ...simulation, scheme }, options)),
  )
}

/** Runs a simulation, for those who do not use Effect. The promise is rejected with the typed error. */
function runPromise(
  simulation: Simulation,
  { signal, ...options }: Pipeline.PromiseOptions = {},
): Promise<Pipeline.RunResult> {
  return Effect.runPromise(run(simulation, options), { signal })
}

/** A flow, a scheme and what to record, all checked. */
export type Simulation = Pipeline.Simulation

/** Describes and runs simulations. */
export const Simulation: typeof Pipeline.Simulation = { make: Pipeline.Simulation.make, run, runPromise }
