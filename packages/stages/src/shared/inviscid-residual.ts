// The momentum equation without its viscous term, tested with the pressure's gradients: (∇p, ∇q) = R(q), where
//
//     R(q) = −(H, ∇q) − τ₀ ∮ (u·n) q,    H = Σ τⱼ ũⱼ − f,  j ≥ 1,
//
// for a solenoidal u. The τⱼ are the formula's weights, and the ũⱼ the carried past levels (Minev 2001, (10) and (26)).

import { carriedPast, onNewTime, type History, type StageContext, type Vector } from "@leray/core"
import { makeBuoyantLoad } from "./buoyancy.ts"

/** What the stages that use R need. */
export const residualNeeds = {
  "continuous-pressure":
    "This stage tests the momentum equation with the pressure's gradient, so the pressure must be continuous. Use Fem.p2p2() or Fem.p1p1().",
  characteristics:
    "This stage needs the convection in the past levels, and none in the momentum solve. Add Scheme.operator(Convection.characteristics()).",
} as const

/** Gives the function that sets a load to R. Only the values of `velocity` on the sides count. */
export function makeInviscidResidual(
  context: StageContext,
  history: History,
): (velocity: Vector, load: Vector) => void {
  const { arena, clock, momentum, problem, space, state, vectors } = context
  const { force } = problem
  const { form } = space.toolkit.weakForms!
  const points = space.toolkit.quadratureValues!
  const sides = Object.keys(problem.conditions)
  const flux = sides.length > 0 && form(space.pressure, space.velocity, [{ test: "value", trial: "normal", sides }])
  const carried = carriedPast(momentum.terms, history)
  const atRest = carried ? undefined : form(space.pressure, space.velocity, [{ test: "gradient", trial: "value" }])
  const past = state.scratch("past", space.velocity)
  const addBuoyancy = makeBuoyantLoad(context, space.pressure)
  const forceLoad = state.scratch("force", space.pressure)
  const forceValues = force && arena.vector(points().size)
  const loadForce =
    force &&
    onNewTime([force], (time) => {
      points().addData(force, time, 1, forceValues!.fill(0))
      points().addGradientLoad(forceValues!, 1, forceLoad().fill(0))
    })

  return (velocity, load) => {
    const { derivative } = clock.weights
    if (carried) points().addGradientLoad(carried(), -1, load.fill(0))
    else {
      history.combine(derivative.with(0, 0), past())
      atRest!.set(past(), -1, load)
    }
    if (flux) flux.add(velocity, -derivative[0], load)
    addBuoyancy?.(clock.time, load)
    if (!loadForce) return
    loadForce(clock.time)
    vectors.add(load, 1, forceLoad())
  }
}
