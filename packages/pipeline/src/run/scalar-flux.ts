// The diffusive flux of a scalar through a side: the space's own, or from the residual of its equation.

import { InputError, makeBoundaryRate, scalarHistory, slopeWeights } from "@leray/core"
import type { CarriedScalar, Vector, Weights } from "@leray/core"
import type { Plan } from "../plan/plan.ts"

/** What a term of the step, such as a stabilizer's, makes of a formula that is only ∂T/∂t, and of one that is only T. */
const onlySlope: Weights = { derivative: [1], implicit: [0], extrapolation: [0], position: 1 }
const onlyValue: Weights = { ...onlySlope, derivative: [0], implicit: [1] }

/** Plans M ∂T/∂t + Σ terms − source. The slope is the backward difference of the formula's order. */
function makeResidual(plan: Plan, { problem, balance }: CarriedScalar): () => Vector {
  const { clock, state, vectors, velocity } = plan
  const levels = clock.formula.order + 1
  const history = scalarHistory(plan, problem, levels)
  const { layout } = history
  const [load, slope] = ["residual", "slope"].map((name) => state.scratch(name, layout))
  const setBoundaryRate = makeBoundaryRate(plan, layout)
  let madeAt = -1

  function setSlope(): void {
    const times = Array.from({ length: Math.min(levels, history.count) }, (_, k) => history.timeOf(k + 1))
    if (clock.formula.steady) slope().fill(0)
    else if (times.length === 1) setBoundaryRate(slope())
    else history.combine([0, ...slopeWeights(times)], slope())
  }

  function update(): void {
    setSlope()
    balance.rate(history.past(1), clock.end, load())
    vectors.scale(load(), -1, load())
    layout.mass.add(slope(), 1, load())
    for (const { rule, form, weight, carry, known } of balance.terms) {
      if (rule?.kind !== "step") continue
      carry?.(velocity.past(1), clock.end)
      form.add(history.past(1), weight * rule.weights(onlyValue)[0], load())
      form.add(slope(), weight * rule.weights(onlySlope)[0], load())
      known?.(-weight, load())
    }
  }

  return () => {
    if (madeAt !== clock.tick) update()
    madeAt = clock.tick
    return load()
  }
}

/** Gives the function that measures the flux of a scalar through a side. All sides share one residual in a step. */
export function makeScalarFlux(plan: Plan): (name: string, side: string) => number {
  const meters = new Map(
    plan.scalars.map((scalar) => {
      const layout = plan.space.scalars![scalar.problem.name]
      const residual = layout.fluxFromResidual && makeResidual(plan, scalar)
      function measure(side: string): number {
        if (residual) return layout.fluxFromResidual!(side, scalar.field.past(1), plan.clock.end, residual)
        if (layout.flux) return layout.flux(side, scalar.field.past(1), plan.clock.end)
        throw new InputError({ message: "Monitor.scalarFlux: this space cannot measure it. Use Mac.grid()." })
      }
      return [scalar.problem.name, measure]
    }),
  )
  return (name, side) => meters.get(name)!(side)
}
