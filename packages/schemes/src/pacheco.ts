// Consistent splitting: no projection, and the whole pressure from a Poisson equation. Any continuous pair will do.

import { Input, type Rules, type SpacePlugin } from "@leray/core"
import { Time } from "@leray/integrators"
import { Convection } from "@leray/operators"
import { Scheme, type Claims, type EnergyLaw } from "@leray/pipeline"
import { Stabilizer } from "@leray/stabilizers"
import { Stage, type AuxiliaryOptions } from "@leray/stages"

const paper = "Pacheco, Consistent splitting SAV schemes for finite element approximations of incompressible flows"

/** The options of Pacheco's schemes. */
export interface PachecoOptions extends AuxiliaryOptions {
  /** The weight of grad-div, over the viscosity. The paper takes 10 to 1000. The default is 100. */
  readonly gamma?: number | undefined
}

const collapse = "Nothing pulls ψ back to 1. Without grad-div it collapses to 0 at large steps, which stops the run."
const noOutflow = "Only grad-div makes ∇·u zero on an outflow or traction side."

/** The wall's vorticity is an order less accurate than the velocity. Grad-div divides the error from it by 1 + γ. */
function claimsOf(order: 1 | 2): (space: SpacePlugin) => Claims {
  return ({ traits }) => ({
    timeOrder: order,
    pressureTimeOrder: order,
    spaceOrder: traits.order - 1,
    variableStep: true,
    lacks: { solenoidal: "The velocity is never projected." },
  })
}

/** Φ of (32), and its like for BDF1. */
function energyOf(order: 1 | 2): EnergyLaw {
  return {
    kind: order === 1 ? "kinetic" : "bdf2",
    adds: {
      formula: order === 1 ? "ψₙ²/α" : "(ψₙ² + (2ψₙ − ψₙ₋₁)²)/α",
      value({ state }) {
        const [now, before] = state.numbers.get("psi")!
        return (now ** 2 + (order === 1 ? 0 : (2 * now - before) ** 2)) / state.numbers.get("alpha")![0]
      },
    },
  }
}

function sav<Space extends Rules>(space: SpacePlugin<Space>, order: 1 | 2, options: PachecoOptions) {
  const [weight, unit] = [Input.nonNegative, Input.positive].map(Input.optional)
  const fields = { gamma: weight, alpha: weight, speed: unit, length: unit, collapse: weight }
  Input.checkOptions(`Schemes.pachecoSavBdf${order}`, fields, options)
  const { gamma = 100, ...auxiliary } = options
  const solvePressure = Stage.solveConsistentPressure({ outlets: gamma > 0 })
  const scheme = Scheme.on(space).pipe(
    Scheme.time(Time.bdf(order)),
    Scheme.operator(Convection.skew({ treatment: "linearized" })),
    Scheme.stabilizer(Stabilizer.gradDiv({ relative: gamma })),
    Scheme.initial(Stage.projectInitialVelocity(), Stage.recoverConsistentPressure()),
    Scheme.step(Stage.predictWithAuxiliary(auxiliary), solvePressure),
    Scheme.claim(claimsOf(order)),
    Scheme.claim(options.alpha === 0 ? {} : { stable: "navier-stokes", energy: energyOf(order) }),
    Scheme.claim({ lacks: { stableWithoutStabilizers: collapse, outflow: gamma > 0 ? undefined : noOutflow } }),
  )
  return { scheme, solvePressure }
}

/** Remark 4.1: the scheme below with Euler's formula and a lagged pressure. */
export function pachecoSavBdf1<Space extends Rules>(space: SpacePlugin<Space>, options: PachecoOptions = {}) {
  return sav(space, 1, options).scheme.pipe(Scheme.named("pacheco-sav-bdf1", `${paper}, Remark 4.1`))
}

/** A number ψ on the extrapolated pressure bounds the velocity at any step. It stays 1 in the first step. */
export function pachecoSavBdf2<Space extends Rules>(space: SpacePlugin<Space>, options: PachecoOptions = {}) {
  const { scheme, solvePressure } = sav(space, 2, options)
  return scheme.pipe(
    Scheme.startup(1, Stage.predictVelocity(), solvePressure),
    Scheme.named("pacheco-sav-bdf2", `${paper}, (23)–(29)`),
  )
}

/** The paper's control, with neither ψ nor grad-div. It takes no outflow or traction side. */
export function consistentSplittingLiu<Space extends Rules>(space: SpacePlugin<Space>) {
  return Scheme.on(space).pipe(
    Scheme.time(Time.bdf(2)),
    Scheme.operator(Convection.skew({ treatment: "linearized" })),
    Scheme.initial(Stage.projectInitialVelocity(), Stage.recoverConsistentPressure()),
    Scheme.step(Stage.predictVelocity({ pressure: "extrapolated" }), Stage.solveConsistentPressure()),
    Scheme.claim(claimsOf(2)),
    Scheme.claim({ lacks: { stable: "The pressure is explicit, and nothing takes up its work.", outflow: noOutflow } }),
    Scheme.named("consistent-splitting-liu", `Liu 2009, J. Comput. Phys. 228, 7250–7267, as in ${paper}, §2.3`),
  )
}
