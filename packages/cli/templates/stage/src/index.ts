import { Input, Plugin, Ports } from "leray"

/** The options of `myPart`. */
export interface Options {
  /** The share χ of the rotational term, from 0 (the standard update) to 1. The default is ½. */
  readonly share?: number
}

/** Updates the pressure with a share of the rotational term. It runs on every space. */
export function myPart(options: Options = {}) {
  Input.checkOptions("myPart", { share: Input.optional(Input.between(0, 1)) }, options)
  const { share = 1 / 2 } = options
  return Plugin.stage({
    id: "myPart",
    options,
    package: "my-package",
    contract: 1,
    summary: "Updates the predictor's pressure p*, with a share of the rotational term.",
    equations: ["pⁿ⁺¹ = p* + φ − χν∇·ũ"],
    source: "Guermond, Minev and Shen 2006, Comput. Methods Appl. Mech. Engrg. 195, 6011–6045",
    // Other parts ask for what this one provides. If a need is not met, tsc and the run both show its sentence.
    provides: ["pressure", "pressure-update"],
    after: { increment: "myPart() needs a pressure increment. Put Stage.solvePressureIncrement() before it." },
    safeWith: { "stable-pressure": "myPart() needs an inf-sup stable pair, such as Fem.p2p1()." },

    // This runs once for each run: allocate here. What must last from step to step belongs in `state`.
    build({ clock, momentum, ports, space, state, system, vectors }) {
      const prediction = ports.find(Ports.prediction)!
      const increment = ports.find(Ports.increment)!
      const pressure = state.history("pressure", space.pressure, 1)
      const mass = system("mass", space.pressure, [space.pressure.mass])
      const compression = state.scratch("compression", space.pressure)

      // This runs in every step.
      return () => {
        // The increment's source is the load of −∇·ũ/τ.
        const tau = 1 / clock.weights.derivative[0]
        mass.solveHomogeneous([1], increment.source(), compression())
        const viscosity = momentum.implicitDiffusivity() / (space.divergenceBound ?? 1)
        vectors.blend(pressure.next, 1, increment.field.next, share * viscosity * tau, compression())
        if (prediction.pressure) vectors.add(pressure.next, 1, prediction.pressure())
        space.pressure.constrain(pressure.next, clock.time)
        pressure.publish(clock.time)
      }
    },
  })
}
