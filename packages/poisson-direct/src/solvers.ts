import { SolverError, type LinearSolver, type SolverContext, type Vector } from "@leray/core"
import { analyze, dropMeans, largestRowSum, makeCholesky, makeLu, makeRefinement, sparseOps } from "@leray/linalg"
import type { Operator } from "@leray/linalg"

/** The end of a message about numbers that have overflowed. */
export const blownUp = "is not finite. The flow may have blown up; try a smaller step."

/** What differs between the factorizations. */
interface Method {
  /** Factors the matrix as it now is. Gives the reason and the remedy if it cannot. */
  factor(): string | undefined
  /** Replaces a packed load by the solution. */
  solve(packed: Vector): void
}

function directSolver({ arena, vectors, problem }: SolverContext, label: string, method: Method): LinearSolver {
  const { unknowns } = problem.layout
  const structure = problem.sparse!()
  const packed = arena.vector(unknowns.count)
  let factoredAt = NaN

  function factor(): void {
    structure.update(problem.weights)
    const reason = Number.isFinite(vectors.maxAbs(structure.matrix.values)) ? method.factor() : `its matrix ${blownUp}`
    if (reason !== undefined) {
      throw new SolverError({ message: `${label} cannot factor ${problem.name}: ${reason}`, residuals: [] })
    }
    factoredAt = problem.revision
  }

  return {
    solve(load, field) {
      if (factoredAt !== problem.revision) factor()
      unknowns.packLoad(load, packed)
      if (problem.singular) dropMeans(vectors, packed, structure.width)
      if (vectors.maxAbs(packed) !== 0) method.solve(packed)
      unknowns.unpackField(packed, field)
    },
  }
}

const remedy = "Check that each separate part of the domain has a boundary condition that fixes the level"

/** Cholesky is backward stable, so its solutions need no check. */
export function choleskySolver(context: SolverContext): LinearSolver {
  const { arena, problem } = context
  const { matrix, width } = problem.sparse!()
  const inverse = makeCholesky(arena, analyze(matrix), { singular: problem.singular })
  return directSolver(context, "Poisson.cholesky()", {
    factor() {
      const bad = inverse.factor(matrix.values)
      return bad && `its matrix is singular or not positive (row ${bad.row}). ${remedy}, or use Solver.lu().`
    },
    solve: (packed) => inverse.solve(packed, packed, width),
  })
}

/**
 * Without row exchanges LU can lose digits, or meet a zero pivot, which is then perturbed. Each solution is refined
 * until ‖b − A x‖ is round-off beside ‖A‖ ‖x‖ + ‖b‖.
 */
export function luSolver(context: SolverContext): LinearSolver {
  const { arena, vectors, problem } = context
  const { singular } = problem
  const { matrix, width } = problem.sparse!()
  const inverse = makeLu(arena, analyze(matrix), { singular, perturb: true })
  const products = sparseOps(arena)
  const load = arena.vector(problem.layout.unknowns.count)
  const refine = makeRefinement(arena, load.length)
  const precondition: Operator = (x, out) => inverse.solve(x, out, width)
  let matrixNorm = 0

  function apply(x: Vector, out: Vector): void {
    products.multiply(out, 0, 1, matrix, x, width)
    if (singular) dropMeans(vectors, out, width)
  }

  function reasonFor(solution: Vector): string {
    if (!Number.isFinite(vectors.maxAbs(load))) return `its right side ${blownUp}`
    const largest = Math.max(0, solution.map(Math.abs).indexOf(vectors.maxAbs(solution)))
    const row = Math.floor(largest / width)
    return `its matrix is singular (near row ${row}), or needs row exchanges. ${remedy}, or use Solver.gmres().`
  }

  return directSolver(context, "Solver.lu()", {
    factor() {
      matrixNorm = largestRowSum(matrix)
      const bad = inverse.factor(matrix.values)
      return bad && `row ${bad.row} has no usable pivot. ${remedy}, or use Solver.gmres().`
    },
    solve(solution) {
      load.set(solution)
      if (singular) dropMeans(vectors, load, width)
      const { converged, residuals } = refine({ apply, precondition, load, solution, matrixNorm })
      if (converged) return
      throw new SolverError({ message: `Solver.lu() cannot solve ${problem.name}: ${reasonFor(solution)}`, residuals })
    },
  })
}
