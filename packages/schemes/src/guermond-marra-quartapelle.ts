// Guermond, Marra and Quartapelle 2006, "Subgrid stabilized projection method for 2D unsteady flows at high Reynolds
// numbers". All take BDF2, and all but the last need a mesh with patches.

import { Input, type Rules, type SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Scheme, type Claims } from "@leray/pipeline"
import { Stabilizer } from "@leray/stabilizers"
import { Stage } from "@leray/stages"
import { pressureClaims } from "./usual-claims.ts"

const paper = "Guermond, Marra and Quartapelle 2006, Comput. Methods Appl. Mech. Engrg. 195, 5857–5876"

/** The constants of the subgrid schemes, as the options of their two stabilizers have them. */
export interface SubgridConstants {
  /** c_b over the `speed`. */
  readonly viscosity?: number | undefined
  /** c_sc over the `speed`, for a scheme with shock capturing. */
  readonly shock?: number | undefined
  /** The default is the flow's largest speed at each moment. With 1, the constants are in the paper's units. */
  readonly speed?: number | undefined
}

function subgrid(constants: SubgridConstants) {
  const constant = Input.optional(Input.nonNegative)
  const rules = { viscosity: constant, shock: constant, speed: Input.optional(Input.positive) }
  Input.checkOptions("A subgrid scheme", rules, constants)
  return Scheme.stabilizer(Stabilizer.subgridViscosity({ coefficient: constants.viscosity, speed: constants.speed }))
}

const capturing = ({ shock, speed }: SubgridConstants) =>
  Scheme.stabilizer(Stabilizer.shockCapturing({ coefficient: shock, speed }))

const advectionClaims = ({ traits }: SpacePlugin): Claims => ({ spaceOrder: traits.order, variableStep: true })

const flowClaims = (space: SpacePlugin): Claims => ({
  spaceOrder: space.traits.order,
  ...pressureClaims(space),
  noSlip: true,
  lacks: { solenoidal: "The velocity is never corrected." },
})

const secondOrder: Claims = { timeOrder: 2, pressureTimeOrder: 1.5, stable: "navier-stokes" }

/** Scalar transport with an implicit subgrid viscosity, from the coarse interpolant of the initial data. */
export function subgridAdvection<Space extends Rules>(
  space: SpacePlugin<Space>,
  constants: Omit<SubgridConstants, "shock"> = {},
) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.bdf(2)),
    subgrid(constants),
    Scheme.initial(Stage.coarsenInitialScalars()),
    Scheme.step(Stage.advanceScalars()),
    Scheme.claim(advectionClaims),
    Scheme.claim({ timeOrder: 2 }),
    Scheme.named("subgrid-advection", `${paper}, (3.3)`),
  )
}

/** The same with explicit shock capturing. */
export function subgridAdvectionShock<Space extends Rules>(
  space: SpacePlugin<Space>,
  constants: SubgridConstants = {},
) {
  return subgridAdvection(space, constants).pipe(
    capturing(constants),
    Scheme.claim(advectionClaims),
    Scheme.claim({ timeOrder: 1 }),
    Scheme.named("subgrid-advection-shock", `${paper}, (3.6)`),
  )
}

/** Rotational pressure correction whose corrected velocity is eliminated, with no stabilizer: the paper's control. */
export function rotationalGalerkin<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.bdf(2)),
    Scheme.initial(Stage.projectInitialVelocity(), Stage.recoverConsistentPressure()),
    Scheme.step(
      Stage.predictWithPressureHistory(),
      Stage.solvePressureIncrement(),
      Stage.deferCorrection(),
      Stage.updatePressure({ rotational: true }),
    ),
    Scheme.claim(flowClaims),
    Scheme.claim(secondOrder),
    Scheme.named("rotational-galerkin", `${paper}, (4.11)–(4.13)`),
  )
}

/** That projection method with the subgrid viscosity. */
export function subgridRotational<Space extends Rules>(
  space: SpacePlugin<Space>,
  constants: Omit<SubgridConstants, "shock"> = {},
) {
  return rotationalGalerkin(space).pipe(
    subgrid(constants),
    Scheme.claim(flowClaims),
    Scheme.claim(secondOrder),
    Scheme.named("subgrid-rotational", `${paper}, (4.11)–(4.13)`),
  )
}

/** The same with explicit shock capturing. */
export function subgridRotationalShock<Space extends Rules>(
  space: SpacePlugin<Space>,
  constants: SubgridConstants = {},
) {
  return subgridRotational(space, constants).pipe(
    capturing(constants),
    Scheme.claim(flowClaims),
    Scheme.claim({
      timeOrder: 1,
      pressureTimeOrder: 1,
      lacks: { stable: "Shock capturing is explicit, which limits the step." },
    }),
    Scheme.named("subgrid-rotational-shock", `${paper}, (4.11)–(4.13)`),
  )
}
