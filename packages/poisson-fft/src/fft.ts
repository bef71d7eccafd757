import { Plugin, SolverError, type LinearSolver, type SolverContext } from "@leray/core"
import { blockSolver } from "./block.ts"

function dot(coefficients: readonly number[], weights: readonly number[]): number {
  let total = 0
  for (let k = 0; k < coefficients.length; k++) total += coefficients[k] * weights[k]
  return total
}

function build({ arena, problem }: SolverContext): LinearSolver {
  const structure = problem.separable!()
  const blocks = structure.blocks
    .filter((block) => block.axes.every((axis) => axis.count > 0))
    .map((block) => blockSolver(arena, block))
  return {
    solve(load, field) {
      const alpha = dot(structure.identity, problem.weights)
      const beta = dot(structure.diffusion, problem.weights)
      if (alpha === 0 && beta === 0) {
        const message = `Poisson.fft() cannot solve ${problem.name}: all of its terms are zero. Give one a weight.`
        throw new SolverError({ message, residuals: [] })
      }
      for (const solve of blocks) solve(alpha, beta, load, field)
    },
  }
}

/**
 * Solves Poisson and Helmholtz equations on a grid, directly and to round-off, in O(N log N) for any cell counts and
 * one stretched axis. Each further one, of n cells, adds O(N n). It keeps no array of the grid's size, and a change of
 * time step costs it nothing.
 */
export function fft() {
  return Plugin.solver({
    id: "Poisson.fft",
    package: "@leray/poisson-fft",
    summary: "Fourier, cosine or sine transforms on all axes but one, and tridiagonal solves along that one.",
    equations: ["α u − β Δu = f"],
    source: "Schumann and Sweet (1988), J. Comput. Phys. 75, 123–137",
    requires: {
      separable:
        "Poisson.fft() needs the grid of a space such as Mac.grid(). Use Poisson.cg(), or on finite elements Poisson.cholesky().",
    },
    cannotSolve: (problem) =>
      problem.separable === undefined
        ? `Poisson.fft() cannot solve ${problem.name}, which is not of the form α u − β Δu with constant coefficients on a grid. ` +
          `Use ${problem.symmetric ? "Poisson.cg() or Solver.bicgstab()" : "Solver.bicgstab()"}.`
        : undefined,
    // Ranks keep the unknowns a second time, transposed, and pack one message.
    memory: ({ unknowns, ranks }) => (ranks > 1 ? 8 * unknowns * (1 + 1 / ranks) : 0),
    build,
  })
}
