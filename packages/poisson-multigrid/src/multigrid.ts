import { Input, Plugin } from "@leray/core"
import type { LinearProblem, LinearSolver, NeedsOf, Rules, SolverContext, SolverPlugin } from "@leray/core"
import { iterationLimits, preconditionedCg } from "@leray/poisson-krylov"
import { keptAggregates } from "./kept.ts"
import { makeMultigrid } from "./cycle.ts"

/** The options of `Poisson.multigrid`. */
export interface MultigridOptions {
  /** The residual to reach, relative to the right side. The default is 1e-10. */
  readonly tolerance?: number | undefined
  /** The iterations after which a solve fails. The default is 5000. */
  readonly mostIterations?: number | undefined
}

const id = "Poisson.multigrid"

const needs = {
  sparse:
    "Poisson.multigrid() needs a space that gives sparse matrices. Use Poisson.cg(), which needs only products, or a space such as Fem.p2p1().",
} as const

/** The weights without the mass. Aggregates that suit the rest suit the sum for any step, so they are chosen once. */
function stiffWeights({ forms, layout, weights }: LinearProblem): readonly number[] {
  const stiff = weights.map((weight, k) => (k < forms.length && forms[k] === layout.mass ? 0 : weight))
  return stiff.some((weight) => weight !== 0) ? stiff : weights
}

function build(context: SolverContext, { tolerance = 1e-10, mostIterations = 5000 }: MultigridOptions): LinearSolver {
  const { arena, problem, state } = context
  return preconditionedCg(context, { id, tolerance, mostIterations }, () => {
    const { matrix, width, update } = problem.sparse!()
    update(stiffWeights(problem))
    const cycle = makeMultigrid(arena, matrix, { width, singular: problem.singular, choose: keptAggregates(state) })
    update(problem.weights)
    return cycle
  })
}

/** Conjugate gradients with algebraic multigrid, for large Poisson and Helmholtz equations. The work is O(N). */
export function multigrid(
  options: MultigridOptions = {},
): SolverPlugin<Rules<never, NeedsOf<typeof needs>, never, never>> {
  Input.checkOptions(id, iterationLimits, options)
  return Plugin.solver({
    id,
    options,
    package: "@leray/poisson-multigrid",
    summary: "Conjugate gradients, preconditioned by a W-cycle of smoothed aggregation with Gauss–Seidel sweeps.",
    equations: ["P = (I − ⅔ D⁻¹ A) P₀,  A_coarse = Pᵀ A P", `‖b − A x‖ ≤ ${options.tolerance ?? 1e-10} ‖b‖`],
    source: "Vaněk, Mandel and Brezina (1996), Computing 56, 179–196",
    requires: needs,
    cannotSolve({ name, sparse, symmetric }) {
      if (!symmetric) return `${id}() cannot solve ${name}, which is not symmetric. Use Solver.bicgstab().`
      return sparse ? undefined : `${id}() cannot solve ${name}, which has no sparse matrix. Use Poisson.cg().`
    },
    memory: ({ unknowns, entries }) => 60 * unknowns + 12 * entries,
    build: (context) => build(context, options),
  })
}
