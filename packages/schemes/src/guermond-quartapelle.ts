// Incremental projection with one velocity field: the viscous step's velocity is the output and the carrier.

import type { Rules, SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Convection } from "@leray/operators"
import { Scheme, type EnergyLaw } from "@leray/pipeline"
import { Stage } from "@leray/stages"

const paper = "Guermond and Quartapelle 1997, J. Comput. Phys. 132, 12–33"

const claims = ({ traits }: SpacePlugin) =>
  ({
    timeOrder: 1,
    pressureTimeOrder: 1,
    spaceOrder: traits.order,
    variableStep: true,
    stable: "navier-stokes",
  }) as const

/** ‖û‖² + δt² ‖∇p‖², for the projected field û = u − ∇χ, which is orthogonal to ∇χ. */
const energy: EnergyLaw = {
  kind: "kinetic",
  pressureWeight: 1,
  adds: {
    formula: "‖ûⁿ‖² − ‖uⁿ‖²",
    value({ space: { pressure, toolkit }, state }) {
      const corrections = state.histories.get("deferred correction")!
      if (corrections.count === 0) return 0
      const load = state.scratch("energy's load", pressure)()
      toolkit.diffusion(pressure).set(corrections.past(1), 1, load)
      return -pressure.pair(load, corrections.past(1))
    },
  },
}

/** (5.10)–(5.12). */
function projection<Space extends Rules>(space: SpacePlugin<Space>, id: string) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.euler()),
    Scheme.operator(Convection.skew({ treatment: "linearized" })),
    Scheme.step(
      Stage.predictWithPressureHistory(),
      Stage.solvePressureIncrement(),
      Stage.deferCorrection(),
      Stage.updatePressure(),
    ),
    Scheme.claim(claims),
    Scheme.claim({
      splittingOrder: 2,
      energy,
      lacks: {
        solenoidal: "The velocity is that of the viscous step. The projected field is never stored.",
        higherTimeOrder: "Only the splitting is of second order; Euler's formula is not.",
      },
    }),
    Scheme.named(id, `${paper}, (5.10)–(5.12)`),
  )
}

/** For an inf-sup stable pair with a continuous pressure. The paper's results are on P2/P1. */
export function guermondQuartapelle<Space extends Rules>(space: SpacePlugin<Space>) {
  return projection(space, "guermond-quartapelle")
}

/** The same algorithm under the name of the paper's other pair, `Fem.p1isoP2()`. */
export function guermondQuartapelleP1isop2<Space extends Rules>(space: SpacePlugin<Space>) {
  return projection(space, "guermond-quartapelle-p1isop2")
}

/** The same step with no splitting. It defines the splitting error of the other two. */
export function guermondQuartapelleCoupled<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.euler()),
    Scheme.operator(Convection.skew({ treatment: "linearized" })),
    Scheme.step(Stage.solveCoupled()),
    Scheme.claim(claims),
    Scheme.claim({ solenoidal: true, energy: { kind: "kinetic" } }),
    Scheme.named("guermond-quartapelle-coupled", `${paper}, §6.3`),
  )
}
