import { Input, Plugin, sentences, type NeedsOf, type Rules, type SolverPlugin } from "@leray/core"
import { iterationLimits } from "@leray/poisson-krylov"
import { geometricSolver } from "./solver.ts"

/** The options of `Poisson.geometricMultigrid`. */
export interface GeometricMultigridOptions {
  /** The residual to reach, relative to the right side. The default is 1e-10. */
  readonly tolerance?: number | undefined
  /** The cycles after which a solve fails. The default is 500. */
  readonly mostIterations?: number | undefined
}

const id = "Poisson.geometricMultigrid"

const needs = {
  staggered: sentences(
    "Poisson.geometricMultigrid() needs the uniform grid of Mac.grid().",
    "Use Poisson.cg(), or on finite elements Poisson.multigrid().",
  ),
} as const

/** Multigrid for the pressure on a staggered grid of any cell counts, with constant or variable coefficients. */
export function geometricMultigrid(
  options: GeometricMultigridOptions = {},
): SolverPlugin<Rules<"variable-coefficients", NeedsOf<typeof needs>, never, never>> {
  Input.checkOptions(id, iterationLimits, options)
  const { tolerance = 1e-10, mostIterations = 500 } = options
  return Plugin.solver({
    id,
    options,
    package: "@leray/poisson-multigrid",
    summary: "Conjugate gradients, preconditioned by a V-cycle of cell-centred multigrid with red–black sweeps.",
    equations: ["α p − ∇·(β ∇p) = f", `‖b − A x‖ ≤ ${tolerance} ‖b‖`],
    provides: ["variable-coefficients"],
    requires: needs,
    cannotSolve: ({ name, staggered }) =>
      staggered
        ? undefined
        : `${id}() cannot solve ${name}, which is not α p − ∇·(β ∇p) at the cells of an even grid. Use Poisson.multigrid().`,
    memory: ({ unknowns }) => 50 * unknowns,
    build: (context) => geometricSolver(id, context, { tolerance, mostIterations }),
  })
}
