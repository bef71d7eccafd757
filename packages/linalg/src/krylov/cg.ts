import { vectorOps, type Arena } from "@leray/kernels"
import { preconditioned, restarted, type KrylovMethod } from "./method.ts"

/** Preconditioned conjugate gradients, for symmetric definite operators (Saad 2003, Algorithm 9.1). */
export function makeCg(arena: Arena, size: number): KrylovMethod {
  const vectors = vectorOps(arena)
  const residual = arena.vector(size)
  const direction = arena.vector(size)
  const work = arena.vector(size)

  return restarted(vectors, residual, (problem, _norm, goOn) => {
    direction.set(preconditioned(problem, residual, work))
    let rho = vectors.dot(residual, direction)
    for (;;) {
      problem.apply(direction, work)
      const alpha = rho / vectors.dot(direction, work)
      if (!Number.isFinite(alpha)) return
      vectors.add(problem.solution, alpha, direction)
      vectors.add(residual, -alpha, work)
      if (!goOn(Math.sqrt(vectors.dot(residual, residual)))) return

      const smoothed = preconditioned(problem, residual, work)
      const nextRho = vectors.dot(residual, smoothed)
      vectors.blend(direction, 1, smoothed, nextRho / rho, direction)
      rho = nextRho
    }
  })
}
