import { vectorOps, type Arena, type Vector } from "@leray/kernels"
import { preconditioned, restarted, type KrylovMethod } from "./method.ts"

/** Vectors whose angle has a smaller cosine count as orthogonal: a breakdown. */
const smallestCosine = 1e-14
/** Below this cosine of t and s, the minimizing ω would all but vanish, and the next ρ with it. */
const smallestStabilizingCosine = 0.1

/** Fills a vector with the next numbers of a fixed sequence, spread over (−½, ½), and gives the next seed. */
function scramble(vector: Vector, seed: number): number {
  for (let i = 0; i < vector.length; i++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0
    vector[i] = seed / 2 ** 32
  }
  return seed
}

/**
 * BiCGStab, preconditioned from the right (van der Vorst 1992), with ω kept away from zero (Sleijpen and van der Vorst
 * 1995). After a breakdown it restarts with another shadow residual. An iteration applies the operator twice.
 */
export function makeBicgstab(arena: Arena, size: number): KrylovMethod {
  const vectors = vectorOps(arena)
  const residual = arena.vector(size)
  const shadow = arena.vector(size)
  const direction = arena.vector(size)
  const work = arena.vector(size)
  const v = arena.vector(size)
  const t = arena.vector(size)
  const directionTerms = [direction, residual, v]
  const directionWeights = [0, 1, 0]
  const normOf = (x: Vector): number => Math.sqrt(vectors.dot(x, x))
  let seed = 0
  let brokeDown = false

  const method = restarted(vectors, residual, (problem, norm, goOn) => {
    if (brokeDown) seed = scramble(shadow, seed)
    else shadow.set(residual)
    const shadowNorm = brokeDown ? normOf(shadow) : norm
    const target = problem.tolerance * Math.max(normOf(problem.load), problem.reference ?? 0)
    brokeDown = true
    direction.set(residual)
    let rho = vectors.dot(shadow, residual)
    for (;;) {
      const step = preconditioned(problem, direction, work)
      problem.apply(step, v)
      const alpha = rho / vectors.dot(shadow, v)
      if (!Number.isFinite(alpha)) return
      vectors.add(residual, -alpha, v)
      const halfNorm = normOf(residual)
      if (!(halfNorm * smallestCosine < norm)) return
      vectors.add(problem.solution, alpha, step)
      if (halfNorm <= target) return void goOn(halfNorm)

      const smoothed = preconditioned(problem, residual, work)
      problem.apply(smoothed, t)
      const tNorm = normOf(t)
      const cosine = vectors.dot(t, residual) / (tNorm * halfNorm)
      const omega = ((cosine < 0 ? -1 : 1) * Math.max(Math.abs(cosine), smallestStabilizingCosine) * halfNorm) / tNorm
      if (!Number.isFinite(omega)) return void goOn(halfNorm)
      vectors.add(problem.solution, omega, smoothed)
      vectors.add(residual, -omega, t)
      norm = normOf(residual)
      if (!goOn(norm)) return

      const nextRho = vectors.dot(shadow, residual)
      if (Math.abs(nextRho) <= smallestCosine * shadowNorm * norm) return
      // p = r + β (p − ω v)
      const beta = (nextRho / rho) * (alpha / omega)
      directionWeights[0] = beta
      directionWeights[2] = -beta * omega
      vectors.combine(direction, directionWeights, directionTerms)
      rho = nextRho
    }
  })

  return {
    solve(problem) {
      seed = 0
      brokeDown = false
      return method.solve(problem)
    },
  }
}
