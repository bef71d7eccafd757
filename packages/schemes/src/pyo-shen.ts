// The second-order schemes that Pyo and Shen analyse. All take BDF2; they differ in how they couple the pressure.

import type { Rules, SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Scheme } from "@leray/pipeline"
import { Stage } from "@leray/stages"
import { falseWallCondition, pressureClaims, projectionClaims, stabilityClaims } from "./usual-claims.ts"

const paper = "Pyo and Shen 2005, Discrete Contin. Dyn. Syst. B 5, 817–840"

/** Incremental pressure correction. Its pressure inherits the false wall condition ∂φ/∂n = 0. */
export function pressureCorrectionStandard<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.bdf(2)),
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
    Scheme.claim((space) => stabilityClaims(space, { kind: "bdf2", pressureWeight: 4 / 3 })),
    Scheme.claim(pressureClaims),
    Scheme.named("pressure-correction-standard", `${paper}, (5.1)`),
  )
}

/** Incremental pressure correction in rotational form. */
export function pressureCorrectionRotational<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.bdf(2)),
    Scheme.step(
      Stage.predictVelocity(),
      Stage.solvePressureIncrement(),
      Stage.correctVelocity(),
      Stage.updatePressure({ rotational: true }),
    ),
    Scheme.claim({
      timeOrder: 2,
      pressureTimeOrder: 1.5,
      wallPressureOrder: 1.5,
      splittingOrder: 2,
      lacks: { higherWallPressureOrder: "Corners hold the pressure to order 3/2." },
    }),
    Scheme.claim(projectionClaims),
    Scheme.claim(stabilityClaims),
    Scheme.claim(pressureClaims),
    Scheme.named("pressure-correction-rotational", `${paper}, Algorithm 1`),
  )
}

/** BDF2 with no splitting at all. */
export function bdf2Coupled<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.bdf(2)),
    Scheme.step(Stage.solveCoupled()),
    Scheme.claim((space) => ({ timeOrder: 2, pressureTimeOrder: 2, spaceOrder: space.traits.order, solenoidal: true })),
    Scheme.claim((space) => stabilityClaims(space, { kind: "bdf2" })),
    Scheme.claim(pressureClaims),
    Scheme.named("bdf2-coupled", `${paper}, (2.8)`),
  )
}

/** The velocity is never projected. It starts through two gauge–Uzawa steps, without which it is first order. */
export function consistentSplitting<Space extends Rules>(space: SpacePlugin<Space>) {
  const predict = Stage.predictVelocity({ pressure: "extrapolated" })
  return Scheme.on(space).pipe(
    Scheme.time(Time.bdf(2)),
    Scheme.startup(2, predict, Stage.solvePressureIncrement(), Stage.updateGaugeUzawa()),
    Scheme.step(
      predict,
      Stage.solvePressureIncrement({ of: "acceleration" }),
      Stage.updatePressure({ rotational: true }),
    ),
    Scheme.claim((space) => ({
      timeOrder: 2,
      pressureTimeOrder: 2,
      wallPressureOrder: 2,
      splittingOrder: 2,
      spaceOrder: space.traits.order,
      lacks: { solenoidal: "The velocity is never projected." },
    })),
    Scheme.claim(stabilityClaims),
    Scheme.claim(pressureClaims),
    Scheme.named("consistent-splitting", `${paper}, Algorithm 2`),
  )
}

/** The gauge method: an auxiliary field obeys a heat equation, and the velocity is its projection. */
export function gauge<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.bdf(2)),
    Scheme.step(
      Stage.gaugeWallValues(),
      Stage.predictVelocity({ pressure: "none", into: "gauge velocity" }),
      Stage.solvePressureIncrement(),
      Stage.correctVelocity(),
      Stage.updateGauge(),
    ),
    Scheme.claim({
      timeOrder: 2,
      pressureTimeOrder: 2,
      wallPressureOrder: 2,
      splittingOrder: 2,
      lacks: {
        atRest: "The predictor has no pressure, and its wall values lag behind the gauge variable.",
        boundedState: "The gauge variable grows like t p, until viscosity stops it at about p L²/ν.",
      },
    }),
    Scheme.claim(projectionClaims),
    Scheme.claim(stabilityClaims),
    Scheme.named("gauge", `${paper}, Algorithm 3`),
  )
}

/** The gauge method, rewritten so that its wall condition is the velocity's own. */
export function gaugeUzawa<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.bdf(2)),
    Scheme.step(
      Stage.predictVelocity({ pressure: "extrapolated", into: "unprojected velocity" }),
      Stage.solvePressureIncrement(),
      Stage.correctVelocity(),
      Stage.updateGaugeUzawa(),
    ),
    Scheme.claim({ timeOrder: 2, pressureTimeOrder: 2, wallPressureOrder: 2, splittingOrder: 2, boundedState: true }),
    Scheme.claim(projectionClaims),
    Scheme.claim(stabilityClaims),
    Scheme.claim(pressureClaims),
    Scheme.named("gauge-uzawa", `${paper}, Algorithm 4`),
  )
}
