import { errorsOf } from "@leray/pipeline"
import { Fem, Scheme, Time } from "leray"
import { withPlan } from "../../support/runs.ts"
import { gradientError, interpolant } from "../../support/stabilized.ts"

/** The degree of a space, by its name. */
export const degreeOf = (space: string): number => Number(space[1])

/** The steady form of a scheme. Its loops converge within one step. */
export const steady = (make, space, options = {}) =>
  make(Fem[space](), options).pipe(Scheme.time(Time.steady()), Scheme.initial())

/** Lends the plan of a steady solve from rest, with how often it has solved and how often it has linearized. */
export function solved(flow, scheme, use) {
  const counts = {}
  const afterStage = ({ id }) => (counts[id] = (counts[id] ?? 0) + 1)
  return withPlan(
    { ...flow, initial: [0, 0, 0].slice(-flow.domain.dimension) },
    scheme,
    { expectedStep: 1, afterStage },
    (plan) => {
      plan.step(1)
      const solves = counts["Stage.solveCoupled"]
      return use(plan, { solves, builds: counts["Stage.linearize"] ?? solves })
    },
  )
}

/** The L² norms of the errors in u, ∇u, p and ∇p. */
export function errorNorms(plan): number[] {
  const { space, problem } = plan
  const root = Math.sqrt(space.volume)
  return [
    root * errorsOf(plan).velocity,
    gradientError(space.velocity, plan.velocity.past(1), problem.exact.velocity),
    root * errorsOf(plan).pressure,
    gradientError(space.pressure, plan.pressure().past(1), problem.exact.pressure),
  ]
}

/** p_max − p_min */
export const pressureRange = (plan) => Math.max(...plan.pressure().past(1)) - Math.min(...plan.pressure().past(1))

/** The flow rate of the periodic tube, ∫ u dV over its length. */
export function flowRate(plan): number {
  const { velocity } = plan.space
  return (
    velocity.inner(
      plan.velocity.past(1),
      interpolant(plan, velocity, () => [1, 0]),
    ) /
    (2 * Math.PI)
  )
}
