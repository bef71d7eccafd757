import { run, runPromise } from "./run/run.ts"
import { make, type Simulation as Described } from "./simulation.ts"

export type { Bytes } from "./checkpoint/format.ts"
export { checkpointsInMemory } from "./checkpoint/store.ts"
export type { CheckpointStore, OpenCheckpoints, StoredCheckpoint } from "./checkpoint/store.ts"
export { estimateMemory } from "./memory/estimate.ts"
export { Monitor, type MonitorView } from "./monitor.ts"
export { plan, solverChoices } from "./plan/checked.ts"
export type { Plan, PlanOptions } from "./plan/plan.ts"
export { attempt } from "./plan/services.ts"
export type { Store } from "./plan/state.ts"
export type { SolverChoice } from "./plan/systems.ts"
export { errorsOf } from "./run/observe.ts"
export { RunError, type Observer, type Progress, type RunResult, type Sample } from "./run/observer.ts"
export type { PromiseOptions, Resumed, RunOptions } from "./run/observer.ts"
export { runAndKeep, type EndedRun } from "./run/running.ts"
export { makeStepLimit } from "./run/step-limit.ts"
export type { Valid } from "./scheme/check.ts"
export type { Claims, EnergyLaw, Property } from "./scheme/claims.ts"
export type { PartDescription, PluginDescription, SchemeDescription, StageDescription } from "./scheme/describe.ts"
export { Scheme } from "./scheme/index.ts"
export type { Annotate, ClaimsFor, Put, Scheme as ComposedScheme } from "./scheme/scheme.ts"
export type { Placed, Replace } from "./scheme/verdict.ts"
export { endTime, type OutputOptions, type SimulationOptions, type UntilSteady } from "./simulation.ts"

/** A flow, a scheme and what to record, all checked. */
export type Simulation = Described

/** Describes and runs simulations. */
export const Simulation = { make, run, runPromise }
export { Resources, withResources } from "./plan/resources.ts"
export type { AveragesOptions } from "./averages/options.ts"
