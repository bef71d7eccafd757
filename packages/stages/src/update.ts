import { Input, Plugin, sentences } from "@leray/core"
import { Ports } from "./ports.ts"
import { makeAddSolved, packageName, rotationalViscosity } from "./shared/operators.ts"

/** The rule of every coupling whose steady state is the saddle point itself. */
export const infSup = {
  "stable-pressure": sentences(
    "This coupling needs an inf-sup stable pair: with unstabilized equal order the pressure has spurious modes.",
    "Use Fem.p2p1(), or add Scheme.stabilizer(Stabilizer.pressureLaplacian()).",
  ),
} as const

/** The options of `Stage.updatePressure`. */
export interface UpdateOptions {
  /**
   * Whether to subtract ν∇·ũ, which frees the pressure of the false condition ∂φ/∂n = 0 (Timmermans, Minev and
   * van de Vosse 1996). ν is weighted as the time formula weights the new level. The default is false.
   */
  readonly rotational?: boolean | undefined
}

/** Adds the increment to the pressure that the predictor used. */
export function updatePressure(options: UpdateOptions = {}) {
  Input.checkOptions("Stage.updatePressure", { rotational: Input.optional(Input.flag) }, options)
  return Plugin.stage({
    id: "Stage.updatePressure",
    options,
    package: packageName,
    summary: `Updates the predictor's pressure p*${options.rotational ? ", in rotational form" : ""}.`,
    equations: [`pⁿ⁺¹ = p* + φ${options.rotational ? " − ν∇·ũ" : ""}`],
    provides: ["pressure", "pressure-update"],
    safeWith: infSup,
    after: {
      increment:
        "Stage.updatePressure() comes before any pressure solve. Put Stage.solvePressureIncrement() before it.",
    },
    build(context) {
      const { clock, ports, space, state, vectors } = context
      const known = ports.find(Ports.prediction)!.pressure
      const increment = ports.find(Ports.increment)!
      const pressure = state.history("pressure", space.pressure, 1)
      const addSolved = options.rotational ? makeAddSolved(context, space.pressure) : undefined
      return () => {
        if (known) vectors.blend(pressure.next, 1, known(), 1, increment.field.next)
        else pressure.next.set(increment.field.next)
        // The source is −(∇·ũ)/τ.
        addSolved?.(increment.source(), rotationalViscosity(context) / clock.weights.derivative[0], pressure.next)
        space.pressure.constrain(pressure.next, clock.time)
        pressure.publish(clock.time)
      }
    },
  })
}
