import { Input, Plugin } from "@leray/core"

/** The options of `Stabilizer.pressureLaplacian`. */
export interface PressureLaplacianOptions {
  /** The number α in the weight α h²/ν, where h is the cell's diameter. The default is 1/24. */
  readonly alpha?: number | undefined
}

/**
 * Makes equal-order pairs stable by relaxing continuity with a pressure Laplacian. Its error is of order h²/ν, so
 * it suits linear elements and flows whose cells have a small Reynolds number.
 */
export function pressureLaplacian(options: PressureLaplacianOptions = {}) {
  Input.checkOptions("Stabilizer.pressureLaplacian", { alpha: Input.optional(Input.positive) }, options)
  return Plugin.stabilizer({
    id: "Stabilizer.pressureLaplacian",
    options,
    package: "@leray/stabilizers",
    role: "pressure",
    summary: "Relaxes continuity with a pressure Laplacian.",
    equations: ["(∇·u, q) + Σ_K (α h_K²/ν) (∇p, ∇q)_K = 0"],
    source: "Brezzi and Pitkäranta 1984, in Efficient Solutions of Elliptic Systems, 11–19",
    provides: ["stable-pressure"],
    requires: {
      "continuous-pressure":
        "Stabilizer.pressureLaplacian() needs finite elements with a continuous pressure, such as Fem.p1p1(). On this space leave it out.",
    },
    refuses: (flow) =>
      flow.viscosity > 0 ? undefined : "Stabilizer.pressureLaplacian() divides by the viscosity. Use Fem.p2p1().",
    build({ problem, space }) {
      const { cellSizes, form } = space.toolkit.weakForms!
      const weight = cellSizes.map((size) => size * size)
      return [
        {
          form: form(space.pressure, space.pressure, [{ test: "gradient", trial: "gradient", weight }]),
          weight: (options.alpha ?? 1 / 24) / problem.viscosity,
          treatment: "implicit",
        },
      ]
    },
  })
}
