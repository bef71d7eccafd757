import { Input, Plugin } from "@leray/core"
import type { NeedsOf, Rules, StagePlugin } from "@leray/core"
import { Ports } from "./ports.ts"
import { heldAdvance } from "./shared/held-advance.ts"
import { packageName } from "./shared/operators.ts"
import { defaultStart } from "./start.ts"

/** Which pressure a predictor uses: the newest one, the line through the newest two, or none. */
export type PredictorPressure = "lagged" | "extrapolated" | "none"

/** The options of `Stage.predictVelocity`. */
export interface PredictOptions<Pressure extends PredictorPressure = PredictorPressure> {
  /** The default is `"lagged"`. Inside a loop, the last iterate takes the place of the past values. */
  readonly pressure?: Pressure | undefined
  /** A name under which ũ keeps a history of its own, for the time formula to use in place of the velocity's. */
  readonly into?: string | undefined
}

const withPressure = {
  "pressure-update":
    'Stage.predictVelocity() uses a pressure that no stage updates. Add Stage.updatePressure(), or use Stage.predictVelocity({ pressure: "none" }).',
} as const

const withoutPressure = {
  pressure:
    "No stage computes the pressure. Add Stage.updatePressure() to the step, or Scheme.output(Stage.recoverPressure()).",
} as const

/** Without a pressure in the predictor, the step itself stabilizes the pressure, by δt Δp (Codina 2001, §2.3). */
type PredictRules<Pressure> = [Pressure] extends ["none"]
  ? Rules<"prediction" | "non-incremental" | "stable-pressure", NeedsOf<typeof withoutPressure>, never, never>
  : Rules<"prediction", NeedsOf<typeof withPressure>, never, never>

const pressureTerms: Record<PredictorPressure, string> = {
  lagged: " + ∇pⁿ",
  extrapolated: " + ∇(2pⁿ − pⁿ⁻¹)",
  none: "",
}

/** Advances the momentum equation with a known pressure, to a tentative velocity ũ that need not be solenoidal. */
export function predictVelocity<const Pressure extends PredictorPressure = "lagged">(
  options: PredictOptions<Pressure> = {},
): StagePlugin<NoInfer<PredictRules<Pressure>>> {
  const pressures = Input.oneOf("lagged", "extrapolated", "none")
  const fields = { pressure: Input.optional(pressures), into: Input.optional(Input.text) }
  Input.checkOptions("Stage.predictVelocity", fields, options)
  const kind: PredictorPressure = options.pressure ?? "lagged"
  const levels = ["none", "lagged", "extrapolated"].indexOf(kind)
  // A field with a history of its own need not be near the velocity, which is what obstacles hold.
  const held = options.into === undefined ? ["flow-rate", "obstacles"] : ["flow-rate"]

  const stage: StagePlugin = Plugin.stage({
    id: "Stage.predictVelocity",
    options,
    package: packageName,
    summary: "Advances the momentum equation to a tentative velocity ũ.",
    equations: [`∂ũ/∂t + N − νΔũ${pressureTerms[kind]} = f,  with the boundary data of tⁿ⁺¹`],
    provides: ["prediction", ...held, ...(levels === 0 ? ["non-incremental", "stable-pressure"] : [])],
    requires: levels === 0 ? withoutPressure : withPressure,
    defaults: defaultStart(),
    build(context) {
      const { clock, ports, space, state } = context
      const field = state.history(options.into ?? "velocity", space.velocity, 1)
      if (levels === 0) {
        ports.provide(Ports.prediction, { field, pressure: undefined })
        return heldAdvance(context, field)
      }

      const pressure = state.history("pressure", space.pressure, levels)
      const known = state.scratch("predictor's", space.pressure)
      const advance = heldAdvance(context, field, (scale, load) => space.gradient.add(known(), -scale, load))
      ports.provide(Ports.prediction, { field, pressure: known })
      function predict(): void {
        pressure.estimate(clock.time, levels, known())
        advance()
      }
      return Object.assign(predict, advance)
    },
  })
  return stage as StagePlugin<PredictRules<Pressure>>
}
