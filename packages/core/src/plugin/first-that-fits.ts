import { Plugin } from "./make.ts"
import type { SolverPlugin } from "./plugin.ts"
import type { Rules } from "./rules.ts"

/** A solver that hands each problem to the first of these that can solve it. */
export function firstThatFits(...solvers: readonly SolverPlugin[]): SolverPlugin<Rules<never, never, never, never>> {
  return Plugin.solver({
    id: "Solver.firstThatFits",
    options: solvers,
    package: "@leray/core",
    summary: "Hands each equation to the first of these solvers that can solve it.",
    cannotSolve(problem) {
      const reasons = solvers.map((solver) => solver.cannotSolve?.(problem))
      return reasons.includes(undefined) ? undefined : reasons.join(" ")
    },
    build: (context) => solvers.find((solver) => solver.cannotSolve?.(context.problem) === undefined)!.build(context),
  })
}
