// Pressure gradient projection with one weight for the whole mesh, and an implicit projection.

import type { Rules, SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Convection } from "@leray/operators"
import { Scheme } from "@leray/pipeline"
import { Stabilizer, type CellScales } from "@leray/stabilizers"
import { Stage } from "@leray/stages"
import { stabilizedClaims } from "./stabilized.ts"

const paper = "Blasco and Codina 2001, Appl. Numer. Math. 38, 475–497"

/** The paper asks only for α ~ h². This is the viscous limit of Codina, Blasco, Buscaglia and Huerta 2001, eq. 9. */
const alpha = ({ meshSize, degree, viscosity }: CellScales): number => (meshSize / degree) ** 2 / (4 * viscosity)

function stabilized<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(Scheme.stabilizer(Stabilizer.pressureGradientProjection({ tau: alpha })))
}

const picard = () => Stage.repeat({ tolerance: 1e-6 }, Stage.solveCoupled())
const dissipative = { timeOrder: 1, stable: "navier-stokes", energy: { kind: "kinetic" } } as const

/** Backward Euler, carried by the last velocity: one linear solve a step. */
export function pgpEulerLinearized<Space extends Rules>(space: SpacePlugin<Space>) {
  return stabilized(space).pipe(
    Scheme.time(Time.euler()),
    Scheme.operator(Convection.skew({ treatment: "lagged" })),
    Scheme.step(Stage.solveCoupled()),
    Scheme.claim({ ...stabilizedClaims(space), ...dissipative }),
    Scheme.named("pgp-euler-linearized", `${paper}, eqs. 8–10 with θ = 1, ε = 0`),
  )
}

/** Backward Euler, with Picard's iteration. */
export function pgpEulerNonlinear<Space extends Rules>(space: SpacePlugin<Space>) {
  return stabilized(space).pipe(
    Scheme.time(Time.euler()),
    Scheme.operator(Convection.skew({ treatment: "linearized" })),
    Scheme.step(picard()),
    Scheme.claim({ ...stabilizedClaims(space), ...dissipative }),
    Scheme.named("pgp-euler-nonlinear", `${paper}, eqs. 8–10 with θ = 1, ε = 1`),
  )
}

/** Crank–Nicolson for the pressure too. Its second order needs initial fields that satisfy the continuity equation. */
export function pgpThetaPressureAveraged<Space extends Rules>(space: SpacePlugin<Space>) {
  return stabilized(space).pipe(
    Scheme.time(Time.averaged(0.5)),
    Scheme.operator(Convection.skew({ treatment: "linearized" })),
    Scheme.initial(Stage.projectInitialVelocity(), Stage.recoverPressure(), Stage.relaxInitialFields()),
    Scheme.step(picard()),
    Scheme.claim({ ...stabilizedClaims(space), timeOrder: 2 }),
    Scheme.named("pgp-theta-pressure-averaged", `${paper}, eqs. 8–10 with θ = ½, ε = 1`),
  )
}
