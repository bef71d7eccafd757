import { run, runPromise } from "./run.ts"
import { study } from "./study.ts"

export type { ConvergenceLevel, ConvergenceResult, FieldConvergence } from "./result.ts"
export type { ConvergenceObserver } from "./run.ts"
export type { ConvergenceOptions, Refinement, Study, StudyOptions } from "./study.ts"

/** Measures the errors and the observed orders of simulations under refinement. */
export const Convergence = { study, run, runPromise }
export { compare } from "./compare.ts"
export type { ComparedRun, ComparedScheme, Comparison, ComparisonOptions, Entrant } from "./compare.ts"
