// Uzawa's method. From a pair (u, p) that satisfies A u + G p = f, the correction is
//
//     (C − D A⁻¹ G) δp = g − D u − C p,    δu = −A⁻¹ G δp.
//
// The preconditioner acts from the left, so the iteration works on fields and measures the pressure's error.

import type { CoupledContext, CoupledSolver, CoupledVectors, Vector } from "@leray/core"
import { makeGmres, makeRichardson } from "@leray/linalg"
import { notConverged } from "./failure.ts"

interface Settings {
  readonly tolerance: number
  readonly mostIterations: number
  readonly relaxation: number | undefined
}

/** One round cannot gain more than this, if the inner solvers are iterative themselves. */
const bestRound = 1e-6
const restart = 200

/** Sets Uzawa's method up for a coupled system. */
export function uzawaSolver({ arena, vectors, problem, state }: CoupledContext, settings: Settings): CoupledSolver {
  const { velocity, pressure } = problem
  const { mostIterations, relaxation } = settings
  const rounds = Math.ceil(Math.log(settings.tolerance) / Math.log(bestRound) - 1e-9)
  const tolerance = settings.tolerance ** (1 / rounds)
  const block = problem.velocityBlock()
  const precondition = problem.schurInverse()
  const mayTake = (bytes: number): boolean => state.mayTake("a longer basis", bytes)
  const method = relaxation
    ? makeRichardson(arena, pressure.size, relaxation)
    : makeGmres(arena, pressure.size, { restart, mayTake })
  const [residual, right, correction] = [0, 1, 2].map(() => arena.vector(pressure.size))
  const [push, response] = [0, 1].map(() => arena.vector(velocity.size))
  let iterations = 0

  function addContinuity(u: Vector, p: Vector, scale: number): void {
    problem.add(pressure, velocity, u, scale, residual)
    problem.add(pressure, pressure, p, scale, residual)
  }

  function apply(p: Vector, out: Vector): void {
    problem.add(velocity, pressure, p, -1, push.fill(0))
    block.solveHomogeneous(push, response)
    residual.fill(0)
    addContinuity(response, p, 1)
    precondition(residual, out)
  }

  function round(loads: CoupledVectors, fields: CoupledVectors): void {
    residual.set(loads.pressure)
    addContinuity(fields.velocity, fields.pressure, -1)
    precondition(residual, right)
    const size = vectors.maxAbs(right)
    // Numbers that have overflowed pass through, for the run loop to report.
    if (size === 0 || !Number.isFinite(size)) return
    const solution = correction.fill(0)
    const result = method.solve({ apply, load: right, solution, tolerance, mostIterations })
    iterations += result.iterations
    if (!result.converged) throw notConverged("Solver.uzawa", problem, result, mostIterations)
    if (result.iterations === 0) return
    // The method's last product was that of the solution, to find its true residual. The response is still there.
    vectors.add(fields.velocity, 1, response)
    vectors.add(fields.pressure, 1, solution)
  }

  return {
    get iterations() {
      return iterations
    },
    solve(loads, fields) {
      iterations = 0
      push.set(loads.velocity)
      problem.add(velocity, pressure, fields.pressure, -1, push)
      block.solve(push, fields.velocity)
      for (let k = 0; k < rounds; k++) round(loads, fields)
    },
  }
}
