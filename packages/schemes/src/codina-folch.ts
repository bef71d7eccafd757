// Orthogonal subscales under three couplings, with quadrature or with nodal assembly.

import { Input, type Rules, type SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Assembly, Convection } from "@leray/operators"
import { Scheme, type Claims } from "@leray/pipeline"
import { Stabilizer } from "@leray/stabilizers"
import { Stage } from "@leray/stages"
import { coupledPicard, predictorPicard, startOnEqualOrder } from "./codina-fractional.ts"
import { thetaRules, type ThetaSchemeOptions } from "./codina-fractional.ts"
import { stabilizedClaims } from "./stabilized.ts"

const paper = "Codina and Folch 2004, Int. J. Numer. Meth. Fluids 44, 483–503"

const claims = (space: SpacePlugin): Claims => ({ ...stabilizedClaims(space), timeOrder: 1 })

/** The θ-method with plain convection. w·∇u + ∇p is projected as one field, with τ outside, and there is no grad-div. */
function stabilized<Space extends Rules>(
  name: string,
  space: SpacePlugin<Space>,
  timing: "implicit" | "stored",
  options: ThetaSchemeOptions,
) {
  Input.checkOptions(`Schemes.${name}`, thetaRules, options)
  return Scheme.on(space).pipe(
    Scheme.time(Time.theta(options.theta ?? 1, { force: "mean" })),
    Scheme.operator(Convection.advective({ treatment: "linearized" })),
    Scheme.stabilizer(Stabilizer.orthogonalSubscales({ gradDiv: 0, weighting: "plain", timing })),
    startOnEqualOrder(),
  )
}

/** One loop for the convection, the pressure and the projection. It contracts slowly, so it may take many passes. */
function oneLoop({ picard = { tolerance: 1e-6, mostPasses: 2000 } }: ThetaSchemeOptions) {
  return Stage.repeat(picard, Stage.iterateVelocity(), Stage.iteratePressure(), Stage.storeProjections())
}

/** The velocity of the column's node, which interpolates w ⊗ u (eqs. 42–43). */
const interpolatedFlux = () => Convection.divergence({ treatment: "linearized" })

/** Velocity, pressure and projection together, with Picard's iteration. */
export function ossMonolithic<Space extends Rules>(space: SpacePlugin<Space>, options: ThetaSchemeOptions = {}) {
  return stabilized("ossMonolithic", space, "implicit", options).pipe(
    Scheme.step(coupledPicard(options)),
    Scheme.claim(claims),
    Scheme.named("oss-monolithic", `${paper}, eqs. 21–23`),
  )
}

/** Pressure correction. The projection is the last step's, and so is the velocity that stabilizes continuity. */
export function ossFractionalStep<Space extends Rules>(space: SpacePlugin<Space>, options: ThetaSchemeOptions = {}) {
  return stabilized("ossFractionalStep", space, "stored", options).pipe(
    Scheme.step(
      predictorPicard(true, options.picard),
      Stage.solvePressureIncrement({ coupling: "lagged" }),
      Stage.updatePressure(),
      Stage.storeProjections(),
      Stage.correctVelocity(),
    ),
    Scheme.claim(claims),
    Scheme.named("oss-fractional-step", `${paper}, eqs. 28–35`),
  )
}

/** The solves of the fractional step in a loop, without the correction. Its limit is the monolithic solution. */
export function ossPredictorCorrector<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: ThetaSchemeOptions = {},
) {
  return stabilized("ossPredictorCorrector", space, "stored", options).pipe(
    Scheme.step(oneLoop(options)),
    Scheme.claim(claims),
    Scheme.named("oss-predictor-corrector", `${paper}, eqs. 36–38`),
  )
}

/** The monolithic scheme with nodal assembly. */
export function ossMonolithicNodal<Space extends Rules>(space: SpacePlugin<Space>, options: ThetaSchemeOptions = {}) {
  return stabilized("ossMonolithicNodal", space, "implicit", options).pipe(
    Scheme.assembly(Assembly.nodal()),
    Scheme.operator(interpolatedFlux()),
    Scheme.step(coupledPicard(options)),
    Scheme.claim(claims),
    Scheme.named("oss-monolithic-nodal", `${paper}, eqs. 21–23 and §5`),
  )
}

/** The predictor–corrector scheme with nodal assembly, which is the one that the paper recommends. */
export function ossPredictorCorrectorNodal<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: ThetaSchemeOptions = {},
) {
  return stabilized("ossPredictorCorrectorNodal", space, "stored", options).pipe(
    Scheme.assembly(Assembly.nodal()),
    Scheme.operator(interpolatedFlux()),
    Scheme.step(oneLoop(options)),
    Scheme.claim(claims),
    Scheme.named("oss-predictor-corrector-nodal", `${paper}, eqs. 36–38 and §5`),
  )
}
