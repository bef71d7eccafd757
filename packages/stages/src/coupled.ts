import { Input, Plugin, type StageContext, type Term } from "@leray/core"
import { linearization } from "./linearize.ts"
import { continuityCoupling } from "./shared/coupling.ts"
import { continuityHolds } from "./shared/identity.ts"
import { makeNewtonBlend, plainNewton } from "./shared/newton.ts"
import { packageName } from "./shared/operators.ts"
import { defaultCoupledSolver, makeSaddlePoint } from "./shared/saddle-point.ts"
import { defaultStart } from "./start.ts"
import { infSup } from "./update.ts"

/** The options of `Stage.solveCoupled`. */
export interface CoupledOptions {
  /**
   * Which velocity continuity holds for: the `"new"` one (the default), or the one that is `"weighted"` as the implicit
   * terms are, θuⁿ⁺¹ + (1 − θ)uⁿ. A stabilizer's terms belong to that time, so only the second keeps θ = ½ of second
   * order with them. But an initial velocity that misses the equation then makes the fields alternate for ever.
   */
  readonly continuity?: "new" | "weighted" | undefined
}

/** The context in which continuity has D Σ implicit[j] uⱼ in place of D uⁿ⁺¹. */
function withWeightedContinuity(context: StageContext): StageContext {
  const rest: Term = {
    form: context.space.divergence,
    weight: 1,
    treatment: "implicit",
    rule: { kind: "step", weights: ({ implicit }) => implicit.with(0, implicit[0] - 1) },
  }
  return { ...context, coupling: [...context.coupling, rest] }
}

/** Solves for the velocity and the pressure together. It has no splitting error, so it is the reference for one. */
export function solveCoupled(options: CoupledOptions = {}) {
  Input.checkOptions("Stage.solveCoupled", { continuity: Input.optional(Input.oneOf("new", "weighted")) }, options)
  const isWeighted = options.continuity === "weighted"
  return Plugin.stage({
    id: "Stage.solveCoupled",
    options,
    package: packageName,
    summary: "Solves for the velocity and the pressure together.",
    equations: [`∂u/∂t + N − νΔuⁿ⁺¹ + ∇pⁿ⁺¹ = f,  ∇·${isWeighted ? "(θuⁿ⁺¹ + (1 − θ)uⁿ)" : "uⁿ⁺¹"} = 0`],
    provides: ["pressure", "pressure-update", "coupled", "averaged-pressure", "stabilizer-coupling"],
    safeWith: infSup,
    defaults: [...defaultStart(), defaultCoupledSolver()],
    build(given) {
      const context = isWeighted ? withWeightedContinuity(given) : given
      const { clock, continuity, coupling, momentum, space, state } = context
      const velocity = state.history("velocity", space.velocity, 1)
      const pressure = state.history("pressure", space.pressure, 1)
      const linearized = context.ports.find(linearization)
      const equation = linearized ?? momentum.implicitSystem(velocity)
      const load = state.scratch("right side", space.velocity)
      const coupled = continuityCoupling(context, velocity)
      const { averaged } = clock.formula
      const gradients = [
        { form: space.gradient, weight: 1 },
        ...coupling.filter(({ form }) => form.row === space.velocity),
      ]
      const solveSystem = makeSaddlePoint(context, {
        name: "the coupled system",
        forms: equation.forms,
        diffusivity: momentum.implicitDiffusivity,
        continuity,
        coupling,
        known: coupled?.known,
        pressureShare: () => (averaged ? clock.weights.implicit[0] : 1),
      })
      const newton = linearized ? plainNewton : makeNewtonBlend(context)

      function solve(): void {
        equation.load(load(), newton.share())
        coupled?.update()
        const time = averaged ? clock.end : clock.time
        if (averaged)
          for (const it of gradients) it.form.add(pressure.past(1), -it.weight * clock.weights.implicit[1], load())
        pressure.estimate(time, 1, pressure.next)
        space.pressure.constrain(pressure.next, time)
        velocity.estimate(clock.end, clock.formula.levels, velocity.next)
        space.velocity.constrain(velocity.next, clock.end)
        const fields = { velocity: velocity.next, pressure: pressure.next }
        newton.watch(velocity.next, () => solveSystem(equation.weights(), load(), fields))
        velocity.publish(clock.end)
        pressure.publish(time)
      }

      return Object.assign(solve, { identities: [continuityHolds(context, coupled)] })
    },
  })
}
