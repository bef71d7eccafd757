import { Input, InputError, Plugin, type NeedsOf, type ProblemSize, type Rules, type SolverPlugin } from "@leray/core"
import { expectedFill } from "@leray/linalg"
import { coupledLu } from "./coupled.ts"
import { choleskySolver, luSolver } from "./solvers.ts"

const choleskyNeeds = {
  sparse:
    "Poisson.cholesky() needs a space that gives sparse matrices. Use Poisson.cg(), which needs only products, or a space such as Fem.p2p1().",
} as const

const luNeeds = {
  sparse:
    "Solver.lu() needs a space that gives sparse matrices. Use Solver.bicgstab(), which needs only products, or a space such as Fem.p2p1().",
} as const

const luBytes = (size: ProblemSize): number =>
  16 * expectedFill(size) + 4 * size.entries + 8 * (4 * size.unknowns + 6 * size.rows)

function checkNoOptions(id: string, given: readonly unknown[]): void {
  if (given[0] === undefined) return
  throw new InputError({
    message: `${id} was given ${Input.show(given[0])}; it solves to round-off and takes no options. Leave them out.`,
  })
}

/** Sparse Cholesky, for symmetric positive equations. It factors again only when the matrix has changed. */
export function cholesky(...none: []): SolverPlugin<Rules<never, NeedsOf<typeof choleskyNeeds>, never, never>> {
  checkNoOptions("Poisson.cholesky", none)
  return Plugin.solver({
    id: "Poisson.cholesky",
    package: "@leray/poisson-direct",
    summary: "Sparse supernodal Cholesky factorization in a fill-reducing order.",
    equations: ["P A Pᵀ = L Lᵀ"],
    source: "Ng and Peyton (1993), SIAM J. Sci. Comput. 14, 1034–1056",
    requires: choleskyNeeds,
    cannotSolve({ name, sparse, symmetric }) {
      if (sparse === undefined) {
        const remedy = symmetric ? "Poisson.cg()" : "Solver.bicgstab()"
        return `Poisson.cholesky() cannot solve ${name}, which has no sparse matrix. Use ${remedy}.`
      }
      if (symmetric) return undefined
      return `Poisson.cholesky() cannot solve ${name}, which is not symmetric. Use Solver.bicgstab() or Solver.lu().`
    },
    memory: (size) => 8 * (expectedFill(size) + size.unknowns + 6 * size.rows),
    build: choleskySolver,
  })
}

/** Sparse LU, for any equation and for coupled systems. It factors again only when the matrix has changed. */
export function lu(...none: []): SolverPlugin<Rules<never, NeedsOf<typeof luNeeds>, never, never>> {
  checkNoOptions("Solver.lu", none)
  return Plugin.solver({
    id: "Solver.lu",
    package: "@leray/poisson-direct",
    summary:
      "Sparse supernodal LU factorization in a fill-reducing order, with static pivots and iterative refinement.",
    equations: ["P A Pᵀ = L U"],
    source: "Golub and Van Loan (1979), Linear Algebra Appl. 28, 85–97",
    requires: luNeeds,
    cannotSolve: ({ name, sparse }) =>
      sparse ? undefined : `Solver.lu() cannot solve ${name}, which has no sparse matrix. Use Solver.bicgstab().`,
    memory: luBytes,
    build: luSolver,
    coupled: {
      cannotSolve: ({ name, sparse }) =>
        sparse ? undefined : `Solver.lu() cannot solve ${name}, which has no sparse matrix. Use Solver.uzawa().`,
      memory: (size) => luBytes(size) + 8 * size.entries,
      build: coupledLu,
    },
  })
}
