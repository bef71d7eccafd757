import { Input, Plugin } from "leray"

/** The options of `myPart`. */
export interface Options {
  /** The constant α. The default is 1/48. */
  readonly alpha?: number
}

/** Penalizes the pressure's gradient, which lets velocity and pressure have elements of the same order. */
export function myPart(options: Options = {}) {
  Input.checkOptions("myPart", { alpha: Input.optional(Input.positive) }, options)
  const { alpha = 1 / 48 } = options
  return Plugin.stabilizer({
    id: "myPart",
    options,
    package: "my-package",
    contract: 1,
    role: "pressure-penalty",
    summary: "Penalizes the gradient of the pressure in the continuity equation.",
    equations: ["(∇·u, q) + Σ α h²/ν (∇p, ∇q) = 0"],
    source: "Brezzi and Pitkäranta 1984, in Efficient Solutions of Elliptic Systems, 11–19",
    // Other parts ask for what this one provides. If a need is not met, tsc and the run both show its sentence.
    provides: ["stable-pressure"],
    requires: { "weak-forms": "myPart() needs finite elements, such as Fem.p1p1(). On this space leave it out." },

    // This runs once for each run. A form from pressure to pressure goes into the continuity equation.
    build({ problem, space: { pressure, toolkit } }) {
      const { cellSizes, form } = toolkit.weakForms!
      const weight = cellSizes.map((h) => (alpha * h ** 2) / problem.viscosity)
      const penalty = form(pressure, pressure, [{ test: "gradient", trial: "gradient", weight }])
      return [{ form: penalty, weight: 1, treatment: "implicit" }]
    },
  })
}
