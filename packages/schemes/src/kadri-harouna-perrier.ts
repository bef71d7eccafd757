// Kadri Harouna and Perrier 2015, "Divergence-free wavelet projection method for incompressible viscous flow on the
// square". A factored heat step is followed by the space's own Leray projector; there is no Poisson solve.

import type { Rules, SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Convection, Viscosity } from "@leray/operators"
import { Scheme, type Claims } from "@leray/pipeline"
import { streamFunction } from "@leray/space-wavelet"
import { Stage } from "@leray/stages"
import { explicitConvection } from "./usual-claims.ts"

const paper = "Kadri Harouna and Perrier 2015, Multiscale Model. Simul. 13, 399–422"

const spaceClaims = ({ traits }: SpacePlugin): Claims => ({
  spaceOrder: traits.order,
  solenoidal: true,
  noSlip: true,
})

/** A pressure without splitting error loses half an order, in a layer at the walls. */
const pressureClaims = ({ traits }: SpacePlugin): Claims => ({ pressureSpaceOrder: traits.order - 0.5 })

/** The paper reports no splitting error, but its step is Chorin's. */
const nonIncremental: Claims = {
  timeOrder: 1,
  stable: "stokes",
  lacks: {
    atRest: "The predictor has no pressure to balance a force at the walls.",
    higherTimeOrder: "The predictor has no pressure, so the splitting is of first order under any time formula.",
  },
}

const conditionallyStable: Claims = { lacks: { stable: explicitConvection } }

/** The heat step, the projection onto no-slip fields, and the pressure Φ/δt − θν∇·ũ of (3.7). */
const projectionStep = Scheme.step(
  Stage.predictVelocity({ pressure: "none" }),
  Stage.project(),
  Stage.updatePressure({ rotational: true }),
)

/** Their (3.8) and (3.11): backward Euler for Stokes flow. The force is taken at the new time. */
export function waveletProjectionEuler<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.euler()),
    Scheme.operator(Convection.none()),
    Scheme.operator(Viscosity.factored()),
    projectionStep,
    Scheme.claim(spaceClaims),
    Scheme.claim({ ...nonIncremental, energy: { kind: "kinetic", equations: "stokes" } }),
    Scheme.named("wavelet-projection-euler", paper),
  )
}

/** Crank–Nicolson for Stokes flow. It is of first order, unless the pressure is zero. */
export function waveletProjectionCn<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.theta(0.5)),
    Scheme.operator(Convection.none()),
    Scheme.operator(Viscosity.factored()),
    projectionStep,
    Scheme.claim(spaceClaims),
    Scheme.claim(nonIncremental),
    Scheme.named("wavelet-projection-cn", paper),
  )
}

/** Their (4.7) and (4.8): Crank–Nicolson with Adams–Bashforth convection, here integrated exactly. First order. */
export function waveletProjectionCnAb2<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.adamsBashforth2()),
    Scheme.operator(Convection.advective({ treatment: "explicit" })),
    Scheme.operator(Viscosity.factored()),
    projectionStep,
    Scheme.claim(spaceClaims),
    Scheme.claim(nonIncremental),
    Scheme.claim(conditionallyStable),
    Scheme.named("wavelet-projection-cn-ab2", paper),
  )
}

/** Their cavity scheme (section 4.4): convection by differences, and a projection that lets the fluid slip. */
export function waveletProjectionLid<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.adamsBashforth2()),
    Scheme.operator(Convection.onGrid({ treatment: "explicit" })),
    Scheme.operator(Viscosity.factored()),
    Scheme.step(
      Stage.predictVelocity({ pressure: "none" }),
      Stage.project({ using: "free-slip" }),
      Stage.updatePressure({ rotational: true }),
    ),
    Scheme.claim(spaceClaims),
    Scheme.claim(nonIncremental),
    Scheme.claim(conditionallyStable),
    Scheme.claim({ lacks: { noSlip: "The projection keeps only the normal velocity at the walls." } }),
    Scheme.named("wavelet-projection-lid", paper),
  )
}

/** The same parts with the last pressure in the predictor, as in van Kan's scheme. That makes them second order. */
export function waveletProjectionIncremental<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.adamsBashforth2()),
    Scheme.operator(Convection.advective({ treatment: "explicit" })),
    Scheme.operator(Viscosity.factored()),
    Scheme.step(Stage.predictVelocity(), Stage.project(), Stage.updatePressure()),
    Scheme.claim(spaceClaims),
    Scheme.claim(pressureClaims),
    Scheme.claim({ timeOrder: 2, pressureTimeOrder: 1.5, stable: "stokes" }),
    Scheme.claim(conditionallyStable),
    Scheme.named("wavelet-projection-incremental", `${paper}, with the pressure increment of van Kan 1986`),
  )
}

/** Their (3.3): steady Stokes flow by Galerkin's method among the divergence-free wavelets. */
export function waveletGalerkinStokes<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.steady()),
    Scheme.operator(Convection.none()),
    Scheme.solver("coupled", streamFunction()),
    Scheme.initial(),
    Scheme.step(Stage.solveCoupled()),
    Scheme.claim(spaceClaims),
    Scheme.claim(pressureClaims),
    Scheme.named("wavelet-galerkin-stokes", paper),
  )
}
