import { SolverError, type CoupledProblem } from "@leray/core"
import type { KrylovResult } from "@leray/linalg"

/** The error of a coupled solve that has not converged. */
export function notConverged(
  id: string,
  { name, velocity, pressure, singular, sparse }: CoupledProblem,
  { iterations, residuals }: KrylovResult,
  mostIterations: number,
): SolverError {
  const [free, conditions] = [velocity.unknowns.count, pressure.unknowns.count - Number(singular)]
  if (free < conditions) {
    const message =
      `${id}() cannot solve ${name}: the mesh is too coarse for its elements. The ${free} velocity unknowns that ` +
      `the boundary leaves free cannot meet ${conditions} conditions of continuity. Use more cells.`
    return new SolverError({ message, residuals })
  }
  const reached = `after ${iterations} iterations the residual is ${residuals.at(-1)!.toExponential(1)}`
  const direct = sparse ? ', or use Scheme.solver("coupled", Solver.lu())' : ""
  const message =
    iterations < mostIterations
      ? `${id}() has stalled for ${name}: ${reached}. Use more cells if there are only a few across the domain, ` +
        `or else take a smaller step, allow a larger tolerance${direct}.`
      : `${id}() did not converge for ${name}: ${reached}. Take a smaller step, or raise mostIterations${direct}.`
  return new SolverError({ message, residuals })
}
