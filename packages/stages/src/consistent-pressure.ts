// Stages that find the whole pressure from a velocity, by the consistent pressure Poisson equation.

import { Input, Plugin, sentences } from "@leray/core"
import type { Action, ConvectionForm, Flow, NeedsOf, Rules, StageContext, StagePlugin } from "@leray/core"
import { Ports } from "./ports.ts"
import { packageName } from "./shared/operators.ts"
import { makeConsistentPressure } from "./shared/pressure-equation.ts"

/** The options of `Stage.recoverConsistentPressure`. They repeat those of the scheme's convection operator. */
export interface ConsistentPressureOptions {
  /** The form of N. The default is `"skew"`. */
  readonly convection?: ConvectionForm | undefined
  /** Whether outflow sides have the term for returning fluid. The default is true. */
  readonly backflow?: boolean | undefined
}

/** The options of `Stage.solveConsistentPressure`. */
export interface ConsistentStepOptions<Outlets extends boolean = boolean> extends ConsistentPressureOptions {
  /** Whether it takes outflow and traction sides, for which the scheme needs grad-div. The default is false. */
  readonly outlets?: Outlets | undefined
}

/** The rules of those options. */
export const consistentPressureRules = {
  convection: Input.optional(Input.oneOf("advective", "divergence", "skew")),
  backflow: Input.optional(Input.flag),
}

const about = {
  package: packageName,
  equations: [
    "(∇p, ∇q) = (f − N(u, u), ∇q) + ν ∫ (∇×u)·(n × ∇q) − ∫ (∂g/∂t·n) q,  over the closed sides",
    "p = ν n·∂u/∂n − t·n,  where the traction t is given",
  ],
  source: "Liu 2009, J. Comput. Phys. 228, 7250–7267",
}

const continuous = {
  "continuous-pressure": sentences(
    "The consistent pressure equation needs finite elements with a continuous pressure, such as Fem.p2p1() or Fem.p1p1().",
    "On this space use Stage.solvePressureIncrement() or Stage.recoverPressure().",
  ),
} as const

const withOutlets = {
  ...continuous,
  "grad-div": sentences(
    "Stage.solveConsistentPressure({ outlets: true }) needs grad-div, which is all that makes ∇·u zero on an outlet.",
    "Add Scheme.stabilizer(Stabilizer.gradDiv()) with a weight above 0.",
  ),
} as const

const after = {
  prediction: "Stage.solveConsistentPressure() has no velocity to work on yet. Put Stage.predictVelocity() before it.",
} as const

type StepRules<Outlets> = Rules<
  "pressure" | "pressure-update" | "scaled-pressure",
  [Outlets] extends [true] ? NeedsOf<typeof withOutlets> : NeedsOf<typeof continuous>,
  never,
  NeedsOf<typeof after>
>

function refuseOutlets({ boundaries }: Flow): string | undefined {
  const side = Object.keys(boundaries).find((name) => ["outflow", "traction"].includes(boundaries[name].kind))
  if (side === undefined) return undefined
  return (
    `Without grad-div, consistent splitting leaves ∇·u free on the open side ${side}. ` +
    "Use Boundary.pressure(p) there, or Schemes.pachecoSavBdf2 with gamma above 0; in a scheme of your own, " +
    "Stage.solveConsistentPressure({ outlets: true })."
  )
}

function buildStep(context: StageContext, { convection, backflow }: ConsistentPressureOptions): Action {
  const { clock, ports, space, state, vectors } = context
  const { field } = ports.find(Ports.prediction)!
  const factor = ports.find(Ports.pressureFactor)
  const pressure = state.history("pressure", space.pressure, 1)
  const equation = makeConsistentPressure(context, { convection, backflow })
  return () => {
    const psi = factor?.() ?? 1
    pressure.estimate(clock.end, 1, pressure.next)
    vectors.scale(pressure.next, psi, pressure.next)
    equation.solve({ time: clock.end, velocity: field.next }, pressure.next)
    vectors.scale(pressure.next, 1 / psi, pressure.next)
    space.pressure.constrain(pressure.next, clock.end)
    pressure.publish(clock.end)
  }
}

/**
 * Finds the new pressure from the predicted velocity. There is no increment and no projection, so the pair need not be
 * inf-sup stable. If the predictor has multiplied its pressure by a number ψ, the equation is that of ψp.
 */
export function solveConsistentPressure<const Outlets extends boolean = false>(
  options: ConsistentStepOptions<Outlets> = {},
): StagePlugin<NoInfer<StepRules<Outlets>>> {
  Input.checkOptions(
    "Stage.solveConsistentPressure",
    { ...consistentPressureRules, outlets: Input.optional(Input.flag) },
    options,
  )
  const stage: StagePlugin = Plugin.stage({
    ...about,
    id: "Stage.solveConsistentPressure",
    options,
    summary: "Finds the whole pressure from the new velocity.",
    provides: ["pressure", "pressure-update", "scaled-pressure"],
    requires: options.outlets ? withOutlets : continuous,
    refuses: options.outlets ? undefined : refuseOutlets,
    after,
    build: (context) => buildStep(context, options),
  })
  return stage as StagePlugin<StepRules<Outlets>>
}

/** Finds the pressure of the current velocity, at t = 0 or before output, by one Poisson solve. */
export function recoverConsistentPressure(options: ConsistentPressureOptions = {}) {
  Input.checkOptions("Stage.recoverConsistentPressure", consistentPressureRules, options)
  return Plugin.stage({
    ...about,
    id: "Stage.recoverConsistentPressure",
    options,
    summary: "Finds the whole pressure from the current velocity.",
    provides: ["pressure"],
    requires: continuous,
    build(context) {
      const { space, state } = context
      const velocity = state.history("velocity", space.velocity, 1)
      const pressure = state.history("pressure", space.pressure, 1)
      const equation = makeConsistentPressure(context, options)
      return () => {
        const time = velocity.timeOf(1)
        equation.solve({ time, velocity: velocity.past(1) }, pressure.next.fill(0))
        pressure.publish(time)
      }
    },
  })
}
