import { vectorOps, type Arena } from "@leray/kernels"
import { preconditioned, restarted, type KrylovMethod } from "./method.ts"

/** The stationary iteration x ← x + relaxation M⁻¹ (b − A x). */
export function makeRichardson(arena: Arena, size: number, relaxation: number): KrylovMethod {
  const vectors = vectorOps(arena)
  const residual = arena.vector(size)
  const smoothed = arena.vector(size)
  const product = arena.vector(size)

  return restarted(vectors, residual, (problem, _norm, goOn) => {
    do {
      const step = preconditioned(problem, residual, smoothed)
      problem.apply(step, product)
      vectors.add(problem.solution, relaxation, step)
      vectors.add(residual, -relaxation, product)
    } while (goOn(Math.sqrt(vectors.dot(residual, residual))))
  })
}
