// What a run may come to: finite fields, or a typed error in words. Anything else is thrown.

import { Cause, Effect } from "effect"
import { Checkpoints, Simulation } from "leray"
import { expect } from "vitest"

const tags = ["InputError", "CompositionError", "SolverError", "MemoryError", "RunError"]
const mostSteps = 4

async function fewSteps(options) {
  // So short an interval makes the run report after every step.
  const simulation = Simulation.make({ ...options, output: { checkpointSeconds: 1e-12 } })
  let last
  const running = Simulation.run(simulation, {
    checkpoints: Checkpoints.memory(),
    progress: ({ steps }) => (steps >= mostSteps ? Effect.interrupt : Effect.void),
    end: (summary, fields) => Effect.sync(() => void (last = { summary, fields })),
  })
  const exit = await Effect.runPromiseExit(running)
  if (exit._tag === "Failure" && !Cause.hasInterruptsOnly(exit.cause)) throw Cause.squash(exit.cause)
  return last
}

/** Takes the first steps of a simulation, and gives `"result"` or the error. */
export async function outcomeOf(makeOptions) {
  let last
  try {
    last = await fewSteps(makeOptions())
  } catch (error) {
    if (!tags.includes(error._tag)) throw error
    expect(error.message).not.toMatch(/undefined|\[object|\bnull\b(?! (mode|space))/)
    return error
  }
  const { summary, fields } = last
  const arrays = [fields.velocity, fields.pressure, ...Object.values(fields.scalars)].map(({ values }) => values)
  const numbers = [summary.time, summary.maxDivergence, ...Object.values(summary.monitors).flat()]
  expect([numbers, ...arrays].map((values) => values.every(Number.isFinite))).not.toContain(false)
  return "result"
}

/** The options of a simulation of a flow, by a scheme or by the default. */
export function optionsOf({ flow, time, monitors }, scheme, isAutomatic) {
  const isSteady = scheme?.parts.findLast((part) => part.time)?.time.formula.steady
  const steps = isAutomatic ? { until: time } : { dt: time / 100, until: time }
  return { flow, scheme, monitors, ...(isSteady ? { until: { steady: 1e-8 } } : steps) }
}
