// What the papers on stabilized elements share.

import type { Rules, SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Convection } from "@leray/operators"
import { Scheme, type Claims } from "@leray/pipeline"
import type { TermStabilizer } from "@leray/stabilizers"
import { Stage } from "@leray/stages"

/** What a consistent stabilizer keeps of the space, and what it gives up. */
export function stabilizedClaims({ traits: { order } }: SpacePlugin): Claims {
  return {
    spaceOrder: order,
    pressureSpaceOrder: order - 1,
    atRest: true,
    exact: true,
    noSlip: true,
    lacks: { solenoidal: "The stabilizer relaxes the continuity equation." },
  }
}

/** One coupled solve for Stokes and Oseen flow, and Picard's iteration on it for Navier–Stokes flow. */
export function steadyStabilized<Space extends Rules>(
  space: SpacePlugin<Space>,
  convection: "advective" | "divergence" | "skew",
  stabilizer: TermStabilizer,
  claims: Claims = {},
) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.steady()),
    Scheme.operator(Convection[convection]()),
    Scheme.stabilizer(stabilizer),
    Scheme.step(Stage.solveCoupled()),
    Scheme.claim({ ...stabilizedClaims(space), ...claims }),
  )
}
