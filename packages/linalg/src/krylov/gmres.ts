import { vectorOps, type Arena, type Vector } from "@leray/kernels"
import { restarted, type KrylovMethod } from "./method.ts"

/** The options of GMRES. */
export interface GmresOptions {
  /** The iterations between restarts, 30 by default. Each holds one vector, or two with a preconditioner. */
  readonly restart?: number | undefined
  /**
   * With this, the vectors of the first ten iterations are taken at once. It is asked for the bytes of all later ones,
   * and the method restarts early where it says no.
   */
  readonly mayTake?: ((bytes: number) => boolean) | undefined
  /** Whether the solves will have a preconditioner, so that `mayTake` must count its vectors. */
  readonly preconditioned?: boolean | undefined
}

/** No lack of memory makes the method restart sooner. */
const leastRestart = 10

/**
 * Restarted flexible GMRES (Saad 1993, Algorithm 2.2), with modified Gram–Schmidt and Givens rotations.
 * It takes each basis vector from the arena when it first needs it.
 */
export function makeGmres(arena: Arena, size: number, options: GmresOptions = {}): KrylovMethod {
  const { restart = 30, mayTake, preconditioned = false } = options
  if (!Number.isInteger(restart) || restart < 1) {
    throw new RangeError(`restart is ${restart}; it must be a whole number, 1 or more.`)
  }
  const vectors = vectorOps(arena)
  const newVectors = (length: number): Vector[] => Array.from({ length }, () => arena.vector(size))
  const certain = mayTake ? Math.min(restart, leastRestart) : 0
  const basis = newVectors(certain + 1)
  const smoothed = newVectors(preconditioned ? certain : 0)
  const hasRoomFor = (count: number): boolean =>
    !mayTake || count <= certain || mayTake(8 * size * (preconditioned ? 2 : 1) * (count - certain))
  /** The columns of the Hessenberg matrix, rotated to a triangle. */
  const triangle: Float64Array[] = []
  const cosines: number[] = []
  const sines: number[] = []
  /** ‖r‖ e₁, rotated in the same way. */
  const side: number[] = []

  /** Makes basis vector j + 1 orthogonal to the earlier ones, and gives the norm that is left. */
  function orthogonalize(j: number, column: Float64Array): number {
    const next = basis[j + 1]
    for (let i = 0; i <= j; i++) {
      column[i] = vectors.dot(next, basis[i])
      vectors.add(next, -column[i], basis[i])
    }
    return Math.sqrt(vectors.dot(next, next))
  }

  /** Rotates column j, with the entry `below` under its diagonal, into the triangle. False if it adds nothing. */
  function rotate(j: number, column: Float64Array, below: number): boolean {
    let largest = 0
    for (let i = 0; i < j; i++) {
      const upper = cosines[i] * column[i] + sines[i] * column[i + 1]
      column[i + 1] = cosines[i] * column[i + 1] - sines[i] * column[i]
      column[i] = upper
      largest = Math.max(largest, Math.abs(upper))
    }
    const length = Math.hypot(column[j], below)
    if (!(length > Number.EPSILON * largest && length < Infinity)) return false
    cosines[j] = column[j] / length
    sines[j] = below / length
    column[j] = length
    side[j + 1] = -sines[j] * side[j]
    side[j] *= cosines[j]
    return true
  }

  return restarted(vectors, basis[0], ({ apply, precondition, solution }, norm, goOn) => {
    const steps = precondition === undefined ? basis : smoothed
    let count = 0
    side[0] = norm
    while (count < restart && hasRoomFor(count + 1)) {
      vectors.scale(basis[count], 1 / norm, basis[count])
      precondition?.(basis[count], (smoothed[count] ??= arena.vector(size)))
      apply(steps[count], (basis[count + 1] ??= arena.vector(size)))
      const column = (triangle[count] ??= new Float64Array(count + 1))
      norm = orthogonalize(count, column)
      if (!rotate(count, column, norm)) break
      count++
      if (!goOn(Math.abs(side[count]))) break
    }
    for (let j = count - 1; j >= 0; j--) {
      const weight = side[j] / triangle[j][j]
      for (let i = 0; i < j; i++) side[i] -= weight * triangle[j][i]
      vectors.add(solution, weight, steps[j])
    }
  })
}
