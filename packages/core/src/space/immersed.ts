import type { Vector } from "@leray/kernels"

/** What the force on an obstacle is found from. */
export interface ImmersedMoment {
  readonly time: number
  readonly velocity: Vector
  readonly pressure: Vector
  /** F, as a load. */
  readonly held: Vector
  /** The force that holds a bulk velocity, if there is one. */
  readonly drive: Vector | undefined
}

/**
 * Obstacles that a space does not fit its cells to. Its forms and solvers ignore them, and a force F holds the velocity
 * in their place: F = −ν drag u at each of some unknowns. A space that has them provides `"immersed-boundary"`.
 */
export interface ImmersedBoundary {
  /** The entries of those unknowns, in a velocity whose mass is the identity. Those in the solid come first. */
  readonly entries: Int32Array
  /** In 1/length². It is infinite in the solid, where u = 0. */
  readonly drag: Float64Array
  /** An upper bound of the eigenvalues of the diffusion form, on the cells at the obstacles. */
  readonly stiffness: number
  /** Why the cells may be too coarse for an obstacle. */
  readonly warnings: readonly string[]
  /** The force of the fluid on an obstacle, divided by the density. */
  force(name: string, moment: ImmersedMoment): number[]
}
