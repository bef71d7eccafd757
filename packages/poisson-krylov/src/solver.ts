import { lazy, SolverError, type Arena, type LinearSolver, type SolverContext } from "@leray/core"
import {
  dropMeans,
  makeCg,
  makeIlu,
  makeJacobi,
  sparseOps,
  type Inverse,
  type KrylovMethod,
  type Operator,
} from "@leray/linalg"
import type { Attempts, Strategy } from "./attempts.ts"
import { escalating } from "./escalating.ts"

/** What a Krylov solver is preconditioned with. */
export type Preconditioner = "auto" | "none" | "jacobi" | "ilu"

/** A Krylov method, before it has a size. */
export interface Method {
  readonly id: string
  make(arena: Arena, size: number): KrylovMethod
  /** Whether it needs a symmetric definite matrix and preconditioner. */
  readonly definite: boolean
  /** The products with the matrix in one iteration. */
  readonly products: number
}

interface Settings {
  readonly tolerance: number
  readonly mostIterations: number
  readonly preconditioner: Preconditioner | (() => Inverse)
}

const blownUp = "is not finite. The flow may have blown up; try a smaller step."

function strategyOf(context: SolverContext, method: Method, preconditioner: Settings["preconditioner"]): Strategy {
  const { arena, problem } = context
  if (preconditioner === "none" || problem.sparse === undefined) {
    return (attempts) => attempts.run(undefined, attempts.left)
  }
  if (preconditioner === "auto") return escalating(context, method)
  const { matrix } = problem.sparse()
  const inverse =
    typeof preconditioner === "function"
      ? lazy(preconditioner)
      : lazy(() => (preconditioner === "ilu" ? makeIlu : makeJacobi)(arena, matrix, { definite: method.definite }))
  let factoredAt = NaN
  return (attempts) => {
    const bad = factoredAt === problem.revision ? undefined : inverse().factor(matrix.values)
    if (bad !== undefined) {
      const cause =
        typeof preconditioner === "function"
          ? "its matrix is singular, not positive or not finite. Check the boundary conditions, or use Solver.gmres()"
          : `"${preconditioner}" meets a bad pivot in row ${bad.row}. Use the preconditioner "auto"`
      throw new SolverError({ message: `${method.id}() cannot precondition ${problem.name}: ${cause}.`, residuals: [] })
    }
    factoredAt = problem.revision
    return attempts.run(inverse(), attempts.left)
  }
}

/** Sets a Krylov method up for a problem. Every solve starts from zero; the caller has already taken its guess off. */
export function krylovSolver(context: SolverContext, method: Method, settings: Settings): LinearSolver {
  const { arena, vectors, problem } = context
  const { tolerance, mostIterations, preconditioner } = settings
  const { unknowns } = problem.layout
  const structure = problem.sparse?.()
  const width = structure?.width ?? 1
  const krylov = method.make(arena, unknowns.count)
  const strategy = strategyOf(context, method, preconditioner)
  const load = arena.vector(unknowns.count)
  const solution = arena.vector(unknowns.count)
  const products = sparseOps(arena)
  const apply: Operator = structure
    ? (x, out) => products.multiply(out, 0, 1, structure.matrix, x, width)
    : (x, out) => problem.apply(x, out)

  let updatedAt = NaN
  let reference = 0
  let history: number[] = []

  const attempts: Attempts = {
    get iterations() {
      return Math.max(0, history.length - 1)
    },
    get left() {
      return mostIterations - attempts.iterations
    },
    run(inverse: Inverse | undefined, budget: number) {
      if (!(history.at(-1)! < history[0])) solution.fill(0)
      const { converged, residuals } = krylov.solve({
        apply,
        precondition: inverse && ((x, out) => inverse.solve(x, out, width)),
        load,
        solution,
        tolerance,
        reference,
        mostIterations: Math.min(Math.ceil(budget), attempts.left),
      })
      history = history.concat(residuals.slice(1))
      return converged
    },
  }

  function failure(reason: string): SolverError {
    return new SolverError({ message: `${method.id}() cannot solve ${problem.name}: ${reason}`, residuals: history })
  }

  function notConverged(): SolverError {
    if (structure && !Number.isFinite(vectors.maxAbs(structure.matrix.values))) return failure(`its matrix ${blownUp}`)
    const reached = `after ${attempts.iterations} iterations the residual is ${history.at(-1)!.toExponential(1)}`
    const remedies = [
      attempts.left === 0 ? "raise mostIterations" : "allow a larger tolerance",
      ...(structure && typeof preconditioner === "string" && preconditioner !== "auto"
        ? ['use the preconditioner "auto"']
        : []),
      "check that the boundary conditions determine the solution",
    ]
    return failure(`${reached}, above the tolerance ${tolerance}. You could ${remedies.join(", or ")}.`)
  }

  function solvePacked(given: number): void {
    const norm = Math.sqrt(vectors.dot(load, load))
    // A good first guess is still improved a hundredfold. An extrapolated one would otherwise drift on for ever, by
    // the tolerance in each step, and the flow would never be steady.
    reference = Math.max(norm, Math.min(given, (0.01 * norm) / tolerance))
    if (problem.singular) dropMeans(vectors, load, width)
    const left = problem.singular ? Math.sqrt(vectors.dot(load, load)) : norm
    history = [norm === 0 ? 0 : left / reference]
    solution.fill(0)
    if (history[0] <= tolerance) return
    if (!Number.isFinite(history[0])) throw failure(`its right side ${blownUp}`)
    if (updatedAt !== problem.revision) structure?.update(problem.weights)
    updatedAt = problem.revision
    if (!strategy(attempts)) throw notConverged()
  }

  return {
    get iterations() {
      return attempts.iterations
    },
    solve(given, field, referenceOf) {
      unknowns.packLoad(given, load)
      solvePacked(referenceOf?.() ?? 0)
      unknowns.unpackField(solution, field)
    },
  }
}

/**
 * Conjugate gradients with a preconditioner of one's own, for solver plugins. The problem must have a sparse matrix.
 * `makeInverse` is called before the first solve, when that matrix has its values.
 */
export function preconditionedCg(
  context: SolverContext,
  { id, ...limits }: { readonly id: string; readonly tolerance: number; readonly mostIterations: number },
  makeInverse: () => Inverse,
): LinearSolver {
  const method = { id, make: makeCg, definite: true, products: 1 }
  return krylovSolver(context, method, { ...limits, preconditioner: makeInverse })
}
