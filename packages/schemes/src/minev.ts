// Splittings with convection by characteristics, so that every matrix is symmetric and constant. All take BDF2.

import type { Rules, SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Convection } from "@leray/operators"
import { Scheme, type Claims } from "@leray/pipeline"
import { uzawa } from "@leray/poisson-krylov"
import { Stage, type StabilizedIncrementOptions } from "@leray/stages"
import { pressureClaims, projectionClaims } from "./usual-claims.ts"

const paper = "Minev 2001, Int. J. Numer. Meth. Fluids"

const slips = "The correction keeps only the normal part of the boundary data."
const inviscid = "The residual in the pressure equation has no viscous term, so Poiseuille flow is not exact."

/** It claims no stability: in Stokes flow with a large σ̂, a correction that has no viscous term amplifies. */
const plainCorrection: Claims = { lacks: { noSlip: slips } }

/** The convection sub-step (5), which all share. */
function carried<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(Scheme.time(Time.bdf(2)), Scheme.operator(Convection.characteristics()))
}

/** The usual start finds the pressure by a projection, which is only approximate on a pair of equal order. */
function equalOrder<Space extends Rules>(space: SpacePlugin<Space>) {
  const pressure = Stage.recoverConsistentPressure({ convection: "advective", backflow: false })
  return carried(space).pipe(Scheme.initial(Stage.projectInitialVelocity(), pressure))
}

/** The orders need σ̂ = O(δt), so a fixed σ̂ claims none. The pressure has the same order in time as in space. */
function stabilizedClaims({ sigma }: StabilizedIncrementOptions, pressureOrder = 1.5): (space: SpacePlugin) => Claims {
  return (space) => {
    const { lacks, spaceOrder } = projectionClaims(space)
    if (sigma !== undefined) return { lacks }
    const fades = "The stabilization fades with the step, and the spurious pressure of an equal-order pair returns."
    return {
      timeOrder: 2,
      pressureTimeOrder: pressureOrder,
      spaceOrder,
      pressureSpaceOrder: pressureOrder,
      lacks: {
        ...lacks,
        exact: space.traits.order > 2 ? inviscid : undefined,
        convergesOnOneGrid: space.provides?.includes("stable-pressure") ? undefined : fades,
      },
    }
  }
}

/** The stabilized incremental projection, for equal-order pairs. */
export function minevSip<Space extends Rules>(space: SpacePlugin<Space>, options: StabilizedIncrementOptions = {}) {
  return equalOrder(space).pipe(
    Scheme.step(
      Stage.predictVelocity(),
      Stage.solveStabilizedIncrement(options),
      Stage.correctNormalVelocity(),
      Stage.updatePressure(),
    ),
    Scheme.claim(stabilizedClaims(options)),
    Scheme.claim(plainCorrection),
    Scheme.named("minev-sip", `${paper}, (26) and (27)`),
  )
}

/** The same with a Helmholtz solve for the correction, so that the velocity keeps all its boundary data. */
export function minevSipCombinedUpdate<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: StabilizedIncrementOptions = {},
) {
  return equalOrder(space).pipe(
    Scheme.step(
      Stage.predictVelocity(),
      Stage.solveStabilizedIncrement(options),
      Stage.correctCombined(),
      Stage.updatePressure(),
    ),
    Scheme.claim(stabilizedClaims(options)),
    Scheme.claim({ stable: "stokes", noSlip: true }),
    Scheme.named("minev-sip-combined-update", `${paper}, Remark 1`),
  )
}

/** The same with pⁿ⁺¹ = pⁿ + φ − ν∇·ũ/(1 + σ̂). The rest of the Cahouet–Chabard update is unstable, and is left out. */
export function minevSipCahouetChabard<Space extends Rules>(
  space: SpacePlugin<Space>,
  options: StabilizedIncrementOptions = {},
) {
  return equalOrder(space).pipe(
    Scheme.step(
      Stage.predictVelocity(),
      Stage.solveStabilizedIncrement(options),
      Stage.correctNormalVelocity(),
      Stage.updatePressure({ rotational: true }),
    ),
    // The update puts the divergence that the stabilization leaves into the pressure.
    Scheme.claim(stabilizedClaims(options, 1)),
    Scheme.claim(plainCorrection),
    Scheme.named("minev-sip-cahouet-chabard", `${paper}, Remark 2`),
  )
}

/** The plain incremental projection. It needs an inf-sup stable pair. */
export function minevSplitting1<Space extends Rules>(space: SpacePlugin<Space>) {
  return carried(space).pipe(
    Scheme.step(
      Stage.predictVelocity(),
      Stage.solvePressureIncrement(),
      Stage.correctNormalVelocity(),
      Stage.updatePressure(),
    ),
    Scheme.claim({ timeOrder: 2, pressureTimeOrder: 1.5, stable: "stokes", lacks: { noSlip: slips } }),
    Scheme.claim(projectionClaims),
    Scheme.claim(pressureClaims),
    Scheme.named("minev-splitting-1", `${paper}, (5)–(7)`),
  )
}

/** The pressure first, then the velocity, and no correction. Even a steady flow has an error in proportion to νδt. */
export function minevSplitting2<Space extends Rules>(space: SpacePlugin<Space>) {
  return equalOrder(space).pipe(
    Scheme.step(Stage.solveInviscidPressure(), Stage.predictVelocity()),
    Scheme.claim({
      timeOrder: 1,
      stable: "stokes",
      noSlip: true,
      lacks: {
        solenoidal: "There is no correction.",
        exact: space.traits.order > 2 ? inviscid : undefined,
        viscousTimeOrder: "The pressure's wall condition has no viscous term.",
      },
    }),
    Scheme.named("minev-splitting-2", `${paper}, (10) and (11)`),
  )
}

/** No splitting but the convection's: Uzawa's iteration, with the preconditioner of Cahouet and Chabard. */
export function minevUzawaReference<Space extends Rules>(space: SpacePlugin<Space>) {
  return carried(space).pipe(
    Scheme.solver("coupled", uzawa()),
    Scheme.step(Stage.solveCoupled()),
    Scheme.claim({ timeOrder: 2, pressureTimeOrder: 2, solenoidal: true, noSlip: true, stable: "stokes" }),
    Scheme.claim(({ traits }) => ({ spaceOrder: traits.order })),
    Scheme.claim(pressureClaims),
    Scheme.named("minev-uzawa-reference", `${paper}, (18)`),
  )
}
