// The predictor–multicorrector. It iterates towards the trapezoidal rule uⁿ⁺¹ = uⁿ + δt (α aⁿ⁺¹ + (1 − α) aⁿ), where
// α is the θ of the time formula, and the acceleration a obeys the momentum equation at tⁿ⁺¹.

import { CompositionError, Input, Plugin } from "@leray/core"
import type { Action, History, NeedsOf, Port, Rules, StageContext, StagePlugin, Vector } from "@leray/core"
import { continuityHolds } from "./shared/identity.ts"
import { makeLumped, needsLumping, viscousTerms } from "./shared/lumped.ts"
import { carryContinuity, packageName } from "./shared/operators.ts"
import { defaultCoupledSolver, makeSaddlePoint } from "./shared/saddle-point.ts"
import { makeRecovery, projectInitialVelocity } from "./start.ts"
import { infSup } from "./update.ts"

const source = "Blasco, Codina and Huerta 1998, Int. J. Numer. Meth. Fluids 28, 1391–1419, (29)–(37)"

/** Sets the acceleration's new level to that of the current iterate. */
const accelerate = { name: "acceleration" } as Port<() => Vector>

const accelerationOf = ({ space, state }: StageContext): History => state.history("acceleration", space.velocity, 1)

/** 1/(α δt) */
const rateOf = ({ clock }: StageContext): number => clock.weights.derivative[0] / clock.weights.implicit[0]

const startAcceleration = () =>
  Plugin.stage({
    id: "Stage.startAcceleration",
    package: packageName,
    summary: "Finds the acceleration and the pressure of the initial velocity.",
    equations: ["a + ∇p = f − N(u) + νΔu,  ∇·a = 0,  a = ∂g/∂t where u = g is given"],
    build(context) {
      const acceleration = accelerationOf(context)
      const recover = makeRecovery(context)
      return () => {
        acceleration.next.set(recover())
        acceleration.publish(context.clock.time)
      }
    },
  })

/** Starts a step from the stored acceleration and the last pressure. */
export function predictFromAcceleration() {
  return Plugin.stage({
    id: "Stage.predictFromAcceleration",
    package: packageName,
    summary: "Predicts the velocity from the last acceleration.",
    equations: ["û = uⁿ + (1 − α) δt aⁿ,  u₀ = û with the boundary data of tⁿ⁺¹,  p₀ = pⁿ"],
    source,
    provides: ["acceleration"],
    requires: {
      multicorrection: "Stage.predictFromAcceleration() solves no equation. Put Stage.correctResidual() after it.",
    },
    defaults: [{ phase: "initial", stages: [projectInitialVelocity(), startAcceleration()] }],
    build(context) {
      const { clock, ports, space, state, vectors } = context
      if (clock.formula.levels > 1 || clock.formula.explicitForce || clock.formula.steady) {
        const message =
          "Stage.predictFromAcceleration() takes its α from Time.theta(α) or Time.euler(). Use one of them."
        throw new CompositionError({ message })
      }
      const velocity = state.history("velocity", space.velocity, 1)
      const pressure = state.history("pressure", space.pressure, 1)
      const acceleration = accelerationOf(context)
      const predicted = state.scratch("predicted", space.velocity)
      ports.provide(accelerate, () => {
        vectors.blend(acceleration.next, rateOf(context), velocity.next, -rateOf(context), predicted())
        acceleration.publish(clock.end)
        return acceleration.next
      })
      return () => {
        vectors.blend(predicted(), 1, velocity.past(1), clock.weights.implicit[1] * clock.size, acceleration.past(1))
        velocity.next.set(predicted())
        space.velocity.constrain(velocity.next, clock.end)
        velocity.publish(clock.end)
        pressure.next.set(pressure.past(1))
        space.pressure.constrain(pressure.next, clock.end)
        pressure.publish(clock.end)
      }
    },
  })
}

/** Corrects the iterates, from the load f − A(u) u − K u − M a, which it may overwrite. */
type Corrector = ((load: Vector, velocity: Vector, pressure: Vector) => void) & Pick<Action, "largestStep">

function lumpedCorrector(context: StageContext): Corrector {
  const lumped = makeLumped(context)
  function correct(load: Vector, velocity: Vector, pressure: Vector): void {
    context.space.gradient.add(pressure, -1, load)
    lumped.add(load, 1 / rateOf(context), velocity)
    lumped.project(rateOf(context), velocity, pressure)
  }
  return Object.assign(correct, { largestStep: lumped.largestStep })
}

function viscousCorrector(context: StageContext): Corrector {
  const terms = viscousTerms(context)
  const forms = [context.space.velocity.mass, ...terms.map((term) => term.form)]
  const diffusivity = (): number => terms.reduce((sum, term) => sum + (term.diffusivity ?? 0), 0)
  const { continuity } = context
  const solve = makeSaddlePoint(context, { name: "the viscous corrector", forms, diffusivity, continuity })
  return (load, velocity, pressure) => {
    const weights = [rateOf(context), ...terms.map((term) => term.weight)]
    forms.forEach((form, k) => form.add(velocity, weights[k], load))
    solve(weights, load, { velocity, pressure })
  }
}

/** The options of `Stage.correctResidual`. */
export interface ResidualOptions<Metric extends "lumped" | "viscous" = "lumped" | "viscous"> {
  /** The matrix B of the correction: the `"lumped"` mass, or `"viscous"` (the default), which is M + α δt K. */
  readonly metric?: Metric | undefined
}

const after = {
  acceleration: "Stage.correctResidual() has no iterate to correct yet. Put Stage.predictFromAcceleration() before it.",
} as const

type ResidualRules<Metric> = Rules<
  "multicorrection" | "pressure" | "pressure-update",
  [Metric] extends ["lumped"] ? NeedsOf<typeof needsLumping> : never,
  NeedsOf<typeof infSup>,
  NeedsOf<typeof after>
>

/** One pass of the corrector. Repeated, it solves the trapezoidal rule with every term implicit. */
export function correctResidual<const Metric extends "lumped" | "viscous" = "viscous">(
  options: ResidualOptions<Metric> = {},
): StagePlugin<NoInfer<ResidualRules<Metric>>> {
  Input.checkOptions("Stage.correctResidual", { metric: Input.optional(Input.oneOf("lumped", "viscous")) }, options)
  const isLumped = options.metric === "lumped"
  const stage: StagePlugin = Plugin.stage({
    id: "Stage.correctResidual",
    options,
    package: packageName,
    summary: "Corrects velocity and pressure by the residual of the momentum equation.",
    equations: [
      "R = f(tⁿ⁺¹) − M (uᵢ − û)/αδt − K uᵢ − A(uᵢ) uᵢ − G pᵢ",
      `${isLumped ? "M_L" : "(M + αδt K)"} δu/αδt + G δp = R,  D (uᵢ + δu) = 0`,
    ],
    source,
    provides: ["multicorrection", "pressure", "pressure-update"],
    requires: isLumped ? needsLumping : undefined,
    safeWith: infSup,
    after,
    defaults: isLumped ? [] : [defaultCoupledSolver()],
    build(context) {
      const { clock, momentum, ports, space, state } = context
      const velocity = state.history("velocity", space.velocity, 1)
      const pressure = state.history("pressure", space.pressure, 1)
      const load = state.scratch("right side", space.velocity)
      const acceleration = ports.find(accelerate)!
      const corrector = isLumped ? lumpedCorrector(context) : viscousCorrector(context)
      function correct(): void {
        momentum.rate(velocity.next, clock.end, load())
        space.velocity.mass.add(acceleration(), -1, load())
        carryContinuity(context, velocity.next)
        corrector(load(), velocity.next, pressure.next)
        acceleration()
      }
      return Object.assign(correct, { identities: [continuityHolds(context)], largestStep: corrector.largestStep })
    },
  })
  return stage as StagePlugin<ResidualRules<Metric>>
}
