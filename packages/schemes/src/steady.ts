// Direct solves of the steady equations, with no stabilizer.

import type { Rules, SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Convection } from "@leray/operators"
import { Scheme } from "@leray/pipeline"
import { Stage } from "@leray/stages"

function steady<Space extends Rules>(space: SpacePlugin<Space>, treatment: "newton" | "linearized") {
  return Scheme.on(space).pipe(
    Scheme.time(Time.steady()),
    Scheme.operator(Convection.skew({ treatment })),
    Scheme.step(Stage.solveCoupled()),
    Scheme.claim(({ traits: { order } }) => ({
      spaceOrder: order,
      pressureSpaceOrder: order - 1,
      solenoidal: true,
      atRest: true,
      exact: true,
    })),
  )
}

/** Newton's method, which it reaches from rest by way of Picard's. It also finds steady flows that are unstable. */
export function steadyNewton<Space extends Rules>(space: SpacePlugin<Space>) {
  return steady(space, "newton").pipe(Scheme.named("steady-newton", "Newton's method, started by Picard iterations"))
}

/** Picard's iteration. It converges linearly, but leaves the components uncoupled, which suits iterative solvers. */
export function steadyPicard<Space extends Rules>(space: SpacePlugin<Space>) {
  return steady(space, "linearized").pipe(Scheme.named("steady-picard", "Picard's iteration on the Oseen equations"))
}
