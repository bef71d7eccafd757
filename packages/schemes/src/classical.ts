// The projection methods that the others start from.

import type { Rules, SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Convection, Viscosity } from "@leray/operators"
import { Scheme } from "@leray/pipeline"
import { Stage } from "@leray/stages"

/** Explicit third-order Runge–Kutta with a projection after each substep. The fastest scheme on a box. */
export function macRk3<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.rk3()),
    Scheme.operator(Convection.divergence({ treatment: "explicit" })),
    Scheme.operator(Viscosity.laplacian({ treatment: "explicit" })),
    Scheme.initial(Stage.projectInitialVelocity()),
    Scheme.step(Stage.predictVelocity({ pressure: "none" }), Stage.solvePressureIncrement(), Stage.correctVelocity()),
    Scheme.output(Stage.recoverPressure()),
    Scheme.claim((space) => ({ timeOrder: 2, pressureTimeOrder: 2, spaceOrder: space.traits.order })),
    Scheme.named("mac-rk3", "Harlow and Welch 1965, Phys. Fluids 8, 2182–2189, with Wray's Runge–Kutta formula"),
  )
}

/** The original, non-incremental projection method. */
export function chorin<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.euler()),
    Scheme.step(
      Stage.predictVelocity({ pressure: "none" }),
      Stage.solvePressureIncrement(),
      Stage.correctVelocity(),
      Stage.updatePressure(),
    ),
    Scheme.claim((space) => ({ timeOrder: 1, spaceOrder: space.traits.order })),
    Scheme.named("chorin", "Chorin 1968, Math. Comp. 22, 745–762"),
  )
}

/** Crank–Nicolson with an incremental pressure, which belongs to the middle of the step. */
export function vanKan<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.theta(0.5)),
    Scheme.step(
      Stage.predictVelocity(),
      Stage.solvePressureIncrement(),
      Stage.correctVelocity(),
      Stage.updatePressure(),
    ),
    Scheme.claim((space) => ({ timeOrder: 2, pressureTimeOrder: 1, spaceOrder: space.traits.order })),
    Scheme.named("van-kan", "van Kan 1986, SIAM J. Sci. Stat. Comput. 7, 870–891"),
  )
}

/** A predictor without pressure, made second order by its corrected wall values. */
export function kimMoin<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.adamsBashforth2()),
    Scheme.operator(Convection.divergence({ treatment: "explicit" })),
    Scheme.step(
      Stage.anticipateWallSlip(),
      Stage.predictVelocity({ pressure: "none" }),
      Stage.solvePressureIncrement(),
      Stage.correctVelocity(),
      Stage.updatePressure({ rotational: true }),
    ),
    Scheme.claim((space) => ({ timeOrder: 2, pressureTimeOrder: 1, spaceOrder: space.traits.order })),
    Scheme.named("kim-moin", "Kim and Moin 1985, J. Comput. Phys. 59, 308–323"),
  )
}
