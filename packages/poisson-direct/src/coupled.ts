import { lazy, SolverError, type CoupledContext, type CoupledSolver } from "@leray/core"
import { makeSaddleLu } from "@leray/linalg"
import { blownUp } from "./solvers.ts"

const singular =
  "it is singular. Check that the boundary conditions determine the flow, or use a scheme that steps in time."

/** One LU factorization of the whole system. It corrects the first guess, so a converged one stays to round-off. */
export function coupledLu({ arena, vectors, problem, state }: CoupledContext): CoupledSolver {
  const { velocity, pressure } = problem
  const first = velocity.unknowns.count
  const structure = lazy(problem.sparse!)
  const inverse = lazy(() => makeSaddleLu(arena, structure().matrix, first, state.values))
  const work = { velocity: arena.vector(velocity.size), pressure: arena.vector(pressure.size) }
  const packed = arena.vector(first + pressure.unknowns.count)
  const parts = { velocity: packed.subarray(0, first), pressure: packed.subarray(first) }
  let factoredAt = NaN
  let iterations = 0

  function fail(reason: string, residuals: readonly number[] = []): never {
    throw new SolverError({ message: `Solver.lu() cannot solve ${problem.name}: ${reason}`, residuals })
  }

  function factor(): void {
    structure().update()
    if (!Number.isFinite(vectors.maxAbs(structure().matrix.values))) fail(`its matrix ${blownUp}`)
    if (inverse().factor()) fail(singular)
    factoredAt = problem.revision
  }

  return {
    get iterations() {
      return iterations
    },
    approximate(loads, fields) {
      if (factoredAt !== problem.revision) factor()
      velocity.unknowns.packLoad(loads.velocity, parts.velocity)
      pressure.unknowns.packLoad(loads.pressure, parts.pressure)
      inverse().approximate(packed)
      velocity.unknowns.unpackField(parts.velocity, fields.velocity)
      pressure.unknowns.unpackField(parts.pressure, fields.pressure)
    },
    solve(loads, fields) {
      if (factoredAt !== problem.revision) factor()
      problem.residual(loads, fields, work)
      velocity.unknowns.packLoad(work.velocity, parts.velocity)
      pressure.unknowns.packLoad(work.pressure, parts.pressure)
      if (!Number.isFinite(vectors.dot(packed, packed))) fail(`its right side ${blownUp}`)
      const result = inverse().solve(packed)
      iterations = result.iterations
      if (!result.converged) fail(singular, result.residuals)
      velocity.unknowns.unpackField(parts.velocity, work.velocity)
      pressure.unknowns.unpackField(parts.pressure, work.pressure)
      vectors.add(fields.velocity, 1, work.velocity)
      vectors.add(fields.pressure, 1, work.pressure)
    },
  }
}
