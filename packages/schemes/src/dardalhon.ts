// Algebraic incremental projection for Stokes flow on non-conforming elements. The spaces bring the lumped mass and
// the Poisson operator C D⁻¹ Cᵀ, so the stages are the ordinary ones.

import type { Rules, SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Convection } from "@leray/operators"
import { Scheme, type Claims } from "@leray/pipeline"
import { Stage } from "@leray/stages"

const paper = "Dardalhon, Latché and Minjeaud 2013, IMA J. Numer. Anal. 33, 295–317"

const claims = {
  timeOrder: 1,
  pressureTimeOrder: 1,
  spaceOrder: 2,
  pressureSpaceOrder: 1,
  solenoidal: true,
  variableStep: true,
  stable: "stokes",
} as const

/** What the lumped mass costs, on a space where it errs in a linear field. */
function lumping({ provides = [] }: SpacePlugin): Claims {
  const exact =
    "On tetrahedra the time derivative is lumped and the force is not, so a shear that speeds up is not exact."
  return provides.includes("biased-lumping") ? { lacks: { exact } } : {}
}

/** The paper's one algorithm, §2.2. */
function projection<Space extends Rules>(space: SpacePlugin<Space>, id: string) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.euler()),
    Scheme.operator(Convection.none()),
    Scheme.step(
      Stage.predictVelocity(),
      Stage.solvePressureIncrement(),
      Stage.correctVelocity(),
      Stage.updatePressure(),
    ),
    // Theorem 3.2 and Lemma 3.1.
    Scheme.claim({ ...claims, splittingOrder: 2, energy: { kind: "kinetic", pressureWeight: 1, equations: "stokes" } }),
    Scheme.claim(lumping),
    Scheme.named(id, `${paper}, §2.2`),
  )
}

/** On simplices. At an open side, the pressure's largest error stalls until the step is of the order of h²/ν. */
export function dardalhonCrouzeixRaviart<Space extends Rules>(space: SpacePlugin<Space>) {
  return projection(space, "dardalhon-crouzeix-raviart")
}

/** The same on quadrilaterals and hexahedra. */
export function dardalhonRannacherTurek<Space extends Rules>(space: SpacePlugin<Space>) {
  return projection(space, "dardalhon-rannacher-turek")
}

/** Backward Euler with the same lumped mass and no splitting. It defines the splitting error of the other two. */
export function dardalhonCoupledEuler<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.euler()),
    Scheme.operator(Convection.none()),
    Scheme.step(Stage.solveCoupled()),
    Scheme.claim({ ...claims, energy: { kind: "kinetic", equations: "stokes" } }),
    Scheme.claim(lumping),
    Scheme.named("dardalhon-coupled-euler", `${paper}, (3.4)`),
  )
}
