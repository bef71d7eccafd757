import { Input, Plugin, SolverError, type LinearSolver, type SolverContext } from "leray"

/** The options of `myPart`. */
export interface Options {
  /** The residual to reach, relative to the right side. The default is 1e-11. */
  readonly tolerance?: number
}

/** This runs once for each equation: allocate here. Solvers work on packed unknowns, and only apply the matrix. */
function conjugateResiduals({ arena, problem, vectors }: SolverContext, tolerance: number): LinearSolver {
  const { unknowns } = problem.layout
  const [x, r, p, Ar, Ap] = Array.from({ length: 5 }, () => arena.vector(unknowns.count))
  const mostIterations = 10 * unknowns.count

  return {
    solve(load, field) {
      unknowns.packLoad(load, r)
      if (problem.singular) vectors.shift(r, -vectors.mean(r))
      for (const vector of [x, p, Ap]) vector.fill(0)
      const size = Math.sqrt(vectors.dot(r, r))
      let residual = size
      let before = Infinity
      for (let iteration = 0; residual > tolerance * size; iteration++) {
        if (iteration === mostIterations) {
          const message = `myPart() has not solved ${problem.name} in ${iteration} iterations. Try Poisson.cholesky().`
          throw new SolverError({ message, residuals: [residual / size] })
        }
        problem.apply(r, Ar)
        const energy = vectors.dot(r, Ar)
        vectors.blend(p, energy / before, p, 1, r)
        vectors.blend(Ap, energy / before, Ap, 1, Ar)
        const step = energy / vectors.dot(Ap, Ap)
        vectors.add(x, step, p)
        vectors.add(r, -step, Ap)
        if (problem.singular) vectors.shift(r, -vectors.mean(r))
        residual = Math.sqrt(vectors.dot(r, r))
        before = energy
      }
      unknowns.unpackField(x, field)
    },
  }
}

/** The method of conjugate residuals, for symmetric equations on any space. Its residual falls in every iteration. */
export function myPart(options: Options = {}) {
  Input.checkOptions("myPart", { tolerance: Input.optional(Input.positive) }, options)
  const { tolerance = 1e-11 } = options
  return Plugin.solver({
    id: "myPart",
    options,
    package: "my-package",
    contract: 1,
    summary: "Conjugate residuals, without a matrix.",
    equations: [`‖b − A x‖ ≤ ${tolerance} ‖b‖`],
    source: "Stiefel 1955, Comment. Math. Helv. 29, 157–179",
    cannotSolve: ({ name, symmetric }) =>
      symmetric ? undefined : `myPart() cannot solve ${name}, which is not symmetric. Use Solver.gmres().`,
    build: (context) => conjugateResiduals(context, tolerance),
  })
}
