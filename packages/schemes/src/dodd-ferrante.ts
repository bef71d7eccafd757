// Dodd and Ferrante 2014, "A fast pressure-correction method for incompressible two-fluid flows".

import type { Rules, SpacePlugin, StagePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Convection } from "@leray/operators"
import { Scheme, type Claims } from "@leray/pipeline"
import { geometricMultigrid } from "@leray/poisson-multigrid"
import { Stage } from "@leray/stages"
import { TwoFluid } from "@leray/two-fluid"

const source = "Dodd and Ferrante 2014, J. Comput. Phys. 273, 416–434"

const claims: Claims = {
  timeOrder: 1,
  solenoidal: true,
  atRest: true,
  variableStep: true,
  balanced: true,
  lacks: {
    stable: "Convection, surface tension and the interface are explicit, which limits the step.",
    conservesMomentum: "The velocity is convected, not the momentum, and not by the fluxes that move the interface.",
    higherTimeOrder: "The interface moves with the velocity at the start of the step.",
  },
}

/** Their section 2: the interface, then Adams–Bashforth for the momentum, then the given pressure step. */
function twoFluids<Space extends Rules, R extends Rules>(space: SpacePlugin<Space>, pressure: StagePlugin<R>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.adamsBashforth2()),
    Scheme.operator(Convection.divergence({ treatment: "extrapolated" })),
    Scheme.operator(TwoFluid.viscosity()),
    Scheme.operator(TwoFluid.surfaceTension()),
    Scheme.operator(TwoFluid.gravity()),
    Scheme.step(
      TwoFluid.advectInterface(),
      TwoFluid.findCurvature(),
      Stage.predictVelocity({ pressure: "none" }),
      pressure,
    ),
    Scheme.claim(claims),
  )
}

/** FastP*, their (16) and (17): a constant-coefficient pressure solve, with the rest of the term extrapolated. */
export function fastpStar<Space extends Rules>(space: SpacePlugin<Space>) {
  return twoFluids(space, TwoFluid.splitPressure()).pipe(Scheme.named("fastp-star", source))
}

/** FastPⁿ: the rest of the pressure term lags by a step. It is inaccurate at large density ratios. */
export function fastpN<Space extends Rules>(space: SpacePlugin<Space>) {
  return twoFluids(space, TwoFluid.splitPressure({ pressure: "lagged" })).pipe(Scheme.named("fastp-n", source))
}

/** FastP* with the viscosity split in the same way, their (A.4) and (A.5). */
export function fastpStarImplicit<Space extends Rules>(space: SpacePlugin<Space>) {
  return twoFluids(space, TwoFluid.splitPressure()).pipe(
    Scheme.time(Time.theta(0.5)),
    Scheme.operator(TwoFluid.viscosity({ treatment: "split" })),
    Scheme.claim({
      lacks: {
        balanced: "The implicit solve smooths the surface tension, but not the pressure.",
        atRest: "The implicit solve smooths the weight at the walls, but not the pressure.",
      },
    }),
    Scheme.named("fastp-star-implicit", source),
  )
}

/** Their reference, (12) and (13): the pressure equation with variable coefficients, by multigrid. */
export function twoFluidUnsplit<Space extends Rules>(space: SpacePlugin<Space>) {
  return twoFluids(space, TwoFluid.solvePressure()).pipe(
    Scheme.poisson(geometricMultigrid()),
    Scheme.named("two-fluid-unsplit", source),
  )
}
