import { Plugin, type Boundary, type Flow } from "@leray/core"

const holdsVelocity = ({ kind }: Boundary): boolean => kind === "wall" || kind === "velocity"

function refuses({ viscosity, boundaries, equations, scalars }: Flow): string | undefined {
  const remedy = "Use a scheme that steps in time."
  const loose = Object.keys(scalars).find((name) => {
    return Object.values(scalars[name].boundaries).every(({ kind }) => kind !== "value")
  })
  if (loose !== undefined)
    return `A steady solve needs a side on which the scalar ${loose} has a given value. ${remedy}`
  if (equations === "transport" || (viscosity > 0 && Object.values(boundaries).some(holdsVelocity))) return undefined
  return `A steady flow is unique only with viscosity and a side with a wall or a given velocity. ${remedy}`
}

/**
 * No time derivative: the steady equations are solved directly, with the data of t = 0. Each step is one iteration
 * on the nonlinear terms, which start from the initial velocity.
 */
export function steady() {
  return Plugin.integrator({
    id: "Time.steady",
    package: "@leray/integrators",
    summary: "Drops the time derivative. Each step is one iteration towards the steady flow.",
    equations: ["A uᵏ⁺¹ + E(uᵏ) = f"],
    requires: {
      coupled:
        "Time.steady() has no step to split the pressure off with. Use Scheme.step(Stage.solveCoupled()), or a time formula such as Time.bdf(2).",
    },
    refuses,
    defaults: [{ phase: "initial", stages: [] }],
    formula: {
      steady: true,
      order: 0,
      levels: 1,
      extrapolationLevels: 1,
      explicitRule: true,
      stability: { decay: 0, oscillation: 0 },
      weights: () => ({ derivative: [0, 0], implicit: [1], extrapolation: [0, 1], position: 1 }),
    },
  })
}
