import { SolverError, type LinearSolver, type SolverContext, type SparseMatrix, type Vector } from "@leray/core"
import { analyze, dropMeans, makeCholesky, makeLu, sparseOps } from "@leray/linalg"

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
    const reason = Number.isFinite(vectors.maxAbs(structure.matrix.values))
      ? method.factor()
      : "its matrix is not finite. The flow may have blown up; try a smaller step."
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
      method.solve(packed)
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

/** ‖A‖∞ */
function largestRowSum({ rows, rowStart, values }: SparseMatrix): number {
  let largest = 0
  for (let row = 0; row < rows; row++) {
    let sum = 0
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) sum += Math.abs(values[at])
    largest = Math.max(largest, sum)
  }
  return largest
}

const largestBackwardError = 1e-14
const mostRefinements = 10

/** Without pivoting, LU can lose digits. Each solution is refined until ‖b − A x‖ is round-off beside ‖A‖ ‖x‖ + ‖b‖. */
export function luSolver(context: SolverContext): LinearSolver {
  const { arena, vectors, problem } = context
  const { matrix, width } = problem.sparse!()
  const inverse = makeLu(arena, analyze(matrix), { singular: problem.singular })
  const products = sparseOps(arena)
  const load = arena.vector(problem.layout.unknowns.count)
  const residual = arena.vector(load.length)
  let matrixNorm = 0

  function solve(solution: Vector): void {
    load.set(solution)
    inverse.solve(load, solution, width)
    const loadNorm = vectors.maxAbs(load)
    const residuals: number[] = []
    while (residuals.length <= mostRefinements) {
      residual.set(load)
      products.multiply(residual, 1, -1, matrix, solution, width)
      if (problem.singular) dropMeans(vectors, residual, width)
      const norm = vectors.maxAbs(residual)
      if (norm <= largestBackwardError * (matrixNorm * vectors.maxAbs(solution) + loadNorm)) return
      residuals.push(norm / loadNorm)
      inverse.solve(residual, residual, width)
      vectors.add(solution, 1, residual)
    }
    const reason = Number.isFinite(loadNorm)
      ? "its factors are too inaccurate. Use a smaller step, or Solver.gmres()."
      : "its right side is not finite. The flow may have blown up; try a smaller step."
    throw new SolverError({ message: `Solver.lu() cannot solve ${problem.name}: ${reason}`, residuals })
  }

  return directSolver(context, "Solver.lu()", {
    factor() {
      matrixNorm = largestRowSum(matrix)
      const bad = inverse.factor(matrix.values)
      return bad && `the pivot of row ${bad.row} is zero to round-off. ${remedy}, or use Solver.gmres().`
    },
    solve,
  })
}
