import { Input, Plugin, sentences } from "@leray/core"
import type { StageContext, Vector } from "@leray/core"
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
   * van de Vosse 1996). ν is weighted as the time formula weights the new level. What a stabilizer adds to
   * continuity counts as part of ∇·ũ. The default is false.
   */
  readonly rotational?: boolean | undefined
}

/**
 * Plans pressure −= ν M⁻¹ r, where r is the residual of continuity: D ũ, and with a stabilizer also C p and the rest.
 * Without those the update would undo the stabilizer, by a factor of about ν δt/h². C also joins the mass, as M + νC,
 * because νM⁻¹C can exceed 2. A deferred form is a projection, which only takes from C, so it is left out there.
 */
function makeRotation(context: StageContext): (pressure: Vector) => void {
  const { clock, continuity, ports, space, state, vectors } = context
  const { source, stabilizedSource } = ports.find(Ports.increment)!
  // The sources are −r/τ.
  const scale = (): number => rotationalViscosity(context) / clock.weights.derivative[0]
  if (!stabilizedSource) {
    const addSolved = makeAddSolved(context, space.pressure)
    return (pressure) => addSolved(source(), scale(), pressure)
  }
  const terms = continuity.filter(({ form }) => !form.deferred)
  const system = context.system("mass", space.pressure, [space.pressure.mass, ...terms.map(({ form }) => form)])
  const solved = state.scratch("solved", space.pressure)
  return (pressure) => {
    const viscosity = rotationalViscosity(context)
    system.solveHomogeneous([1, ...terms.map(({ weight }) => viscosity * weight)], stabilizedSource(), solved())
    vectors.add(pressure, scale(), solved())
  }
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
      const rotate = options.rotational ? makeRotation(context) : undefined
      return () => {
        if (known) vectors.blend(pressure.next, 1, known(), 1, increment.field.next)
        else pressure.next.set(increment.field.next)
        rotate?.(pressure.next)
        space.pressure.constrain(pressure.next, clock.time)
        pressure.publish(clock.time)
      }
    },
  })
}
