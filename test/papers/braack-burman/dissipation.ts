import { withPlan } from "../../support/runs.ts"
import { valueOf } from "../../support/stabilized.ts"

/** The means of S(u, u)^½ and ν^½ ‖∇v‖ over steps of 0.05, as in Table 7.2, and the largest speed of the run. */
export const meanDissipation = (flow, scheme, steps: number) =>
  withPlan(flow, scheme, { expectedStep: 0.05 }, (plan) => {
    const result = { artificial: 0, physical: 0, topSpeed: 0 }
    for (let step = 0; step < steps; step++) {
      plan.step(0.05)
      const u = [plan.space.velocity, plan.velocity.past(1)]
      const p = [plan.space.pressure, plan.pressure().past(1)]
      const added = plan.momentum.terms.filter((term) => term.carry && term.rule?.kind !== "self-carried")
      const viscous = plan.momentum.terms.filter((term) => term.diffusivity)
      result.artificial += Math.sqrt(valueOf(plan, added, u) + valueOf(plan, plan.continuity, p)) / steps
      result.physical += Math.sqrt(valueOf(plan, viscous, u)) / steps
      result.topSpeed = Math.max(result.topSpeed, plan.vectors.maxAbs(plan.velocity.past(1)))
    }
    return result
  })
