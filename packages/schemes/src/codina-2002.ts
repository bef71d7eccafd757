// Orthogonal subscales for transient flow, on elements of equal order. The projections are not weighted.

import { Input, type Rules, type SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Convection } from "@leray/operators"
import { Scheme } from "@leray/pipeline"
import { Stabilizer, type CellScales, type OrthogonalSubscaleOptions, type TermStabilizer } from "@leray/stabilizers"
import { Stage } from "@leray/stages"
import { thetaRules, type ThetaSchemeOptions } from "./codina-fractional.ts"
import { stabilizedClaims, steadyStabilized } from "./stabilized.ts"

const paper = "Codina 2002, Comput. Methods Appl. Mech. Engrg. 191, 4295–4321"

/** The options of transient orthogonal subscales. Box 1 has `timing: "iterated"` and `advection: "with-subscale"`. */
export type SubscaleSchemeOptions = ThetaSchemeOptions & Pick<OrthogonalSubscaleOptions, "timing" | "advection">

const subscaleRules: Input.Fields = {
  ...thetaRules,
  timing: Input.optional(Input.oneOf("implicit", "iterated", "lagged")),
  advection: Input.optional(Input.oneOf("resolved", "with-subscale")),
}

/** τ₁ of eq. 34. The paper gives no constants, so these are those of Codina 2008. */
function tau({ size, degree, speed, viscosity }: CellScales): number {
  const h = size / degree
  return 1 / Math.hypot((4 * viscosity) / (h * h), (2 * speed) / h)
}

/** On Q2 the residual's adjoint needs 4 degree² for the first constant, or it outweighs the viscous term. */
const residualTau = (cell: CellScales): number => tau({ ...cell, viscosity: cell.viscosity * cell.degree ** 2 })

/** τ₂ of eq. 33, in which |a|/h is a misprint for |a| h. */
const gradDiv = (cell: CellScales): number => (cell.size / cell.degree) ** 2 / (4 * tau(cell))

const orthogonal = (options: OrthogonalSubscaleOptions) =>
  Stabilizer.orthogonalSubscales({ ...options, tau, gradDiv, weighting: "plain" })

/** The θ-method, with both equations at tⁿ + θ δt (eqs. 72–75). */
function transient<Space extends Rules>(
  space: SpacePlugin<Space>,
  stabilizer: TermStabilizer,
  { theta = 0.5, picard = { tolerance: 1e-6 } }: ThetaSchemeOptions,
) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.theta(theta)),
    Scheme.operator(Convection.advective({ treatment: "linearized" })),
    Scheme.stabilizer(stabilizer),
    Scheme.step(Stage.repeat(picard, Stage.solveCoupled({ continuity: "weighted" }))),
    Scheme.claim({ ...stabilizedClaims(space), timeOrder: theta === 0.5 ? 2 : 1 }),
  )
}

/** Subscales that are tracked in time. The default is θ = ½. */
export function ossDynamic<Space extends Rules>(space: SpacePlugin<Space>, options: SubscaleSchemeOptions = {}) {
  Input.checkOptions("Schemes.ossDynamic", subscaleRules, options)
  const { theta, picard, ...rest } = options
  const stabilizer = orthogonal({ ...rest, subscales: "dynamic" })
  return transient(space, stabilizer, { theta, picard }).pipe(Scheme.named("oss-dynamic", `${paper}, Box 1`))
}

/** Subscales without a time derivative, which leave the terms of steady flow. The default is θ = ½. */
export function ossQuasiStatic<Space extends Rules>(space: SpacePlugin<Space>, options: SubscaleSchemeOptions = {}) {
  Input.checkOptions("Schemes.ossQuasiStatic", subscaleRules, options)
  const { theta, picard, ...rest } = options
  return transient(space, orthogonal(rest), { theta, picard }).pipe(Scheme.named("oss-quasi-static", `${paper}, §3.3`))
}

/** Subscales that decay by Euler's forward method, so the step must stay below 2τ₁. The default is θ = 1. */
export function ossExplicitSubscale<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: SubscaleSchemeOptions = {},
) {
  Input.checkOptions("Schemes.ossExplicitSubscale", subscaleRules, options)
  const { theta = 1, picard, ...rest } = options
  return transient(space, orthogonal({ ...rest, subscales: "explicit" }), { theta, picard }).pipe(
    Scheme.claim({ timeOrder: 1 }),
    Scheme.named("oss-explicit-subscale", `${paper}, eq. 71`),
  )
}

/** Algebraic subgrid scales, which the paper compares with. The default is θ = 1. */
export function asgsTransient<Space extends Rules>(space: SpacePlugin<Space>, options: ThetaSchemeOptions = {}) {
  Input.checkOptions("Schemes.asgsTransient", thetaRules, options)
  const { theta = 1, picard } = options
  return transient(space, Stabilizer.asgs({ tau: residualTau, gradDiv }), { theta, picard }).pipe(
    Scheme.named("asgs-transient", `${paper}, eq. 76`),
  )
}

/** Steady flow, with w·∇u + ∇p projected as one field. */
export function ossSteady1<Space extends Rules>(space: SpacePlugin<Space>) {
  return steadyStabilized(space, "advective", orthogonal({})).pipe(Scheme.named("oss-steady-1", `${paper}, eq. 48`))
}

/** Steady flow, with w·∇u and ∇p projected apart. */
export function ossSteady2<Space extends Rules>(space: SpacePlugin<Space>) {
  const stabilizer = orthogonal({ termByTerm: true })
  return steadyStabilized(space, "advective", stabilizer).pipe(Scheme.named("oss-steady-2", `${paper}, eq. 49`))
}
