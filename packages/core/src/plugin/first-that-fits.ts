// Solvers that choose among others.

import { CompositionError } from "../errors.ts"
import * as Input from "../input.ts"
import type { CoupledProblem } from "../run/coupled.ts"
import type { LinearProblem } from "../run/solver.ts"
import { Plugin } from "./make.ts"
import type { Description, SolverPlugin } from "./plugin.ts"
import type { Rules } from "./rules.ts"

type Equations = LinearProblem | CoupledProblem
type Chooser = SolverPlugin<Rules<never, never, never, never>>

function objection(solver: SolverPlugin, problem: Equations): string | undefined {
  if ("layout" in problem) return solver.cannotSolve?.(problem)
  if (solver.coupled) return solver.coupled.cannotSolve?.(problem)
  return `${solver.label} cannot solve ${problem.name}. Use Solver.lu(), Solver.blockGmres() or Solver.uzawa().`
}

/** The solver that does the work when this one is given a problem. Throws a `CompositionError` if there is none. */
export function solverFor(solver: SolverPlugin, problem: LinearProblem | CoupledProblem): SolverPlugin {
  const message = objection(solver, problem)
  if (message !== undefined) throw new CompositionError({ message })
  return solver.delegate ? solverFor(solver.delegate(problem), problem) : solver
}

function chooser(
  about: Pick<Description, "id" | "options" | "summary">,
  cannotSolve: (problem: Equations) => string | undefined,
  delegate: (problem: Equations) => SolverPlugin,
): Chooser {
  return Plugin.solver({
    ...about,
    package: "@leray/core",
    cannotSolve,
    delegate,
    build: (context) => delegate(context.problem).build(context),
    coupled: { cannotSolve, build: (context) => delegate(context.problem).coupled!.build(context) },
  })
}

const aSolver = Input.rule("a solver, such as Poisson.cholesky()", (it) => (it as Plugin)?.kind === "poisson")

/** A solver that hands each problem to the first of these that can solve it. */
export function firstThatFits(...solvers: readonly SolverPlugin[]): Chooser {
  const id = "Solver.firstThatFits"
  for (const solver of solvers.length > 0 ? solvers : [undefined]) Input.check(`An argument of ${id}`, aSolver, solver)
  function cannotSolve(problem: Equations): string | undefined {
    const reasons = solvers.map((solver) => objection(solver, problem))
    return reasons.includes(undefined) ? undefined : reasons.join(" ")
  }
  return chooser(
    { id, options: solvers, summary: "Hands each equation to the first of these solvers that can solve it." },
    cannotSolve,
    (problem) => solvers.find((solver) => objection(solver, problem) === undefined)!,
  )
}

/** The most unknowns of a small problem. */
export interface SizeLimits {
  readonly in2d: number
  readonly in3d: number
}

/** A solver that takes only problems of at most so many unknowns. In `firstThatFits`, larger ones go to the next. */
export function ifSmall(solver: SolverPlugin, limits: SizeLimits): Chooser {
  const id = "Solver.ifSmall"
  Input.check(`The first argument of ${id}`, aSolver, solver)
  Input.checkOptions(id, { in2d: Input.count, in3d: Input.count }, limits)
  function cannotSolve(problem: Equations): string | undefined {
    const layouts = "layout" in problem ? [problem.layout] : [problem.velocity, problem.pressure]
    const count = layouts.reduce((sum, layout) => sum + layout.unknowns.count, 0)
    const limit = problem.dimension === 3 ? limits.in3d : limits.in2d
    if (count <= limit) return objection(solver, problem)
    return `${solver.label} is limited to ${limit} unknowns, and ${problem.name} has ${count}. Raise the limit.`
  }
  const summary = "Uses this solver for equations with at most these numbers of unknowns."
  return chooser({ id, options: [solver, limits], summary }, cannotSolve, () => solver)
}
