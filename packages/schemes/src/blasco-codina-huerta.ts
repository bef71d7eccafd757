// Viscosity splitting, and the predictor–multicorrector that it is one pass of. All take plain advective convection.

import { Input, InputError, type Rules, type SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Convection } from "@leray/operators"
import { Scheme, type ClaimsFor } from "@leray/pipeline"
import { Stage, type LumpedSplittingOptions, type RepeatOptions } from "@leray/stages"

const paper = "Blasco, Codina and Huerta 1998, Int. J. Numer. Meth. Fluids 28, 1391–1419"

const number = Input.optional(Input.positive)

const common: ClaimsFor = ({ traits }) => ({
  spaceOrder: traits.order,
  pressureSpaceOrder: traits.order - 1,
  solenoidal: true,
  variableStep: true,
})

const laggedConvection = "Convection is carried by uⁿ, whatever θ is."

function splitOn<Space extends Rules>(space: SpacePlugin<Space>, theta = 1) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.theta(theta)),
    Scheme.operator(Convection.advective({ treatment: "lagged" })),
    Scheme.claim(common),
    Scheme.claim({ timeOrder: 1, lacks: { higherTimeOrder: laggedConvection } }),
  )
}

/** A predictor without pressure, then a Stokes correction. Its steady state depends on the step, unless it is Stokes flow. */
export function viscositySplit<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: { readonly theta?: number | undefined } = {},
) {
  Input.checkOptions("Schemes.viscositySplit", { theta: number }, options)
  const exact = "Convection acts on ũ, which lacks the pressure, so the steady state depends on the step."
  return splitOn(space, options.theta).pipe(
    Scheme.step(Stage.predictVelocity({ pressure: "none" }), Stage.correctWithViscosity()),
    Scheme.claim({ pressureTimeOrder: 1, stable: "stokes", energy: { kind: "kinetic", equations: "stokes" } }),
    // Of the flows that are exact, only Poiseuille's has both a pressure and convection by ũ. It needs quadratics.
    Scheme.claim(({ traits }) => (traits.order > 2 ? { lacks: { exact } } : {})),
    Scheme.named("viscosity-split", `${paper}, (4)–(8)`),
  )
}

/** The same with the last pressure in the predictor, so that its steady state is the coupled one. */
export function viscositySplitIncremental<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: { readonly theta?: number | undefined; readonly gamma?: number | undefined } = {},
) {
  Input.checkOptions("Schemes.viscositySplitIncremental", { theta: number, gamma: number }, options)
  return splitOn(space, options.theta).pipe(
    Scheme.step(Stage.predictVelocity(), Stage.correctWithViscosity({ gamma: options.gamma })),
    Scheme.claim({ pressureTimeOrder: 1, stable: "stokes" }),
    Scheme.named("viscosity-split-incremental", `${paper}, (13), (14) and (17)–(19)`),
  )
}

/** The solver that the paper computes with. It converges to the incremental scheme with a lumped mass. */
export function viscositySplitLumpedIteration<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: LumpedSplittingOptions = {},
) {
  const stable = "The iteration diverges beyond the explicit viscous limit of the step."
  return splitOn(space).pipe(
    Scheme.step(Stage.iterateViscositySplit(options)),
    Scheme.claim({ pressureTimeOrder: 1, lacks: { stable } }),
    Scheme.named("viscosity-split-lumped-iteration", `${paper}, (22)–(25)`),
  )
}

/** The options of the predictor–multicorrectors. */
export interface MulticorrectorOptions {
  /** The weight of the new acceleration, from ½ (the default) to 1. */
  readonly alpha?: number | undefined
  /** A fixed number of passes. With one or two, the scheme is of first order. */
  readonly passes?: number | undefined
  /** In place of `passes`, the relative change at which they end. The default is 1e-10. */
  readonly tolerance?: number | undefined
}

function multicorrectorOn<Space extends Rules>(
  space: SpacePlugin<Space>,
  owner: string,
  options: MulticorrectorOptions,
) {
  Input.checkOptions(owner, { alpha: number, passes: Input.optional(Input.count), tolerance: number }, options)
  const { alpha = 0.5, passes, tolerance } = options
  if (passes && tolerance) throw new InputError({ message: `${owner} has passes and tolerance. Give only one.` })
  const loop: RepeatOptions = passes ? { times: passes } : { tolerance: tolerance ?? 1e-10, mostPasses: 1000 }
  const isTrapezoidal = alpha === 0.5 && !passes
  const scheme = Scheme.on(space).pipe(
    Scheme.time(Time.theta(alpha)),
    // Each pass takes convection from the last iterate, so it limits the step as an explicit term does.
    Scheme.operator(Convection.advective({ treatment: passes ? "explicit" : "extrapolated" })),
    Scheme.claim(common),
    // The trapezoidal rule does not damp stiff modes. They ring in the pressure, which then has no steady order.
    Scheme.claim(isTrapezoidal ? { timeOrder: 2 } : { timeOrder: 1, pressureTimeOrder: 1 }),
  )
  return { scheme, loop }
}

/** The Brooks–Hughes algorithm. It factors only the algebraic Poisson operator. */
export function predictorMulticorrector<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: MulticorrectorOptions = {},
) {
  const { scheme, loop } = multicorrectorOn(space, "Schemes.predictorMulticorrector", options)
  return scheme.pipe(
    Scheme.step(Stage.predictFromAcceleration(), Stage.repeat(loop, Stage.correctResidual({ metric: "lumped" }))),
    Scheme.claim({ lacks: { stable: "Viscosity and convection are explicit in each pass." } }),
    Scheme.named("predictor-multicorrector", `${paper}, after Brooks and Hughes`),
  )
}

/** The same with viscosity in the corrector's matrix. One pass with α = 1 is incremental viscosity splitting. */
export function predictorMulticorrectorViscous<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: MulticorrectorOptions = {},
) {
  const { scheme, loop } = multicorrectorOn(space, "Schemes.predictorMulticorrectorViscous", options)
  return scheme.pipe(
    Scheme.step(Stage.predictFromAcceleration(), Stage.repeat(loop, Stage.correctResidual())),
    Scheme.claim({ stable: "stokes", lacks: { stable: "Convection is explicit in each pass." } }),
    Scheme.named("predictor-multicorrector-viscous", `${paper}, (29)–(37)`),
  )
}
