// Two-level local projection (Braack and Burman 2006). The paper gives its weights only up to constants.

import { Input } from "@leray/core"
import { termStabilizer, type TermStabilizer } from "./from-terms.ts"
import { subscaleRules, weightRule } from "./term.ts"
import type { CellScales, StabilizerTerm, StabilizerWeight, SubscaleModel } from "./term.ts"

const variants = ["gradient", "streamline", "nodal-filter", "low-regularity", "least-squares"] as const

/** The options of `Stabilizer.localProjection`. Here h is the shortest edge in a patch, and |w| its largest speed. */
export interface LocalProjectionOptions extends Pick<SubscaleModel, "subscales"> {
  /**
   * - `"gradient"` (the default): the fluctuations of ∇u and ∇p, eq. 3.2.
   * - `"streamline"`: those of w·∇u, ∇·u and ∇p, which adds no diffusion across the flow, eq. 5.1.
   * - `"nodal-filter"`: the gradients of u and p less their interpolants on the patches, eq. 5.3.
   * - `"low-regularity"`: the same with τ of order h², and the fluctuation of ∇·u at order 1, Lemma 4.11.
   * - `"least-squares"`: the fluctuations of the whole residual and of ∇·u, eq. 5.4.
   */
  readonly variant?: (typeof variants)[number] | undefined
  /** The time that weights ∇p, w·∇u and the residual. The default is 0.2 h²/(ν + |w| h), or 0.2 h²/(ν + U L). */
  readonly tau?: StabilizerWeight | undefined
  /** The viscosity of ∇u, in the variants that have it. The default is 0.2 |w| h. */
  readonly diffusivity?: StabilizerWeight | undefined
  /** The viscosity of ∇·u, in the variants that have it. The default is 0.2 |w| h, or U L for low regularity. */
  readonly gradDiv?: StabilizerWeight | undefined
}

const share = 0.2
const patchTime = ({ size, speed, viscosity }: CellScales): number => (share * size * size) / (viscosity + speed * size)
const patchViscosity = ({ size, speed }: CellScales): number => share * speed * size
const flowViscosity = ({ topSpeed, length }: CellScales): number => topSpeed * length
const flowTime = (cell: CellScales): number => (share * cell.size ** 2) / (cell.viscosity + flowViscosity(cell))

function termsOf({ variant = "gradient", subscales, ...weights }: LocalProjectionOptions): StabilizerTerm[] {
  const isRough = variant === "low-regularity"
  const { tau = isRough ? flowTime : patchTime, gradDiv = isRough ? flowViscosity : patchViscosity } = weights
  const fluctuation = isRough || variant === "nodal-filter" ? "nodal-filter" : "patch"
  const { diffusivity = patchViscosity } = weights
  const velocity: StabilizerTerm = { operator: "velocity-gradient", weight: diffusivity, fluctuation }
  const timed = { weight: tau, fluctuation, subscales } as const
  const pressure: StabilizerTerm = { operator: "pressure-gradient", ...timed }
  const divergence: StabilizerTerm = { operator: "divergence", weight: gradDiv, fluctuation: "patch" }
  if (variant === "streamline") return [{ operator: "streamline", ...timed }, divergence, pressure]
  if (variant === "least-squares") return [{ operator: "residual-least-squares", ...timed }, divergence]
  return isRough ? [velocity, pressure, divergence] : [velocity, pressure]
}

/** Stabilizes convection and pressure within patches of cells. It is an ordinary sparse matrix, with a wider stencil. */
export function localProjection(options: LocalProjectionOptions = {}): TermStabilizer {
  const id = "Stabilizer.localProjection"
  const weight = Input.optional(weightRule)
  const variant = Input.optional(Input.oneOf(...variants))
  const { subscales } = subscaleRules
  Input.checkOptions(id, { variant, subscales, tau: weight, diffusivity: weight, gradDiv: weight }, options)
  const about = {
    id,
    options,
    summary: "Damps the fluctuations of velocity and pressure within patches of cells.",
    source: "Braack and Burman 2006, SIAM J. Numer. Anal. 43, doi:10.1137/050631227",
  }
  return termStabilizer(about, termsOf(options))
}
