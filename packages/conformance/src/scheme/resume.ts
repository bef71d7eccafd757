// A run that is stopped and resumed must equal the one that goes on, bit for bit. State that is not declared shows.

import type { Fields, Flow } from "@leray/core"
import { checkpointsInMemory, Simulation, type CheckpointStore, type SimulationOptions } from "@leray/pipeline"
import * as Effect from "effect/Effect"
import type { Check } from "../check.ts"
import { transportFlow } from "../flows/transport.ts"
import { atMost, type Finding } from "../result.ts"
import { shortRun, stableSteps, unlessRefused, withPlan } from "./runs.ts"
import { scalarSetting } from "./scalars.ts"
import { hardestFlow } from "./setting.ts"
import type { Trial } from "./trial.ts"

/** The steps that are compared, and those after which the second run is stopped: within the start-up, and past it. */
const steps = 7
const stops = [1, 4]

/** The bits of a run's time and fields. */
function bitsOf({ time, velocity, pressure, fraction, scalars }: Fields): BigInt64Array[] {
  const fields = [velocity, pressure, ...(fraction ? [fraction] : []), ...Object.values(scalars)]
  const arrays = [[time], ...fields.flatMap((field) => [[field.time], field.values])]
  return arrays.map((values) => new BigInt64Array(Float64Array.from(values).buffer))
}

/** Runs until it has taken `last` steps in all, and is then interrupted, as Ctrl-C does it. */
async function runUpTo(simulation: Simulation, last: number, checkpoints: CheckpointStore): Promise<Fields> {
  let result: Fields | undefined
  const running = Simulation.run(simulation, {
    checkpoints,
    resume: true,
    progress: (progress) => (progress.steps >= last ? Effect.interrupt : Effect.void),
    end: (_summary, fields) => Effect.sync(() => void (result = fields)),
  })
  const outcome = await Effect.runPromiseExit(Effect.result(running))
  if (outcome._tag === "Success" && outcome.value._tag === "Failure") throw outcome.value.failure
  if (result) return result
  await Effect.runPromise(Effect.asVoid(outcome))
  throw new Error("The run has left no fields to compare. Run the scheme with leray run, to see why it stops.")
}

/** How many numbers differ between the run that goes on and the one that is stopped. */
async function differing(options: SimulationOptions): Promise<number> {
  // So short an interval makes the run report, and save, after every step.
  const simulation = Simulation.make({ ...options, output: { ...options.output, checkpointSeconds: 1e-12 } })
  const whole = bitsOf(await runUpTo(simulation, steps, checkpointsInMemory()))
  const store = checkpointsInMemory()
  for (const stop of stops) await runUpTo(simulation, stop, store)
  const resumed = bitsOf(await runUpTo(simulation, steps, store))
  return whole.reduce((sum, bits, k) => sum + bits.filter((value, i) => value !== resumed[k][i]).length, 0)
}

/** Compares a run of a flow with one that is stopped twice. */
export async function resume(trial: Trial, flow: Flow): Promise<Finding> {
  const common = { flow, scheme: trial.scheme as SimulationOptions["scheme"] }
  const found: [how: string, count: number | undefined][] = []
  if (trial.steady) {
    // A steady iteration that starts from the solution would have nothing to correct.
    const start = flow.equations === "transport" ? flow : { ...flow, initial: [0, 0] }
    found.push(["in the iteration", await differing({ ...common, flow: start, until: { steady: 1e-13 } })])
  } else {
    const { duration } = shortRun
    const dt = duration / (await withPlan(trial.scheme, flow, shortRun, (it) => stableSteps(it, duration, steps)))
    found.push(["with a fixed step", await differing({ ...common, dt, until: 1 })])
    const automatic = differing({ ...common, until: 1, output: { every: 0.013 } })
    found.push(["with the automatic step", await unlessRefused(automatic)])
  }
  const [how, count] = found.find((it) => it[1]) ?? []
  if (!count) return atMost(0, 0, "values that differ after two stops")
  const cause = `values differ after a resume, ${how}. Declare all that lasts from step to step in the state`
  return atMost(count, 0, cause)
}

/** The check of a scheme that solves for a flow. */
export const resumeCheck: Check<Trial> = { name: "resume", run: (trial) => resume(trial, hardestFlow(trial)) }

/** The check of a scheme that carries scalars. */
export const scalarResumeCheck: Check<Trial> = {
  name: "scalar-resume",
  run: (trial) => resume(trial, transportFlow({ ...scalarSetting(trial)!, ...(trial.steady && { frequency: 0 }) })),
}
