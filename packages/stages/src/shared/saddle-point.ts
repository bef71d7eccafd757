// Solves A u + G p = b, D u + C p = 0, from a pair (u, p) that satisfies the first equation. Its correction is
//
//     (−D A⁻¹ G + C) δp = −(D u + C p),    δu = −A⁻¹ G δp.
//
// For A = αM + νK the Schur complement is close to (α K_p⁻¹ + ν M_p⁻¹)⁻¹ (Cahouet and Chabard 1988), so GMRES with
// that preconditioner needs about as many iterations on any grid. It needs only the scheme's own solvers.

import { lazy, SolverError, type StageContext, type Term, type Vector } from "@leray/core"
import { makeGmres } from "@leray/linalg"
import { addContinuity } from "./operators.ts"

/** The operator A of a saddle point. */
export interface VelocityBlock {
  /** field = A⁻¹ load, with zero boundary data. */
  solveHomogeneous(load: Vector, field: Vector): void
  /** The weight α of the mass in A. */
  mass(): number
  /** The weight ν of diffusion in A. */
  diffusivity(): number
}

/** Corrects a velocity and its pressure, in place, so that continuity holds. */
export type EnforceContinuity = (velocity: Vector, pressure: Vector) => void

// Two rounds bring the residual down by 1e-12. One round could not, if the inner solvers are iterative themselves.
const tolerance = 1e-6
const rounds = 2
const restart = 200
const mostIterations = 2000

/** Plans the solve. `continuity` holds the terms of C. */
export function makeSaddlePoint(
  base: StageContext,
  block: VelocityBlock,
  continuity: readonly Term[],
): EnforceContinuity {
  const context = { ...base, continuity }
  const { arena, space, state, vectors } = context
  const layout = space.pressure
  const laplacian = space.toolkit.diffusion(layout)
  const nullSpace = continuity.length === 0 ? laplacian.nullSpace : undefined
  const poisson = context.system("poisson", layout, [laplacian])
  const mass = context.system("mass", layout, [layout.mass])
  const gmres = lazy(() => makeGmres(arena, layout.size, { restart }))
  const [residual, part, right, correction] = ["residual", "part", "right side", "correction"].map((name) =>
    state.scratch(`saddle-point ${name}`, layout),
  )
  const push = state.scratch("saddle-point push", space.velocity)
  const response = state.scratch("saddle-point response", space.velocity)
  const constant = lazy(() => {
    const field = arena.vector(layout.size)
    layout.unknowns.unpackField(arena.vector(layout.unknowns.count).fill(1), field)
    return field
  })

  /** The preconditioner acts from the left, so the iteration works on fields and measures the pressure's error. */
  function precondition(load: Vector, field: Vector): void {
    nullSpace?.balance(load)
    poisson.solveHomogeneous([1], load, field)
    if (block.diffusivity() === 0) vectors.scale(field, block.mass(), field)
    else {
      mass.solveHomogeneous([1], load, part())
      vectors.blend(field, block.mass(), field, block.diffusivity(), part())
    }
    nullSpace?.filter(field)
    if (layout.floating) vectors.add(field, -layout.inner(field, constant()) / space.volume, constant())
  }

  function respond(pressure: Vector): void {
    space.gradient.set(pressure, -1, push())
    block.solveHomogeneous(push(), response())
  }

  function apply(pressure: Vector, out: Vector): void {
    respond(pressure)
    space.divergence.set(response(), 1, residual())
    addContinuity(context, pressure, 1, residual())
    precondition(residual(), out)
  }

  function round(velocity: Vector, pressure: Vector): void {
    space.divergence.set(velocity, -1, residual())
    addContinuity(context, pressure, -1, residual())
    precondition(residual(), right())
    const size = vectors.maxAbs(right())
    // Numbers that have overflowed pass through, for the run loop to report.
    if (size === 0 || !Number.isFinite(size)) return
    const solution = correction().fill(0)
    const result = gmres().solve({ apply, load: right(), solution, tolerance, mostIterations })
    if (!result.converged) {
      const message =
        `The coupled solve for velocity and pressure did not converge in ${result.iterations} iterations. ` +
        "Take a smaller step, or more cells if there are only a few."
      throw new SolverError({ message, residuals: [...result.residuals] })
    }
    respond(solution)
    vectors.add(velocity, 1, response())
    vectors.add(pressure, 1, solution)
  }

  return (velocity, pressure) => {
    for (let k = 0; k < rounds; k++) round(velocity, pressure)
  }
}
