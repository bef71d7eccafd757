// Pressure gradient projection with τ outside the projection, and the ways to nest its loop with that of convection.

import { Input, type Rules, type SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Convection } from "@leray/operators"
import { Scheme } from "@leray/pipeline"
import { Stabilizer } from "@leray/stabilizers"
import type { CellScales, GlobalProjection, StabilizerWeight, TermStabilizer } from "@leray/stabilizers"
import { Stage } from "@leray/stages"
import { startOnEqualOrder } from "./codina-fractional.ts"
import { stabilizedClaims } from "./stabilized.ts"

const paper = "Codina, Blasco, Buscaglia and Huerta 2001, Int. J. Numer. Meth. Fluids 37, 419–444"

/** The options of the schemes of Codina, Blasco, Buscaglia and Huerta. */
export interface SpgpOptions {
  /** The weight θ of the new level, from ½ to 1, which is the default. */
  readonly theta?: number | undefined
  /** Picard's iteration (`"linearized"`, the default), Newton's, or uⁿ as the carrier (`"lagged"`, γ = 0). */
  readonly convection?: "linearized" | "newton" | "lagged" | undefined
  /** The relative change of the velocity and the pressure at which each loop stops. The default is 1e-5. */
  readonly tolerance?: number | undefined
  /** Whether `"both"` fields must settle (the default), or the `"velocity"` alone, as where the pressure is zero. */
  readonly watch?: "velocity" | "both" | undefined
  /** The weight τ. The default is eq. 9, with the long side of a cell as h. */
  readonly tau?: StabilizerWeight | undefined
  /** The mass of the projection. The default is `"consistent"`, except in the condensed scheme. */
  readonly mass?: GlobalProjection["mass"]
  /** The ω of X ← ωX_new + (1 − ω)X_old in an inner loop on the projection. The default is 1. */
  readonly relaxation?: number | undefined
}

const common = {
  theta: Input.optional(Input.between(0.5, 1)),
  convection: Input.optional(Input.oneOf("linearized", "newton", "lagged")),
  tolerance: Input.optional(Input.positive),
  watch: Input.optional(Input.oneOf("velocity", "both")),
  tau: Input.optional(Input.rule("a number or a function", (it) => typeof it === "number" || typeof it === "function")),
}
const projected = { ...common, mass: Input.optional(Input.oneOf("consistent", "lumped")) }
const relaxed = { ...projected, relaxation: Input.optional(Input.finite) }

type Unrelaxed = Omit<SpgpOptions, "relaxation">

/**
 * Eq. 9. With the distance between nodes as h, (c₁, c₂) is (4, 2) for both degrees. The paper's diameter is read as
 * the long side: the longer leg of a right triangle, the edge of a square, and nearly the length of a thin cell.
 */
function paperTime({ size, longest, degree, speed, viscosity }: CellScales): number {
  const h = Math.max(size, Math.sqrt(longest * longest - size * size)) / degree
  return 1 / ((4 * viscosity) / (h * h) + (2 * speed) / h)
}

const projection = (timing: GlobalProjection["timing"], { tau = paperTime, mass }: SpgpOptions) =>
  Stabilizer.pressureGradientProjection({ tau, timing, mass, weighting: "plain" })

/** A loop on the projection leaves about τ/(τ + δt) of its error in each pass, so small steps take many. */
const converged = ({ tolerance = 1e-5, watch = "both" }: SpgpOptions) => ({ tolerance, watch, mostPasses: 5000 })

const oneLoop = (options: SpgpOptions) => Scheme.step(Stage.repeat(converged(options), Stage.solveCoupled()))

function innerLoop(options: SpgpOptions) {
  const inner = Stage.repeat({ ...converged(options), relaxation: options.relaxation }, Stage.solveCoupled())
  return Scheme.step(Stage.repeat(converged(options), Stage.linearize(), inner))
}

function monolithic<Space extends Rules>(space: SpacePlugin<Space>, stabilizer: TermStabilizer, options: SpgpOptions) {
  const { theta = 1, convection = "linearized" } = options
  return Scheme.on(space).pipe(
    Scheme.time(Time.theta(theta, { force: "mean" })),
    Scheme.operator(Convection.advective({ treatment: convection as "linearized" })),
    Scheme.stabilizer(stabilizer),
    startOnEqualOrder(),
    Scheme.claim({ ...stabilizedClaims(space), timeOrder: 1 }),
  )
}

/** One loop for convection and the projection. Every pass factors. */
export function spgpCoupledLoop<Space extends Rules>(space: SpacePlugin<Space>, options: Unrelaxed = {}) {
  Input.checkOptions("Schemes.spgpCoupledLoop", projected, options)
  return monolithic(space, projection("iterated", options), options).pipe(
    oneLoop(options),
    Scheme.named("spgp-coupled-loop", `${paper}, Box 1`),
  )
}

/** Solves the nonlinear problem anew for each projection. It takes the most factorizations. */
export function spgpNestedPgpOuter<Space extends Rules>(space: SpacePlugin<Space>, options: Unrelaxed = {}) {
  Input.checkOptions("Schemes.spgpNestedPgpOuter", projected, options)
  const loop = converged(options)
  return monolithic(space, projection("stored", options), options).pipe(
    Scheme.step(Stage.repeat(loop, Stage.repeat(loop, Stage.solveCoupled()), Stage.storeProjections())),
    Scheme.named("spgp-nested-pgp-outer", `${paper}, Box 2`),
  )
}

/** Converges the projection on each factorization, as the paper recommends. */
export function spgpNestedPgpInner<Space extends Rules>(space: SpacePlugin<Space>, options: SpgpOptions = {}) {
  Input.checkOptions("Schemes.spgpNestedPgpInner", relaxed, options)
  return monolithic(space, projection("iterated", options), options).pipe(
    innerLoop(options),
    Scheme.named("spgp-nested-pgp-inner", `${paper}, Box 3`),
  )
}

/** Takes the projection of the last step, and starts it at zero. */
export function spgpExplicit<Space extends Rules>(space: SpacePlugin<Space>, options: Unrelaxed = {}) {
  Input.checkOptions("Schemes.spgpExplicit", projected, options)
  const wave = "The projection starts at zero, so a pressure wave has to decay first."
  return monolithic(space, projection("lagged", options), options).pipe(
    Scheme.initial(Stage.projectInitialVelocity()),
    oneLoop(options),
    Scheme.claim({ lacks: { atRest: wave } }),
    Scheme.named("spgp-explicit", `${paper}, Box 4`),
  )
}

/** Eliminates the projection, which leaves the pressure block S_τ + D_τ M⁻¹ G and the loop of convection. */
export function spgpCondensed<Space extends Rules>(space: SpacePlugin<Space>, options: Unrelaxed = {}) {
  Input.checkOptions("Schemes.spgpCondensed", projected, options)
  return monolithic(space, projection("implicit", { ...options, mass: options.mass ?? "lumped" }), options).pipe(
    oneLoop(options),
    Scheme.named("spgp-condensed", `${paper}, §3.2`),
  )
}

/** Box 3, with SUPG in the momentum equation. */
export function spgpSupg<Space extends Rules>(space: SpacePlugin<Space>, options: SpgpOptions = {}) {
  Input.checkOptions("Schemes.spgpSupg", relaxed, options)
  const { tau = paperTime, mass } = options
  const fluctuation = { timing: "iterated", mass, weighting: "plain" } as const
  const stabilizer = Stabilizer.fromTerms(
    { operator: "pressure-gradient", weight: tau, fluctuation },
    { operator: "residual-streamline", weight: tau, fluctuation: "none" },
  )
  return monolithic(space, stabilizer, options).pipe(innerLoop(options), Scheme.named("spgp-supg", `${paper}, §4.4`))
}

/**
 * Eq. 9 lets τν²‖Δv‖² exceed ν‖∇v‖², which is unstable. Quadratic elements therefore take the smaller default τ of
 * `Stabilizer.asgs`. Linear ones leave νΔv out: it is zero but on distorted cells and in axisymmetric flow.
 */
function subgridScales({ traits }: SpacePlugin, { tau }: SpgpOptions): TermStabilizer {
  if (traits.order > 2) return Stabilizer.asgs({ tau, gradDiv: 0 })
  return Stabilizer.fromTerms({ operator: "residual-material", weight: tau ?? paperTime, fluctuation: "none" })
}

/** Algebraic subgrid scales with no term in ∇·u, which the paper compares with. */
export function asgsMonolithic<Space extends Rules>(space: SpacePlugin<Space>, options: Omit<Unrelaxed, "mass"> = {}) {
  Input.checkOptions("Schemes.asgsMonolithic", common, options)
  return monolithic(space, subgridScales(space, options), options).pipe(
    oneLoop(options),
    Scheme.named("asgs-monolithic", `${paper}, eqs. 17–18`),
  )
}
