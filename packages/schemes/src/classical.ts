// The projection methods that the others start from.

import type { Rules, SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Convection, Viscosity } from "@leray/operators"
import { Scheme } from "@leray/pipeline"
import { Stage } from "@leray/stages"
import {
  explicitConvection,
  falseWallCondition,
  pressureClaims,
  projectionClaims,
  stabilityClaims,
  stretchedClaims,
} from "./usual-claims.ts"

/** Explicit third-order Runge–Kutta with a projection after each substep. The fastest scheme on a box. */
export function macRk3<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.rk3()),
    Scheme.operator(Convection.divergence({ treatment: "explicit" })),
    Scheme.operator(Viscosity.laplacian({ treatment: "explicit" })),
    Scheme.initial(Stage.projectInitialVelocity()),
    Scheme.step(Stage.predictVelocity({ pressure: "none" }), Stage.solvePressureIncrement(), Stage.correctVelocity()),
    Scheme.output(Stage.recoverPressure()),
    Scheme.claim({
      timeOrder: 3,
      steadyBoundaryTimeOrder: 3,
      pressureTimeOrder: 3,
      splittingOrder: 3,
      lacks: { stable: "Convection and viscosity are explicit, which limits the step." },
    }),
    Scheme.claim(projectionClaims),
    Scheme.claim(stretchedClaims),
    Scheme.claim(pressureClaims),
    Scheme.named("mac-rk3", "Harlow and Welch 1965, Phys. Fluids 8, 2182–2189, with Wray's Runge–Kutta formula"),
  )
}

/**
 * The same formula for cells that crowd at walls: viscosity takes Crank–Nicolson along the axis of the narrowest cells,
 * and the pressure is incremental, so that the step is limited by convection.
 */
export function macRk3SemiImplicit<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.rk3()),
    Scheme.operator(Convection.divergence({ treatment: "explicit" })),
    Scheme.operator(Viscosity.implicitAlong()),
    Scheme.step(
      Stage.predictVelocity(),
      Stage.solvePressureIncrement(),
      Stage.correctVelocity(),
      Stage.updatePressure(),
    ),
    Scheme.claim({
      timeOrder: 2,
      pressureTimeOrder: 1.5,
      lacks: {
        stable: "Convection is explicit, and so is viscosity along all axes but one, which limits the step.",
        higherTimeOrder: "Crank–Nicolson and the splitting are both of second order.",
      },
    }),
    Scheme.claim(projectionClaims),
    Scheme.claim(stretchedClaims),
    Scheme.claim(pressureClaims),
    Scheme.named("mac-rk3-semi-implicit", "Rai and Moin 1991, J. Comput. Phys. 96, 15–53, implicit along one axis"),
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
    Scheme.claim({
      timeOrder: 1,
      pressureTimeOrder: 0.5,
      splittingOrder: 1,
      lacks: {
        atRest: "The predictor has no pressure to balance a force at the walls.",
        higherTimeOrder: "The splitting and Euler's formula are both of first order.",
      },
    }),
    Scheme.claim(projectionClaims),
    Scheme.claim(stretchedClaims),
    Scheme.claim((space) => stabilityClaims(space, { kind: "kinetic" })),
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
    Scheme.claim({
      timeOrder: 2,
      pressureTimeOrder: 1.5,
      wallPressureOrder: 1,
      splittingOrder: 2,
      lacks: { higherWallPressureOrder: falseWallCondition },
    }),
    Scheme.claim(projectionClaims),
    Scheme.claim(stretchedClaims),
    Scheme.claim((space) => stabilityClaims(space, { kind: "kinetic", pressureWeight: 0.5 })),
    Scheme.claim(pressureClaims),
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
    Scheme.claim({
      timeOrder: 2,
      pressureTimeOrder: 1.5,
      splittingOrder: 2,
      stable: "stokes",
      lacks: {
        stable: explicitConvection,
        atRest: "The wall values of the predictor lag behind the increment until that has settled.",
      },
    }),
    Scheme.claim(projectionClaims),
    Scheme.claim(stretchedClaims),
    Scheme.named("kim-moin", "Kim and Moin 1985, J. Comput. Phys. 59, 308–323"),
  )
}
