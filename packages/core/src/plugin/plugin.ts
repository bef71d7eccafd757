import type { Domain } from "../flow/domain.ts"
import type { Flow } from "../flow/flow.ts"
import type { Term } from "../run/balance.ts"
import type { CoupledProblem, CoupledSolver } from "../run/coupled.ts"
import type { LinearProblem, LinearSolver, SolverSlot } from "../run/solver.ts"
import type { TimeFormula } from "../run/time.ts"
import type { Discretization } from "../space/space.ts"
import type { Toolkit } from "../space/toolkit.ts"
import type { Action, Built, SolverContext, SpaceContext, SpaceTraits, StageContext, TermContext } from "./context.ts"
import type { CoupledContext } from "./context.ts"
import type { Needs, Rules } from "./rules.ts"
import type { ProblemSize, SpaceSize } from "./sizes.ts"

/** What every plugin says about itself. */
export interface Description<
  Provides extends string = string,
  Requires extends Needs = Needs,
  SafeWith extends Needs = Needs,
> {
  /** The function that makes it, as users write it: `"Poisson.fft"`. */
  readonly id: string
  /** The arguments that it was made with. `explain` shows them. */
  readonly options?: unknown
  /** The npm package that it comes from. */
  readonly package: string
  /**
   * The version of the plugin contract that it is written for. Give the number itself, so that a Leray with another
   * contract refuses the plugin. The default is the `contractVersion` of the copy that makes it.
   */
  readonly contract?: number | undefined
  /** What it does, in a sentence. */
  readonly summary: string
  /** Its equations, in plain text. */
  readonly equations?: readonly string[] | undefined
  /** The publication that it follows. */
  readonly source?: string | undefined
  /** The capabilities that it gives to a scheme. */
  readonly provides?: readonly Provides[] | undefined
  /** The capabilities without which it cannot be built. */
  readonly requires?: Requires | undefined
  /** The capabilities without which it is unstable or wrong. `Scheme.unchecked` waives them. */
  readonly safeWith?: SafeWith | undefined
  /** The capabilities that no other part may bring. They are checked at run time. */
  readonly excludes?: Needs | undefined
  /** The same for those with which it is only unstable or wrong. `Scheme.unchecked` waives them. */
  readonly unsafeWith?: Needs | undefined
  /** Why it cannot be built for a flow, with what would work; or nothing if it can. */
  readonly refuses?: ((flow: Flow) => string | undefined) | undefined
  /** Why it is unstable or wrong for a flow; or nothing if it is not. `Scheme.unchecked` waives this. */
  readonly unsafeFor?: ((flow: Flow) => string | undefined) | undefined
  /** Why its results for a flow may mislead, with the remedy; or nothing. The run goes ahead, and reports it. */
  readonly warns?: ((flow: Flow) => string | undefined) | undefined
  /** The same for a flow that reaches a speed, in a scheme of these capabilities. It is asked before and after a run. */
  readonly warnsAtSpeed?:
    ((flow: Flow, speed: number, capabilities: ReadonlySet<string>) => string | undefined) | undefined
  /** Parts that a scheme with this plugin gets, each unless the scheme has one in that role. */
  readonly defaults?: readonly Part[] | undefined
}

interface Made<Kind extends string, R extends Rules> extends Description {
  readonly _tag: "leray/Plugin"
  readonly kind: Kind
  /** The call that made it: `Time.bdf(2)`. */
  readonly label: string
  /** Only a type; there is no such value. */
  readonly rules?: R
}

/** What only a space has. */
export interface SpaceBody {
  /** The name that `--space` takes and that summaries report. */
  readonly name: string
  readonly traits: SpaceTraits
  /**
   * Its size in the fullest of so many processes, told at once and without allocating. A space that has none gets no
   * estimate of its memory, and a run that is too large then fails only when the memory is gone.
   */
  readonly size?: ((domain: Domain, ranks: number) => SpaceSize) | undefined
  build(context: SpaceContext): Built<Discretization>
}

/** What only an assembly has. */
export interface AssemblyBody {
  /** The toolkit that the other parts get in place of the space's own. */
  build(context: SpaceContext & { readonly space: Discretization }): Built<Toolkit>
}

/** What only an integrator has. */
export interface TimeBody {
  readonly formula: TimeFormula
}

/** What only operators and stabilizers have. */
export interface TermBody<Role extends string = string> {
  /** A part replaces the one with the same role: `"convection"`, `"viscosity"`, or a name of your own. */
  readonly role: Role
  /** Whether it acts on scalars alone. A run without scalars may then be resumed with another such part, or none. */
  readonly scalarsOnly?: boolean | undefined
  build(context: TermContext): Built<readonly Term[]>
}

/** What only a solver has. */
export interface SolverBody {
  /** Why it cannot solve a problem, with what would work; or nothing if it can. */
  readonly cannotSolve?: ((problem: LinearProblem) => string | undefined) | undefined
  /**
   * The bytes that it allocates for a problem, without the problem's own matrix. It should err on the low side. Without
   * it, the memory is measured on a small grid, and taken to grow in step with the unknowns.
   */
  readonly memory?: ((size: ProblemSize) => number) | undefined
  build(context: SolverContext): LinearSolver
  /** For a solver that takes velocity and pressure together. */
  readonly coupled?: CoupledBody | undefined
  /** For a solver that only hands problems on: the one that gets this problem. */
  readonly delegate?: ((problem: LinearProblem | CoupledProblem) => SolverPlugin) | undefined
}

/** How a solver takes coupled systems. */
export interface CoupledBody {
  /** Why it cannot solve a system, with what would work; or nothing if it can. */
  readonly cannotSolve?: ((problem: CoupledProblem) => string | undefined) | undefined
  /** As for any other problem. */
  readonly memory?: ((size: ProblemSize) => number) | undefined
  build(context: CoupledContext): CoupledSolver
}

/** What only a stage has. */
export interface StageBody<After extends Needs = Needs> {
  /** The capabilities that an earlier stage of the same list must provide. */
  readonly after?: After | undefined
  /** The stages inside it, for a loop. They are built first, in order, and `build` gets their actions. */
  readonly children?: readonly StagePlugin[] | undefined
  build(context: StageContext, children: readonly Action[]): Built<Action>
}

/** Fields, mass, divergence, gradient and a toolkit. */
export interface SpacePlugin<R extends Rules = Rules> extends Made<"space", R>, SpaceBody {}

/** A way to make the forms of a space. */
export interface AssemblyPlugin<R extends Rules = Rules> extends Made<"assembly", R>, AssemblyBody {}

/** A time formula. */
export interface TimePlugin<R extends Rules = Rules> extends Made<"integrator", R>, TimeBody {}

/** Terms of the equations. */
export interface OperatorPlugin<Role extends string = string, R extends Rules = Rules>
  extends Made<"operator", R>, TermBody<Role> {}

/** Terms that vanish as the grid is refined. */
export interface StabilizerPlugin<Role extends string = string, R extends Rules = Rules>
  extends Made<"stabilizer", R>, TermBody<Role> {}

/** A solver of Poisson, Helmholtz and other linear equations. */
export interface SolverPlugin<R extends Rules = Rules> extends Made<"poisson", R>, SolverBody {}

/** One line of an algorithm. */
export interface StagePlugin<R extends Rules = Rules> extends Made<"stage", R>, StageBody {}

/** Any plugin. */
export type Plugin =
  SpacePlugin | AssemblyPlugin | TimePlugin | OperatorPlugin | StabilizerPlugin | SolverPlugin | StagePlugin

/**
 * When a list of stages runs: once at t = 0, in place of the step for the first few steps, in every step, or before
 * the fields are read.
 */
export type Phase = "initial" | "startup" | "step" | "output"

/** A plugin in its place in a scheme. */
export type Part =
  | { readonly assembly: AssemblyPlugin }
  | { readonly time: TimePlugin }
  | { readonly terms: OperatorPlugin | StabilizerPlugin }
  | { readonly slot: SolverSlot; readonly solver: SolverPlugin }
  | { readonly phase: Phase; readonly stages: readonly StagePlugin[]; readonly steps?: number }
