import { lazy, Plugin, SolverError, type LinearSolver, type SolverContext, type TensorBlock } from "@leray/core"
import { dropMeans } from "@leray/linalg"
import { makeCholesky } from "./cholesky.ts"
import { makeDiagonalization, type TensorSolver, type TensorWeights } from "./diagonalization.ts"
import { makeSweeps, type Sweeps } from "./sweeps.ts"

/** Whether the sum is m (M + αR) ⊗ (M + αR), up to the round-off of its weights. */
function factors({ mass, diffusion, cross }: TensorWeights): boolean {
  return mass > 0 && Math.abs(mass * cross - diffusion * diffusion) <= 1e-13 * diffusion * diffusion
}

/** Banded solves along x and then along y (Kadri Harouna and Perrier 2015, equations 3.12 to 3.14). */
function makeAlternating(sweeps: Sweeps, { axes }: TensorBlock): TensorSolver {
  const [x, y] = axes.map(({ mass, stiffness }) => makeCholesky(sweeps, [mass, stiffness]))
  const solves = [x.solve, y.solve]
  return {
    factor({ mass, diffusion }) {
      x.factor([mass, diffusion])
      y.factor([1, diffusion / mass])
    },
    solve: (array) => sweeps.apply(solves, array),
  }
}

function build({ arena, vectors, problem }: SolverContext): LinearSolver {
  const structure = problem.tensor!()
  const { blocks } = structure
  const { unknowns } = problem.layout
  const sweeps = makeSweeps(arena, structure)
  const alternating = lazy(() => blocks.map((block) => makeAlternating(sweeps, block)))
  const diagonal = lazy(() => blocks.map(({ axes }) => makeDiagonalization(sweeps, vectors, axes)))
  const packed = lazy(() => arena.vector(unknowns.count))
  let solvers: readonly TensorSolver[] = []
  let factoredAt = NaN

  function factor(): void {
    const [mass, diffusion, cross] = [structure.mass, structure.diffusion, structure.cross].map((shares) =>
      shares.reduce((sum, share, k) => sum + share * problem.weights[k], 0),
    )
    if (mass === 0 && diffusion === 0) {
      const message = `Solver.tensor() cannot solve ${problem.name}: it has neither mass nor diffusion. Give one a weight.`
      throw new SolverError({ message, residuals: [] })
    }
    const weights = { mass, diffusion, cross }
    solvers = factors(weights) ? alternating() : diagonal()
    for (const solver of solvers) solver.factor(weights)
    factoredAt = problem.revision
  }

  return {
    solve(load, field) {
      if (factoredAt !== problem.revision) factor()
      if (problem.singular) {
        unknowns.packLoad(load, packed())
        dropMeans(vectors, packed(), blocks.length)
        unknowns.unpackField(packed(), field)
      } else if (load !== field) vectors.scale(field, 1, load)
      for (let k = 0; k < blocks.length; k++) solvers[k].solve(field.byteOffset + 8 * blocks[k].offset)
    },
  }
}

/**
 * Solves sums of mass and diffusion on a tensor-product space, directly. A sum that factors, as the mass does and the
 * step of `Viscosity.factored()`, takes banded sweeps in O(N); any other takes fast diagonalization.
 */
export function tensor() {
  return Plugin.solver({
    id: "Solver.tensor",
    package: "@leray/space-wavelet",
    summary: "Banded sweeps along each axis if the matrix factors, and fast diagonalization if not.",
    equations: ["α M⊗M + β (R⊗M + M⊗R) + γ R⊗R"],
    requires: {
      "tensor-products":
        "Solver.tensor() needs a space of tensor products, such as Wavelet.divergenceFree(). On this space leave the default solver, or use Poisson.cg().",
    },
    cannotSolve: (problem) =>
      problem.tensor === undefined
        ? `Solver.tensor() cannot solve ${problem.name}, which is not a sum of mass and diffusion with constant coefficients. Use Solver.bicgstab().`
        : undefined,
    build,
  })
}
