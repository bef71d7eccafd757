// Pressure gradient projection with a weight α_K on both sides of it, and the force's mean over each step.

import { Input, type Rules, type SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Convection } from "@leray/operators"
import { Scheme, type Claims } from "@leray/pipeline"
import { Stabilizer, type CellScales } from "@leray/stabilizers"
import { Stage } from "@leray/stages"
import { coupledPicard, fractionalRules, predictorPicard, startOnEqualOrder } from "./codina-fractional.ts"
import { thetaRules, withoutPressure, type FractionalOptions, type ThetaSchemeOptions } from "./codina-fractional.ts"
import { stabilizedClaims, steadyStabilized } from "./stabilized.ts"
import { pressureClaims, projectionClaims } from "./usual-claims.ts"

const paper = "Codina and Blasco 2000, Comput. Methods Appl. Mech. Engrg. 182, 277–300"

/** α_K² of eq. 66, with α₀ = 1/3. The paper leaves the size and the speed open. */
const tau = ({ longest, speed, viscosity }: CellScales): number =>
  1 / ((12 * viscosity) / longest ** 2 + (2 * speed) / longest)

type Timing = "implicit" | "lagged"

const projection = (timing: Timing) => Stabilizer.pressureGradientProjection({ tau, timing, weighting: "root" })

/** Of the flows that are exact, only Poiseuille's has both ∇p and a weight that varies. It needs quadratics. */
function weightingClaims({ traits }: SpacePlugin): Claims {
  const exact = "α∇p is not continuous where α varies, so the stabilizer acts even on a linear pressure."
  return traits.order > 2 ? { lacks: { exact } } : {}
}

function thetaMethod<Space extends Rules>(space: SpacePlugin<Space>, { theta = 1 }: ThetaSchemeOptions) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.theta(theta, { force: "mean" })),
    Scheme.operator(Convection.skew({ treatment: "linearized" })),
  )
}

function stabilized<Space extends Rules>(space: SpacePlugin<Space>, timing: Timing, options: ThetaSchemeOptions) {
  return thetaMethod(space, options).pipe(
    Scheme.stabilizer(projection(timing)),
    startOnEqualOrder(),
    Scheme.claim({ ...stabilizedClaims(space), timeOrder: 1 }),
    Scheme.claim(weightingClaims),
  )
}

function split({ incremental = true, picard }: FractionalOptions) {
  return Scheme.step(
    predictorPicard(incremental, picard),
    Stage.solvePressureIncrement(),
    Stage.correctVelocity(),
    Stage.updatePressure(),
  )
}

const splitClaims = ({ incremental = true }: FractionalOptions) => Scheme.claim(incremental ? {} : withoutPressure)

/** The steady problem, by Picard's iteration. */
export function pgpSteady<Space extends Rules>(space: SpacePlugin<Space>) {
  return steadyStabilized(space, "skew", projection("implicit")).pipe(
    Scheme.claim(weightingClaims),
    Scheme.named("pgp-steady", `${paper}, eqs. 10–12`),
  )
}

/** Velocity, pressure and projection together. */
export function pgpMonolithicImplicit<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: ThetaSchemeOptions = {},
) {
  Input.checkOptions("Schemes.pgpMonolithicImplicit", thetaRules, options)
  return stabilized(space, "implicit", options).pipe(
    Scheme.step(coupledPicard(options)),
    Scheme.named("pgp-monolithic-implicit", `${paper}, eqs. 21–23 with β = 1`),
  )
}

/** Velocity and pressure together, with the projection of the last step's pressure. */
export function pgpMonolithicExplicit<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: ThetaSchemeOptions = {},
) {
  Input.checkOptions("Schemes.pgpMonolithicExplicit", thetaRules, options)
  return stabilized(space, "lagged", options).pipe(
    Scheme.step(coupledPicard(options)),
    Scheme.named("pgp-monolithic-explicit", `${paper}, eqs. 21–23 with β = 0`),
  )
}

/** A fractional step that finds the pressure and its projection together. */
export function pgpFractionalImplicit<Space extends Rules>(space: SpacePlugin<Space>, options: FractionalOptions = {}) {
  Input.checkOptions("Schemes.pgpFractionalImplicit", fractionalRules, options)
  return stabilized(space, "implicit", options).pipe(
    split(options),
    splitClaims(options),
    Scheme.named("pgp-fractional-implicit", `${paper}, eqs. 45–48 with β = 1`),
  )
}

/** A fractional step whose pressure takes one Poisson solve, with the coefficient δt + α_K². */
export function pgpFractionalExplicit<Space extends Rules>(space: SpacePlugin<Space>, options: FractionalOptions = {}) {
  Input.checkOptions("Schemes.pgpFractionalExplicit", fractionalRules, options)
  return stabilized(space, "lagged", options).pipe(
    split(options),
    splitClaims(options),
    Scheme.named("pgp-fractional-explicit", `${paper}, eqs. 45–48 with β = 0`),
  )
}

/** The same with α_K = 0, which needs an inf-sup stable pair. */
export function fractionalUnstabilized<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: FractionalOptions = {},
) {
  Input.checkOptions("Schemes.fractionalUnstabilized", fractionalRules, options)
  return thetaMethod(space, options).pipe(
    split(options),
    Scheme.claim(projectionClaims),
    Scheme.claim({ timeOrder: 1, noSlip: true }),
    Scheme.claim(options.incremental === false ? {} : { ...pressureClaims(space), atRest: true }),
    splitClaims(options),
    Scheme.named("fractional-unstabilized", `${paper}, eqs. 45–48 with α = 0`),
  )
}
