// A few steps of a scheme on a small grid, which show all that its parts must allocate.

import { solverFor } from "@leray/core"
import type { Arena, CoupledProblem, Flow, Layout, LinearProblem, PluginError, ProblemSize } from "@leray/core"
import type { CoupledBody, CoupledContext, CoupledSolver, CoupledVectors, VelocityBlock } from "@leray/core"
import type { SolverContext, SolverPlugin, SparseMatrix } from "@leray/core"
import { oneRank } from "@leray/kernels"
import * as Effect from "effect/Effect"
import { buildPlan } from "../plan/plan.ts"
import { SpareBytes, withResources } from "../plan/resources.ts"
import { attempt } from "../plan/services.ts"
import { check } from "../scheme/check.ts"
import { compose } from "../scheme/parts.ts"
import type { Scheme } from "../scheme/scheme.ts"

/** An equation of the small grid, whose solver tells its own memory. */
export interface Declaration extends Pick<ProblemSize, "unknowns" | "rows" | "entries"> {
  memory(size: ProblemSize): number
}

/** What a rehearsal has found. */
export interface Rehearsal {
  /** All that was allocated, but by the solvers that tell their own memory. */
  readonly bytes: number
  readonly declarations: readonly Declaration[]
}

type Equation = LinearProblem | CoupledProblem

/** Histories fill up, and allocate, over so many steps after the start-up. */
const steps = 3

const layoutsOf = (it: Equation): Layout[] => ("layout" in it ? [it.layout] : [it.velocity, it.pressure])
const derived = <T extends object>(base: T, changes: object): T =>
  Object.create(base, Object.getOwnPropertyDescriptors(changes)) as T

/** The equation as a solver that chooses by size would see it on a grid that is `factor` times as large. */
function enlarged(problem: Equation, factor: number): Equation {
  const [first, second] = layoutsOf(problem).map((layout) =>
    derived(layout, { unknowns: derived(layout.unknowns, { count: Math.round(factor * layout.unknowns.count) }) }),
  )
  return derived(problem, "layout" in problem ? { layout: first } : { velocity: first, pressure: second })
}

function declarationOf(problem: Equation, memory: Declaration["memory"]): Declaration {
  const unknowns = layoutsOf(problem).reduce((sum, layout) => sum + layout.unknowns.count, 0)
  const matrix: SparseMatrix | undefined = problem.sparse?.().matrix
  return { memory, unknowns, rows: matrix?.rows ?? unknowns, entries: matrix?.values.length ?? 0 }
}

/** Runs a scheme on a small flow, with the solvers that it would choose for one with `factor` times the unknowns. */
export function rehearse(flow: Flow, scheme: Scheme, factor: number): Effect.Effect<Rehearsal, PluginError> {
  const declared: [Equation, Declaration["memory"]][] = []
  let declaredBytes = 0

  /** The context of a solver, in which its own allocations are counted apart if it tells them. */
  function apart<Context extends Pick<SolverContext, "arena" | "state"> & { readonly problem: Equation }>(
    context: Context,
    memory: Declaration["memory"] | undefined,
  ): Context {
    if (!memory) return context
    const { arena, state, problem } = context
    declared.push([problem, memory])
    function counted<T>(allocate: () => T): T {
      const before = arena.bytes
      const result = allocate()
      declaredBytes += arena.bytes - before
      return result
    }
    const own: Pick<Arena, "vector" | "indices"> = {
      vector: (length) => counted(() => arena.vector(length)),
      indices: (length) => counted(() => arena.indices(length)),
    }
    const values = (name: string, length: number) => counted(() => state.values(name, length))
    return { ...context, arena: derived(arena, own), state: { ...state, values } }
  }

  /** A coupled solver that iterates has no work at rest, and would never set up the solver of its velocity block. */
  function buildCoupled(body: CoupledBody, context: CoupledContext): CoupledSolver {
    const { arena, problem } = context
    const unused: VelocityBlock[] = []
    function velocityBlock(): VelocityBlock {
      unused.push(problem.velocityBlock())
      return unused.at(-1)!
    }
    const solver = body.build(apart({ ...context, problem: derived(problem, { velocityBlock }) }, body.memory))
    function solve(loads: CoupledVectors, fields: CoupledVectors): void {
      solver.solve(loads, fields)
      for (const block of unused.splice(0)) {
        const zero = arena.vector(problem.velocity.size)
        declaredBytes += zero.byteLength
        block.solveHomogeneous(zero, zero, true)
      }
    }
    return derived(solver, { solve })
  }

  function chosen(solver: SolverPlugin, problem: Equation): SolverPlugin {
    const taken = solverFor(solver, enlarged(problem, factor))
    const { coupled } = taken
    return {
      ...taken,
      build: (context) => taken.build(apart(context, taken.memory)),
      coupled: coupled && { ...coupled, build: (context) => buildCoupled(coupled, context) },
    }
  }

  const composition = compose(scheme.space, scheme.parts)
  const parts = composition.parts.map((part) => {
    if (!("slot" in part)) return part
    return { ...part, solver: { ...part.solver, delegate: (problem: Equation) => chosen(part.solver, problem) } }
  })
  const cells = flow.domain.kind === "box" ? Math.max(...flow.domain.cells) : 1
  const size = composition.time?.formula.steady ? 0 : 0.01 / cells ** 2
  return attempt(() => check(scheme, flow)).pipe(
    Effect.andThen(buildPlan(flow, derived(scheme, { parts }), { expectedStep: size })),
    Effect.flatMap((plan) =>
      attempt(() => {
        for (let step = 0; step < composition.startupSteps + steps; step++) plan.step(size)
        plan.pressure()
        // Asking for a matrix may allocate it, so the bytes are read first.
        const bytes = plan.arena.bytes - declaredBytes
        return { bytes, declarations: declared.map(([problem, memory]) => declarationOf(problem, memory)) }
      }),
    ),
    Effect.scoped,
    Effect.provideService(SpareBytes, 0),
    withResources({ threads: 1, ranks: oneRank }),
  )
}
