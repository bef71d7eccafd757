// The multipliers z of a saddle point that no equation feels, K (0, z) = 0: constants, and the checkerboards of
// unstable pairs. With the factors of K + εI, the step z ← z − (K + εI)⁻¹ K z keeps them and removes all else.

import { vectorOps, type Arena, type Vector } from "@leray/kernels"

/** Gives named numbers that last: zeros, or what an earlier run has left in them. */
export type Keep = (name: string, length: number) => Vector

/** An orthonormal basis of the null space. */
export interface NullModes {
  readonly modes: readonly Vector[]
  /** Makes multipliers, or their load, orthogonal to the modes. */
  remove(multipliers: Vector): void
  /**
   * Finds the modes, once. `step` improves z in place, and gives ‖K z‖ / ‖z‖ as it was before, for ‖K‖ near 1. `noise`
   * is the residual that its round-off may leave.
   */
  search(step: (z: Vector) => number, noise: number): void
}

/** A system with more modes than this is solved only if its load is consistent. */
const mostModes = 400
const mostSteps = 30
/** A vector whose residual stays above both this and the noise is no null mode, however slowly it decays. */
const largestResidual = 1e-12

/** An empty basis, for `count` multipliers. */
export function makeNullModes(
  arena: Arena,
  count: number,
  keep: Keep = (_, length) => arena.vector(length),
): NullModes {
  const vectors = vectorOps(arena)
  const modes: Vector[] = []
  const record = keep("null modes: searched, and their number", 2)
  const nextMode = (): Vector => keep(`null mode ${modes.length}`, count)
  let seed = 1

  function remove(multipliers: Vector): void {
    for (const mode of modes) vectors.add(multipliers, -vectors.dot(mode, multipliers), mode)
  }

  /** Gives the length that z had, without the known modes. */
  function normalize(z: Vector): number {
    remove(z)
    remove(z)
    const length = Math.sqrt(vectors.dot(z, z))
    vectors.scale(z, 1 / length, z)
    return length
  }

  function findAnother(step: (z: Vector) => number, noise: number): boolean {
    const z = nextMode()
    for (let i = 0; i < count; i++) {
      seed = (seed * 48_271) % 2_147_483_647
      z[i] = seed / 2 ** 30 - 1
    }
    normalize(z)
    for (let k = 0; k < mostSteps; k++) {
      const residual = step(z)
      const kept = normalize(z)
      // Of a random vector, a null mode is a share of about 1/√count. After two steps it is nearly all.
      if (!(kept > (k < 2 ? 0 : 0.5))) return false
      if (residual <= largestResidual || (k === mostSteps - 1 && residual <= noise)) return modes.push(z) > 0
    }
    return false
  }

  function search(step: (z: Vector) => number, noise: number): void {
    while (modes.length < Math.min(record[1], mostModes)) modes.push(nextMode())
    if (record[0] === 1) return
    while (modes.length < Math.min(count, mostModes) && findAnother(step, noise));
    record.set([1, modes.length])
  }

  return { modes, remove, search }
}
