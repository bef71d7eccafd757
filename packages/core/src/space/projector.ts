// A space's own way to make a velocity solenoidal, in place of a Poisson solve and a gradient.

import type { Vector } from "@leray/kernels"
import type { TermContext } from "../plugin/context.ts"

/** An L² projection onto solenoidal velocities. */
export interface Projector {
  /**
   * Finds u and φ with M u + G φ = M ũ and D u = 0. `tentative` brings ũ and the boundary data, and is kept.
   * `velocity` and `potential` are set whole. The three are different vectors. On a space with a `multiplier`, φ, G
   * and D are the multiplier's.
   */
  project(tentative: Vector, velocity: Vector, potential: Vector): void
  /** Whether φ is never formed, and `potential` is left alone. Only a space with a `multiplier` may say so. */
  readonly withoutPotential?: boolean | undefined
  /** Whether u keeps only the normal part of the boundary data. It must then not be constrained again. */
  readonly slips?: boolean | undefined
}

/**
 * The projectors of a space, by name. The first is the default, and keeps all of the boundary data. Each is set up
 * when a stage asks for it, and may use the scheme's solvers. The space provides `"projector:NAME"` for each.
 */
export type Projectors = Readonly<Record<string, (context: TermContext) => Projector>>
