// Fractional steps with a continuous pressure: which of them control it, and how to stabilize those that do not.

import { Input, type Rules, type SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Convection } from "@leray/operators"
import { Scheme } from "@leray/pipeline"
import { Stabilizer, type CellScales, type GlobalProjection } from "@leray/stabilizers"
import { Stage } from "@leray/stages"
import { coupledPicard, fractionalRules, predictorPicard, startOnEqualOrder } from "./codina-fractional.ts"
import { thetaRules, withoutPressure, type FractionalOptions, type ThetaSchemeOptions } from "./codina-fractional.ts"
import { stabilizedClaims } from "./stabilized.ts"
import { pressureClaims, projectionClaims } from "./usual-claims.ts"

const paper = "Codina 2001, J. Comput. Phys. 170, 112–140"

/** The options that the paper's pressure gradient projections add. */
export interface ProjectionLag {
  /** Whether the projection is that of the last step, which is β = 0 in the paper. */
  readonly lagged?: boolean | undefined
}

const lagRules = { lagged: Input.optional(Input.flag) }

/** The cell's critical step, eq. 59, with its mean velocity. */
function tau({ size, degree, meanSpeed, viscosity }: CellScales): number {
  const h = size / degree
  return 1 / ((4 * viscosity) / (h * h) + (2 * meanSpeed) / h)
}

const plain = (timing: GlobalProjection["timing"]) => ({ tau, timing, weighting: "plain" }) as const
const projection = (lagged: boolean) => Stabilizer.pressureGradientProjection(plain(lagged ? "lagged" : "implicit"))

function thetaMethod<Space extends Rules>(space: SpacePlugin<Space>, theta: number) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.theta(theta)),
    Scheme.operator(Convection.skew({ treatment: "linearized" })),
  )
}

function split(incremental: boolean, { picard }: ThetaSchemeOptions, operator?: "algebraic") {
  return Scheme.step(
    predictorPicard(incremental, picard),
    Stage.solvePressureIncrement({ operator }),
    Stage.correctVelocity(),
    Stage.updatePressure(),
  )
}

/** Backward Euler without pressure in the predictor. The step itself stabilizes equal order, unless it is small. */
export function codinaProjection1<Space extends Rules>(space: SpacePlugin<Space>, options: ThetaSchemeOptions = {}) {
  Input.checkOptions("Schemes.codinaProjection1", thetaRules, options)
  const { theta = 1, picard = { tolerance: 1e-6 } } = options
  return thetaMethod(space, theta).pipe(
    Scheme.step(
      Stage.repeat(picard, Stage.predictVelocity({ pressure: "none" })),
      Stage.solvePressureIncrement(),
      Stage.correctVelocity(),
      Stage.updatePressure(),
    ),
    Scheme.claim(projectionClaims),
    Scheme.claim(withoutPressure),
    Scheme.claim({ timeOrder: 1, noSlip: true, stable: "stokes", energy: { kind: "kinetic", equations: "stokes" } }),
    Scheme.named("codina-projection-1", `${paper}, eqs. 23–25`),
  )
}

/** Crank–Nicolson with an incremental pressure. It bounds only δt ‖∇p‖, so it needs an inf-sup stable pair. */
export function codinaProjection2<Space extends Rules>(space: SpacePlugin<Space>, options: ThetaSchemeOptions = {}) {
  Input.checkOptions("Schemes.codinaProjection2", thetaRules, options)
  const { theta = 0.5 } = options
  return thetaMethod(space, theta).pipe(
    split(true, options),
    Scheme.claim(projectionClaims),
    Scheme.claim(pressureClaims),
    Scheme.claim({ timeOrder: theta === 0.5 ? 2 : 1, atRest: true, noSlip: true }),
    Scheme.named("codina-projection-2", `${paper}, eqs. 28–30`),
  )
}

/** The incomplete factorization of the coupled system. Its Poisson operator −D M⁻¹ G leaves no divergence. */
export function codinaAlgebraicProjection<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: FractionalOptions = {},
) {
  Input.checkOptions("Schemes.codinaAlgebraicProjection", fractionalRules, options)
  const { theta = 1, incremental = true } = options
  return thetaMethod(space, theta).pipe(
    split(incremental, options, "algebraic"),
    Scheme.claim({ timeOrder: 1, spaceOrder: space.traits.order, solenoidal: true, noSlip: true }),
    Scheme.claim(incremental ? { ...pressureClaims(space), atRest: true } : withoutPressure),
    Scheme.named("codina-algebraic-projection", `${paper}, eqs. 11–13`),
  )
}

/** The first-order scheme with a pressure gradient projection, which is lagged by default. */
export function codinaPgp1<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: ThetaSchemeOptions & ProjectionLag = {},
) {
  Input.checkOptions("Schemes.codinaPgp1", { ...thetaRules, ...lagRules }, options)
  const { theta = 1, lagged = true } = options
  return thetaMethod(space, theta).pipe(
    Scheme.stabilizer(projection(lagged)),
    startOnEqualOrder(),
    split(false, options),
    Scheme.claim({ ...stabilizedClaims(space), pressureSpaceOrder: undefined, timeOrder: 1 }),
    Scheme.claim(withoutPressure),
    Scheme.named("codina-pgp-1", `${paper}, eqs. 42–44`),
  )
}

/** The second-order scheme with a pressure gradient projection. Lagging that saves an iteration, and costs an order. */
export function codinaPgp2<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: ThetaSchemeOptions & ProjectionLag = {},
) {
  Input.checkOptions("Schemes.codinaPgp2", { ...thetaRules, ...lagRules }, options)
  const { theta = 0.5, lagged = false } = options
  return thetaMethod(space, theta).pipe(
    Scheme.stabilizer(projection(lagged)),
    startOnEqualOrder(),
    split(true, options),
    Scheme.claim({ ...stabilizedClaims(space), timeOrder: theta === 0.5 && !lagged ? 2 : 1 }),
    Scheme.named("codina-pgp-2", `${paper}, eqs. 50–52`),
  )
}

/** The unsplit parent of those two. */
export function codinaPgpMonolithic<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: ThetaSchemeOptions & ProjectionLag = {},
) {
  Input.checkOptions("Schemes.codinaPgpMonolithic", { ...thetaRules, ...lagRules }, options)
  const { theta = 1, lagged = false } = options
  return thetaMethod(space, theta).pipe(
    Scheme.stabilizer(projection(lagged)),
    startOnEqualOrder(),
    Scheme.step(coupledPicard(options)),
    Scheme.claim({ ...stabilizedClaims(space), timeOrder: 1 }),
    Scheme.named("codina-pgp-monolithic", `${paper}, §4.1`),
  )
}

/** Stabilizes convection too. It projects a·∇a + ∇p as one field, before the correction, for the next step to use. */
export function codinaOssSplit<Space extends Rules>(space: SpacePlugin<Space>, options: FractionalOptions = {}) {
  Input.checkOptions("Schemes.codinaOssSplit", fractionalRules, options)
  const { theta = 0.5, incremental = true } = options
  return thetaMethod(space, theta).pipe(
    Scheme.stabilizer(Stabilizer.orthogonalSubscales({ ...plain("stored"), gradDiv: 0 })),
    startOnEqualOrder(),
    Scheme.step(
      predictorPicard(incremental, options.picard),
      Stage.solvePressureIncrement(),
      Stage.updatePressure(),
      Stage.storeProjections(),
      Stage.correctVelocity(),
    ),
    Scheme.claim({ ...stabilizedClaims(space), timeOrder: 1 }),
    Scheme.claim(incremental ? {} : withoutPressure),
    Scheme.named("codina-oss-split", `${paper}, §5`),
  )
}
