// Velocity correction from a discrete pressure Poisson equation, and the schemes that the paper compares it with.

import { Input, type Rules, type SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Convection } from "@leray/operators"
import { Scheme } from "@leray/pipeline"
import { Stabilizer, type CellScales } from "@leray/stabilizers"
import { Stage, type Extrapolation, type IncrementOptions } from "@leray/stages"
import { startOnEqualOrder, withoutPressure } from "./codina-fractional.ts"
import { stabilizedClaims } from "./stabilized.ts"

const paper = "Badia and Codina 2008, Int. J. Numer. Meth. Fluids 56, 351–382"

/** The options of these schemes. Each takes those that it has a use for. */
export interface VelocityCorrectionOptions extends Pick<IncrementOptions, "operator"> {
  /** The order of the backward difference formula. */
  readonly order?: 1 | 2 | 3 | undefined
  /** The relative change of the velocity at which a loop ends. */
  readonly tolerance?: number | undefined
  /** A loop keeps its result after this many passes. The default is 10 in a split scheme; the others must converge. */
  readonly mostPasses?: number | undefined
}

type Options<Without extends keyof VelocityCorrectionOptions = never> = Omit<VelocityCorrectionOptions, Without>

function check(name: string, options: object, ...more: readonly ("order" | "operator")[]): void {
  const rules = { order: Input.oneOf(1, 2, 3), operator: Input.oneOf("laplacian", "algebraic") }
  const own = Object.fromEntries(more.map((key) => [key, Input.optional(rules[key])]))
  const loop = { tolerance: Input.optional(Input.positive), mostPasses: Input.optional(Input.count) }
  Input.checkOptions(name, { ...own, ...loop }, options)
}

const until = ({ tolerance = 1e-7, mostPasses }: Options) =>
  mostPasses ? ({ tolerance, mostPasses, unconverged: "accept" } as const) : { tolerance, mostPasses: 2000 }

/** Picard's iteration need not converge at large steps, and each of its passes is stable. The cap is that of §8.2. */
const picard = ({ tolerance = 1e-6, mostPasses = 10 }: Options) => until({ tolerance, mostPasses })

/** Eq. 27, with the constants 4 and 2. */
function tau({ size, degree, meanSpeed, viscosity }: CellScales): number {
  return 1 / (4 * viscosity * (degree / size) ** 2 + (2 * meanSpeed * degree) / size)
}

const stored = { tau, timing: "stored", weighting: "plain" } as const
const subscales = () => Stabilizer.orthogonalSubscales({ ...stored, gradDiv: 0 })

const laggedOrder = "The projection of the last step leaves an error of order τ δt."
const wallLayer = "Without a pressure in the predictor, the error at the walls follows each change of the step."
const thirdOrder = "The extrapolation of the velocity from two levels is only conditionally stable."

function base<Space extends Rules>(space: SpacePlugin<Space>, order: 1 | 2 | 3) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.bdf(order)),
    Scheme.operator(Convection.skew({ treatment: "linearized" })),
    Scheme.stabilizer(subscales()),
    startOnEqualOrder(),
  )
}

const momentum = () => Stage.solveMomentum({ carrier: "predictor" })

function pressureFirst(velocity: Extrapolation, pressure: Extrapolation, { operator }: Options) {
  return [
    Stage.predictExplicitly({ velocity, pressure }),
    Stage.solvePressureIncrement({ operator }),
    Stage.updatePressure(),
  ] as const
}

/** The step of eq. 16, with the stabilization of eq. 32. */
function split(velocity: Extrapolation, pressure: Extrapolation, options: Options<"order">) {
  check("A velocity correction scheme", options, "operator")
  const converged = Stage.repeat(picard(options), momentum())
  return Scheme.step(...pressureFirst(velocity, pressure, options), converged, Stage.storeProjections())
}

/** Backward Euler, with neither velocity nor pressure in the predictor. Only the pressure is stabilized. */
export function velocityCorrectionBdf1U0P0<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: Options<"order"> = {},
) {
  return base(space, 1).pipe(
    Scheme.stabilizer(Stabilizer.pressureGradientProjection(stored)),
    split("none", "none", options),
    Scheme.claim({ ...stabilizedClaims(space), timeOrder: 1, stable: "navier-stokes" }),
    Scheme.claim(withoutPressure),
    Scheme.named("velocity-correction-bdf1-u0-p0", `${paper}, eqs. 17 and 37`),
  )
}

/** The same with the last pressure in the predictor. */
export function velocityCorrectionBdf1U0P1<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: Options<"order"> = {},
) {
  return base(space, 1).pipe(
    Scheme.stabilizer(Stabilizer.pressureGradientProjection(stored)),
    split("none", "lagged", options),
    Scheme.claim({ ...stabilizedClaims(space), timeOrder: 1, stable: "navier-stokes" }),
    Scheme.named("velocity-correction-bdf1-u0-p1", `${paper}, eq. 46`),
  )
}

/** Backward Euler, with the last velocity in the predictor but no pressure. */
export function velocityCorrectionBdf1U1P0<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: Options<"order"> = {},
) {
  return base(space, 1).pipe(
    split("lagged", "none", options),
    Scheme.claim({ ...stabilizedClaims(space), timeOrder: 1, stable: "stokes" }),
    Scheme.claim(withoutPressure),
    Scheme.claim({ lacks: { variableStep: wallLayer } }),
    Scheme.named("velocity-correction-bdf1-u1-p0", `${paper}, eq. 49`),
  )
}

/** Backward Euler, with a splitting error of second order. */
export function velocityCorrectionBdf1U1P1<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: Options<"order"> = {},
) {
  return base(space, 1).pipe(
    split("lagged", "lagged", options),
    Scheme.claim({ ...stabilizedClaims(space), timeOrder: 1, stable: "stokes" }),
    Scheme.named("velocity-correction-bdf1-u1-p1", `${paper}, eq. 57`),
  )
}

/** BDF2, of second order but for the lag of its projection. */
export function velocityCorrectionBdf2U1P1<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: Options<"order"> = {},
) {
  return base(space, 2).pipe(
    split("lagged", "lagged", options),
    Scheme.claim({ ...stabilizedClaims(space), timeOrder: 1 }),
    Scheme.claim({ stable: "navier-stokes", lacks: { higherTimeOrder: laggedOrder } }),
    Scheme.named("velocity-correction-bdf2-u1-p1", `${paper}, eq. 18`),
  )
}

/** BDF3 with linear extrapolations, of third order but for the lag of its projection. Large steps blow up. */
export function velocityCorrectionBdf3U2P2<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: Options<"order"> = {},
) {
  return base(space, 3).pipe(
    Scheme.time(Time.bdf(3, { start: "plain" })),
    split("extrapolated", "extrapolated", options),
    Scheme.claim({ ...stabilizedClaims(space), timeOrder: 1 }),
    Scheme.claim({ lacks: { stable: thirdOrder, higherTimeOrder: laggedOrder } }),
    Scheme.named("velocity-correction-bdf3-u2-p2", `${paper}, §3.1`),
  )
}

/** Crank–Nicolson, whose predictor takes the velocity of the last half step. */
export function velocityCorrectionCnU1P1<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: Options<"order"> = {},
) {
  return base(space, 1).pipe(
    Scheme.time(Time.theta(0.5)),
    split("lagged", "lagged", options),
    Scheme.claim({ ...stabilizedClaims(space), timeOrder: 1 }),
    Scheme.claim({ stable: "navier-stokes", lacks: { higherTimeOrder: laggedOrder } }),
    Scheme.named("velocity-correction-cn-u1-p1", `${paper}, eq. 58`),
  )
}

function firstOfPass(options: Options) {
  check("A velocity correction loop", options, "operator", "order")
  const guess = options.order === 3 ? "extrapolated" : "lagged"
  return pressureFirst(guess, guess, options)
}

/** One loop for the splitting, the convection and the projection. Its limit is the coupled solution. */
export function velocityCorrectionPredictorCorrector<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: Options = {},
) {
  const { order = 2 } = options
  const pass = [...firstOfPass(options), momentum(), Stage.storeProjections()] as const
  return base(space, order).pipe(
    Scheme.step(Stage.repeat(until(options), ...pass)),
    Scheme.claim({ ...stabilizedClaims(space), timeOrder: order }),
    Scheme.named("velocity-correction-predictor-corrector", `${paper}, eqs. 20–22`),
  )
}

/** The same, with Picard's iteration converged within each pass. */
export function velocityCorrectionPredictorCorrectorNested<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: Options = {},
) {
  const { order = 2 } = options
  const pass = [...firstOfPass(options), Stage.repeat(until(options), momentum()), Stage.storeProjections()] as const
  return base(space, order).pipe(
    Scheme.step(Stage.repeat(until(options), ...pass)),
    Scheme.claim({ ...stabilizedClaims(space), timeOrder: order }),
    Scheme.named("velocity-correction-predictor-corrector-nested", `${paper}, eqs. 24–25`),
  )
}

/** Momentum with the discrete pressure Poisson equation. That is the coupled system, and is solved as such. */
export function dppeMonolithic<Space extends Rules>(space: SpacePlugin<Space>, options: Options<"operator"> = {}) {
  check("Schemes.dppeMonolithic", options, "order")
  const { order = 2, tolerance = 1e-6 } = options
  return base(space, order).pipe(
    Scheme.stabilizer(Stabilizer.orthogonalSubscales({ tau, weighting: "plain", gradDiv: 0 })),
    Scheme.step(Stage.repeat(until({ ...options, tolerance }), Stage.solveCoupled())),
    Scheme.claim({ ...stabilizedClaims(space), timeOrder: order }),
    Scheme.named("dppe-monolithic", `${paper}, eqs. 11 and 31`),
  )
}

/** Incremental pressure correction with backward Euler, the dual of `velocityCorrectionBdf1U1P1`. */
export function pressureCorrectionBdf1<Space extends Rules>(space: SpacePlugin<Space>, options: Options<"order"> = {}) {
  check("Schemes.pressureCorrectionBdf1", options, "operator")
  return base(space, 1).pipe(
    Scheme.step(
      Stage.repeat(picard(options), Stage.predictVelocity()),
      Stage.solvePressureIncrement({ operator: options.operator }),
      Stage.updatePressure(),
      Stage.storeProjections(),
      Stage.correctVelocity(),
    ),
    Scheme.claim({ ...stabilizedClaims(space), timeOrder: 1, stable: "navier-stokes" }),
    Scheme.named("pressure-correction-bdf1", `${paper}, §8.2`),
  )
}

/** The loop of pressure correction. It has the same limit as that of velocity correction. */
export function pressureCorrectionPredictorCorrector<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: Options<"operator"> = {},
) {
  check("Schemes.pressureCorrectionPredictorCorrector", options, "order")
  const { order = 1 } = options
  return base(space, order).pipe(
    Scheme.step(
      Stage.repeat(until(options), Stage.iterateVelocity(), Stage.iteratePressure(), Stage.storeProjections()),
    ),
    Scheme.claim({ ...stabilizedClaims(space), timeOrder: order }),
    Scheme.named("pressure-correction-predictor-corrector", `${paper}, §8.2`),
  )
}
