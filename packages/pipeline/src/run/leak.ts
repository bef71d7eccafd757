// A projection does not know the obstacles. If they leave a given flux no way round, it takes that flux through them.

import type { Plan } from "../plan/plan.ts"

/** The speed in the solid, over the run's highest, above which the fluid is said to pass through. */
const mostLeak = 0.02

/** Warns if the fluid now passes through the obstacles. */
export function warnOfLeak({ arena, problem, space, velocity }: Plan, topSpeed: number): string[] {
  const hasGivenFlux =
    problem.flow.bulkVelocity || Object.values(problem.conditions).some((it) => it.kind === "velocity")
  if (!space.immersed || !hasGivenFlux) return []
  const { entries, drag } = space.immersed
  const current = velocity.past(1)
  let largest = 0
  for (let n = 0; n < entries.length && drag[n] === Infinity; n++) {
    largest = Math.max(largest, Math.abs(current[entries[n]]))
  }
  const share = arena.ranks.max(largest) / topSpeed
  if (!(share > mostLeak)) return []
  const cause = `Fluid passes through the obstacles, at ${Math.round(100 * share)}% of the highest speed.`
  return [`${cause} Leave it a way round them that is some cells wide. If it has one, take more and smaller steps.`]
}
