// How a flow nears its steady state.

import { distance } from "./runs.ts"

/** The relative change of the nodal velocity in each step, until it is below a tolerance or the steps are used up. */
export function changesUntil(plan, dt: number, tolerance: number, mostSteps: number): number[] {
  const changes: number[] = []
  while (changes.length < mostSteps && !(changes.at(-1) < tolerance)) {
    const before = plan.velocity.past(1).slice()
    plan.step(dt)
    const now = plan.velocity.past(1)
    changes.push((distance(now, before) * Math.sqrt(now.length)) / Math.hypot(...now))
  }
  return changes
}
