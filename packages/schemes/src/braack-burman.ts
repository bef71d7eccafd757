// Two-level local projection, on elements of equal order. Convection is in conservative form.

import type { Rules, SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Convection } from "@leray/operators"
import { Scheme } from "@leray/pipeline"
import { Stabilizer, type LocalProjectionOptions } from "@leray/stabilizers"
import { Stage } from "@leray/stages"
import { stabilizedClaims, steadyStabilized } from "./stabilized.ts"

const paper = "Braack and Burman 2006, SIAM J. Numer. Anal. 43, doi:10.1137/050631227"

function steady<Space extends Rules>(space: SpacePlugin<Space>, variant: LocalProjectionOptions["variant"]) {
  // Theorem 4.8: half an order is lost at small viscosity.
  const claims = { spaceOrder: space.traits.order - 0.5 }
  return steadyStabilized(space, "divergence", Stabilizer.localProjection({ variant }), claims)
}

/** The fluctuations of ∇u and ∇p within each patch are damped. */
export function lpsGradient<Space extends Rules>(space: SpacePlugin<Space>) {
  return steady(space, "gradient").pipe(Scheme.named("lps-gradient", `${paper}, eq. 3.2`))
}

/** Those of w·∇u, ∇·u and ∇p, so that nothing diffuses across the flow. */
export function lpsStreamline<Space extends Rules>(space: SpacePlugin<Space>) {
  return steady(space, "streamline").pipe(Scheme.named("lps-streamline", `${paper}, eq. 5.1`))
}

/** The gradients of what interpolation on the patches leaves out, so that the coarse scales feel nothing. */
export function lpsNodalFilter<Space extends Rules>(space: SpacePlugin<Space>) {
  return steady(space, "nodal-filter").pipe(Scheme.named("lps-nodal-filter", `${paper}, eq. 5.3`))
}

/** The nodal filter, with weights for a pressure that is less smooth. */
export function lpsLowRegularity<Space extends Rules>(space: SpacePlugin<Space>) {
  return steady(space, "low-regularity").pipe(Scheme.named("lps-low-regularity", `${paper}, Lemma 4.11`))
}

/** Least squares of the residual's fluctuation. It is the only strongly consistent variant. */
export function lpsGls<Space extends Rules>(space: SpacePlugin<Space>) {
  return steady(space, "least-squares").pipe(Scheme.named("lps-gls", `${paper}, eqs. 5.4–5.5`))
}

/**
 * Crank–Nicolson with Picard's iteration. The pressure belongs to the middle of the step, yet its stabilizer stands
 * beside ∇·uⁿ⁺¹, which leaves an error of order τ δt. Averaging that term, as (6.14) does, would leave it undamped.
 */
export function lpsCrankNicolson<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.theta(0.5)),
    Scheme.operator(Convection.divergence({ treatment: "trapezoidal" })),
    Scheme.stabilizer(Stabilizer.localProjection()),
    Scheme.step(Stage.repeat({ tolerance: 1e-6 }, Stage.solveCoupled())),
    Scheme.claim({ ...stabilizedClaims(space), spaceOrder: space.traits.order - 0.5, timeOrder: 1, stable: "stokes" }),
    Scheme.named("lps-crank-nicolson", `${paper}, eq. 6.14, corrected`),
  )
}
