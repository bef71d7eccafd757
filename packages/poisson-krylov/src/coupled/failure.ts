import { SolverError, type CoupledProblem } from "@leray/core"
import type { KrylovResult } from "@leray/linalg"

/** The error of a coupled solve that has not converged. */
export function notConverged(
  id: string,
  problem: CoupledProblem,
  { iterations, residuals }: KrylovResult,
): SolverError {
  const remedy = problem.sparse ? 'Scheme.solver("coupled", Solver.lu())' : "more cells if there are only a few"
  const message =
    `${id}() did not converge for ${problem.name}: after ${iterations} iterations the residual is ` +
    `${residuals.at(-1)!.toExponential(1)}. Take a smaller step, raise mostIterations, or use ${remedy}.`
  return new SolverError({ message, residuals })
}
