// Nothing is built before the scheme has been checked against the flow, and the run against the memory.

import type { Flow, PluginError } from "@leray/core"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { checkMemory } from "../memory/limit.ts"
import { check } from "../scheme/check.ts"
import type { Scheme } from "../scheme/scheme.ts"
import { buildPlan, chooseSolvers, type Plan, type PlanOptions } from "./plan.ts"
import { SpareBytes } from "./resources.ts"
import { attempt } from "./services.ts"
import type { SolverChoice } from "./systems.ts"

/** Gives the bytes that the run can spare. */
function checkRun(flow: Flow, scheme: Scheme): Effect.Effect<number, PluginError> {
  return Effect.flatMap(
    attempt(() => check(scheme, flow)),
    () => checkMemory(flow, scheme),
  )
}

/** Checks a scheme against a flow, builds its plugins, and runs its initial stages. The scope holds its memory. */
export function plan(flow: Flow, scheme: Scheme, options: PlanOptions): Effect.Effect<Plan, PluginError, Scope.Scope> {
  return Effect.flatMap(checkRun(flow, scheme), (spare) =>
    Effect.provideService(buildPlan(flow, scheme, options), SpareBytes, spare),
  )
}

/** The solver that each equation of a scheme gets for a flow. It builds the space, but solves nothing. */
export function solverChoices(flow: Flow, scheme: Scheme): Effect.Effect<readonly SolverChoice[], PluginError> {
  return Effect.andThen(checkRun(flow, scheme), chooseSolvers(flow, scheme))
}
