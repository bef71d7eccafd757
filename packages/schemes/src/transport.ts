// The general schemes of scalars alone.

import type { Rules, SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Scheme } from "@leray/pipeline"
import { Stabilizer } from "@leray/stabilizers"
import { Stage } from "@leray/stages"

/** BDF2 with implicit advection and diffusion, whose residual is tested along the streamlines too. */
export function transportSupg<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.bdf(2)),
    Scheme.stabilizer(Stabilizer.supg()),
    Scheme.step(Stage.advanceScalars()),
    Scheme.claim(({ traits }) => ({ timeOrder: 2, spaceOrder: traits.order, variableStep: true })),
    Scheme.named("transport-supg", "Brooks and Hughes 1982, Comput. Methods Appl. Mech. Engrg. 32, 199–259"),
  )
}

/** BDF2 with implicit diffusion and the space's own treatment of advection, with no stabilizer. */
export function transportBdf2<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.bdf(2)),
    Scheme.step(Stage.advanceScalars()),
    Scheme.claim(({ traits }) => ({ timeOrder: 2, spaceOrder: traits.order, variableStep: true })),
    Scheme.named("transport-bdf2", "Ascher, Ruuth and Wetton 1995, SIAM J. Numer. Anal. 32, 797–823"),
  )
}
