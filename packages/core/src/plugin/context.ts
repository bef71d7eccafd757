// What each kind of plugin is given when it is built.

import type { Arena, VectorOps } from "@leray/kernels"
import type * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { PluginError } from "../errors.ts"
import type { Problem } from "../flow/problem.ts"
import type { Balance, Term } from "../run/balance.ts"
import type { CoupledParts, CoupledProblem, CoupledSystem } from "../run/coupled.ts"
import type { CarriedScalar } from "../run/scalar.ts"
import type { LinearProblem, LinearSystem, SolverSlot } from "../run/solver.ts"
import type { PortRegistry, SolverState, State } from "../run/state.ts"
import type { Clock } from "../run/time.ts"
import type { Form, Layout } from "../space/layout.ts"
import type { Discretization, Speeds } from "../space/space.ts"
import type { SolverPlugin } from "./plugin.ts"

/** The memory of a run. Allocate while building or on first use, never in every step. */
export interface MemoryContext {
  readonly arena: Arena
  readonly vectors: VectorOps
}

/** What a space is built from. */
export interface SpaceContext extends MemoryContext {
  readonly problem: Problem
}

/** What a solver is built from. */
export interface SolverContext extends MemoryContext {
  readonly problem: LinearProblem
  readonly state: SolverState
}

/** What a solver of coupled systems is built from. */
export interface CoupledContext extends MemoryContext {
  readonly problem: CoupledProblem
  readonly state: SolverState
}

/** What a space is known for before it is built. */
export interface SpaceTraits {
  /** The order of the velocity's error in L². */
  readonly order: number
  /** How convection is treated when the operator does not say. */
  readonly convection: "linearized" | "extrapolated"
}

/** What operators and stabilizers are built from. */
export interface TermContext extends SpaceContext {
  readonly space: Discretization
  readonly traits: SpaceTraits
  /** What the space provides. */
  readonly capabilities: ReadonlySet<string>
  readonly clock: Clock
  readonly state: State
  /** The system of these forms, with the scheme's solver for the slot. Equal arguments give the same system. */
  system(slot: SolverSlot, layout: Layout, forms: readonly Form[]): LinearSystem
  /** A system of velocity and pressure together. Its solver is the scheme's for the slot `"coupled"`, unless given. */
  coupledSystem(parts: CoupledParts, solver?: SolverPlugin): CoupledSystem
}

/** A relation that holds when a stage has just run. The conformance suite measures it. */
export interface Identity {
  readonly equation: string
  /** How far it is from holding, relative to the size of its terms. */
  residual(): number
}

/** A stage, ready to run. It allocates nothing that grows with the grid, and may throw a `PluginError`. */
export type Action = (() => void) & {
  readonly identities?: readonly Identity[]
  /** The stage's own limit on the step for a flow of these speeds: for accuracy, or for stability alone. */
  readonly largestStep?: ((speeds: Speeds, aim: "accurate" | "stable") => number) | undefined
  /** For a stage at t = 0, once it has run: why the results may mislead, with the remedy. */
  readonly warnings?: (() => readonly string[]) | undefined
}

/** What a stage is built from. */
export interface StageContext extends TermContext {
  readonly momentum: Balance
  /** The terms C p that stabilizers add to the continuity equation, D u + C p = 0. */
  readonly continuity: readonly Term[]
  /**
   * The terms of stabilizers that lie between velocity and pressure: E p in momentum, and B u in continuity. A stage
   * that takes them, and the known loads of continuity, provides `"stabilizer-coupling"`.
   */
  readonly coupling: readonly Term[]
  readonly scalars: readonly CarriedScalar[]
  readonly ports: PortRegistry
}

/** What `build` gives: the thing itself or, if it needs resources, an Effect that acquires them for the run. */
export type Built<T> = T | Effect.Effect<T, PluginError, Scope.Scope>
