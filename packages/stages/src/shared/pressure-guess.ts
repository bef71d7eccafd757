// The pressure from which a recovery starts. On a pair that is not inf-sup stable the projection is approximate, and
// leaves a share of the guess's error. That must not be a share of the pressure's level, which may be an atmosphere.

import { probesOf, type Problem, type StageContext, type Vector } from "@leray/core"
import { isApproximate } from "./projection.ts"

/** The pressure that the first open side sets at one of its points; 0 if none is given. */
function levelOf({ conditions, domain }: Problem, time: number): number {
  for (const [side, condition] of Object.entries(conditions)) {
    if (condition.kind !== "pressure" && condition.kind !== "traction") continue
    const [probe] = probesOf(domain, side)
    if (!probe) continue
    const value = condition.data.at(probe.point[0], probe.point[1], probe.point[2] ?? 0, time)
    return condition.kind === "pressure" ? value[0] : -probe.normal!.reduce((sum, n, k) => sum + n * value[k], 0)
  }
  return 0
}

/** Sets a pressure that has its boundary data. For an approximate projection it is harmonic, about the sides' level. */
export function makePressureGuess(context: StageContext): (pressure: Vector) => void {
  const { clock, problem, space, state, vectors } = context
  const layout = space.pressure
  const isGiven = Object.values(problem.conditions).some(({ kind }) => kind === "pressure" || kind === "traction")
  if (!isGiven || !isApproximate(context)) {
    return (pressure) => layout.constrain(pressure.fill(0), clock.time)
  }
  const laplacian = space.toolkit.diffusion(layout)
  const poisson = context.system("poisson", layout, [laplacian])
  const level = state.scratch("pressure's level", layout)
  const rest = state.scratch("potential", layout)
  return (pressure) => {
    level().fill(levelOf(problem, clock.time))
    pressure.set(level())
    layout.constrain(pressure, clock.time)
    vectors.blend(level(), 1, pressure, -1, level())
    laplacian.set(level(), -1, rest())
    poisson.solveHomogeneous([1], rest(), rest())
    vectors.add(pressure, 1, rest())
  }
}
