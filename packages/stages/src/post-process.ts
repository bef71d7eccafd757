import { Input, Plugin, reportedPressure, sentences } from "@leray/core"
import { consistentPressureRules, type ConsistentPressureOptions } from "./consistent-pressure.ts"
import { packageName } from "./shared/operators.ts"
import { makeConsistentPressure } from "./shared/pressure-equation.ts"

/** The options of `Stage.postProcessPressure`. */
export interface PostProcessOptions extends ConsistentPressureOptions {
  /** The degree of the pressure that is reported. The default is 2. */
  readonly degree?: 1 | 2 | undefined
}

/**
 * Reports the pressure that the consistent Poisson equation finds from the current velocity, in place of the scheme's
 * own. It belongs in `Scheme.output`. No step ever reads it, and forces still come from the scheme's own pressure.
 */
export function postProcessPressure(options: PostProcessOptions = {}) {
  const id = "Stage.postProcessPressure"
  Input.checkOptions(id, { ...consistentPressureRules, degree: Input.optional(Input.oneOf(1, 2)) }, options)
  return Plugin.stage({
    id,
    options,
    package: packageName,
    summary: "Finds a more accurate pressure from the current velocity, for output only.",
    equations: ["(∇p, ∇q) = (f − N(u, u), ∇q) + ν ∫ (∇×u)·(n × ∇q) − ∫ (∂g/∂t·n) q,  over the closed sides"],
    source: "Guermond, Marra and Quartapelle 2006, (4.18)",
    requires: {
      "continuous-velocity": sentences(
        "Stage.postProcessPressure() needs continuous finite elements, such as Fem.p2p1().",
        "On this space use Stage.recoverPressure().",
      ),
    },
    build(context) {
      const { space, state } = context
      const velocity = state.history("velocity", space.velocity, 1)
      const equation = makeConsistentPressure(context, { ...options, degree: options.degree ?? 2 })
      const pressure = state.history(reportedPressure, equation.layout, 1)
      return () => {
        const time = velocity.timeOf(velocity.published ? 0 : 1)
        equation.solve({ time, velocity: velocity.published ? velocity.next : velocity.past(1) }, pressure.next.fill(0))
        pressure.publish(time)
      }
    },
  })
}
