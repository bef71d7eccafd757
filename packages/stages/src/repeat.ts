import { CompositionError, Input, InputError, Plugin, restSpeed, SolverError, tagOf } from "@leray/core"
import type { Action, InOrder, StageContext, StagePlugin } from "@leray/core"
import { packageName } from "./shared/operators.ts"

/** How long a loop runs: a number of `times`, or until a pass changes the velocity by less than `tolerance`. */
export type RepeatOptions =
  | { readonly times: number }
  | {
      /** Relative, in L². */
      readonly tolerance: number
      /** The default is 100. */
      readonly mostPasses?: number | undefined
      /** Whether a loop that has not converged by then is an error (`"fail"`, the default) or keeps its last pass. */
      readonly unconverged?: "fail" | "accept" | undefined
    }

type Convergence = Extract<RepeatOptions, { tolerance: number }>

function untilConverged(context: StageContext, pass: () => void, options: Convergence): Action {
  const { tolerance, mostPasses = 100, unconverged } = options
  const { arena, space, state, vectors } = context
  const layout = space.velocity
  const velocity = state.history("velocity", layout, 1)
  const pressure = state.history("pressure", space.pressure, 1)
  // Loops nest, so each has a vector of its own.
  const change = arena.vector(layout.size)
  return () => {
    const residuals: number[] = []
    pass()
    if (!velocity.published) {
      const message = "Stage.repeat({ tolerance }) watches the velocity, which none of its stages sets. Use { times }."
      throw new CompositionError({ message })
    }
    while (residuals.length + 1 < mostPasses) {
      change.set(velocity.next)
      pass()
      vectors.add(change, -1, velocity.next)
      if (vectors.maxAbs(change) <= restSpeed(context, { pressure: vectors.maxAbs(pressure.past(1)), over: "step" }))
        return
      const squared = layout.inner(change, change)
      residuals.push(Math.sqrt(squared / layout.inner(velocity.next, velocity.next)))
      if (residuals.at(-1)! <= tolerance) return
    }
    if (unconverged === "accept") return
    const message =
      `A loop has not converged in ${mostPasses} passes: the velocity still changes by ` +
      `${residuals.at(-1)?.toPrecision(3)}, against ${tolerance}. Take a smaller step, or raise mostPasses.`
    throw new SolverError({ message, residuals })
  }
}

function checkOptions(options: RepeatOptions): void {
  const optionalCount = Input.optional(Input.count)
  const fields = { times: optionalCount, tolerance: Input.optional(Input.positive), mostPasses: optionalCount }
  Input.checkOptions("Stage.repeat", { ...fields, unconverged: Input.optional(Input.oneOf("fail", "accept")) }, options)
  const { times, tolerance, mostPasses, unconverged } = options as Record<string, unknown>
  if (times === undefined ? tolerance !== undefined : (tolerance ?? mostPasses ?? unconverged) === undefined) return
  throw new InputError({ message: `Stage.repeat is given ${Input.show(options)}; it needs either times or tolerance.` })
}

/**
 * Runs stages several times in one substep. From the second pass on, each stage takes the last iterate wherever it
 * would take a lagged or extrapolated value, so a loop also iterates the linearized convection (Picard).
 */
export function repeat<const Stages extends readonly StagePlugin[]>(
  options: RepeatOptions,
  ...stages: Stages
): StagePlugin<NoInfer<InOrder<Stages>>> {
  checkOptions(options)
  const isStage = (stage: unknown): boolean => tagOf(stage) === "leray/Plugin" && (stage as Plugin).kind === "stage"
  Input.check("What Stage.repeat repeats", Input.listOf("stages", Input.rule("a stage", isStage)), stages)
  const { times, tolerance } = options as Partial<Convergence & { times: number }>
  const loop: StagePlugin = Plugin.stage({
    id: "Stage.repeat",
    options,
    package: packageName,
    summary: times ? `Repeats these stages ${times} times.` : `Repeats these stages to a tolerance of ${tolerance}.`,
    provides: times ? [] : ["converged-loop"],
    children: stages,
    build(context, actions) {
      const pass = (): void => actions.forEach((action) => action())
      if (times === undefined) return untilConverged(context, pass, options as Convergence)
      return () => {
        for (let k = 0; k < times; k++) pass()
      }
    },
  })
  return loop as StagePlugin<InOrder<Stages>>
}
