import { CompositionError, Input, InputError, Plugin, restSpeed, SolverError, tagOf } from "@leray/core"
import type { Action, History, InOrder, StageContext, StagePlugin } from "@leray/core"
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
      /** Whether the `"velocity"` alone must settle (the default), or `"both"` it and the pressure. */
      readonly watch?: "velocity" | "both" | undefined
      /** The ω of X ← ωX_new + (1 − ω)X_old, for both fields, after each pass but the first. The default is 1. */
      readonly relaxation?: number | undefined
    }

type Convergence = Extract<RepeatOptions, { tolerance: number }>

/** A velocity that changes by less than this has settled to round-off, and so has a pressure, however small it is. */
const roundOff = 1e-12

/** Follows the new level of a field through a pass. Loops nest, so each has a vector of its own. */
function follow({ arena, vectors }: StageContext, history: History, relaxation: number) {
  const { layout } = history
  const change = arena.vector(layout.size)
  return {
    change,
    before: () => change.set(history.next),
    /** Relaxes the field, and gives its relative change. */
    after(): number {
      if (!history.published) return 0
      vectors.add(change, -1, history.next)
      if (relaxation !== 1) vectors.add(history.next, 1 - relaxation, change)
      const squared = layout.inner(change, change)
      return squared === 0 ? 0 : Math.sqrt(squared / layout.inner(history.next, history.next))
    },
  }
}

function untilConverged(context: StageContext, pass: () => void, options: Convergence): Action {
  const { tolerance, mostPasses = 100, unconverged, watch, relaxation = 1 } = options
  const { space, state, vectors } = context
  const velocity = state.history("velocity", space.velocity, 1)
  const pressure = state.history("pressure", space.pressure, 1)
  const fields = watch === "both" || relaxation !== 1 ? [velocity, pressure] : [velocity]
  const followed = fields.map((history) => follow(context, history, relaxation))
  return () => {
    const residuals: number[] = []
    pass()
    if (!velocity.published) {
      const message = "Stage.repeat({ tolerance }) watches the velocity, which none of its stages sets. Use { times }."
      throw new CompositionError({ message })
    }
    while (residuals.length + 1 < mostPasses) {
      followed.forEach((field) => field.before())
      pass()
      const [ofVelocity, ofPressure] = followed.map((field) => field.after())
      const rest = restSpeed(context, { pressure: vectors.maxAbs(pressure.past(1)), over: "step" })
      if (vectors.maxAbs(followed[0].change) <= rest) return
      residuals.push(watch === "both" && ofVelocity > roundOff ? Math.max(ofVelocity, ofPressure) : ofVelocity)
      if (residuals.at(-1)! <= tolerance) return
    }
    if (unconverged === "accept") return
    const message =
      `A loop has not converged in ${mostPasses} passes: the ${watch === "both" ? "flow" : "velocity"} still changes by ` +
      `${residuals.at(-1)?.toPrecision(3)}, against ${tolerance}. Raise mostPasses, or change the step: ` +
      "most loops converge faster at a smaller one, but that of a stabilized pressure may need a larger one."
    throw new SolverError({ message, residuals })
  }
}

function checkOptions(options: RepeatOptions): void {
  const optionalCount = Input.optional(Input.count)
  const fields = {
    times: optionalCount,
    tolerance: Input.optional(Input.positive),
    mostPasses: optionalCount,
    unconverged: Input.optional(Input.oneOf("fail", "accept")),
    watch: Input.optional(Input.oneOf("velocity", "both")),
    relaxation: Input.optional(
      Input.rule("a number above 0 and below 2", (it) => typeof it === "number" && it > 0 && it < 2),
    ),
  }
  Input.checkOptions("Stage.repeat", fields, options)
  const { times, ...rest } = options as Record<string, unknown>
  if (times === undefined ? rest.tolerance !== undefined : Object.values(rest).every((it) => it === undefined)) return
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
