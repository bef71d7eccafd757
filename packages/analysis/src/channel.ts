// The channel of Pyo and Shen 2005, §2: Stokes flow with ν = 1 between walls at x = ±1, of period 2π in y.

import { Boundary, Domain, Flow, type ExactSolution } from "@leray/core"

const { cos, sin, cosh, sinh, exp, PI } = Math

/** The first root of μ tan μ + tanh 1 = 0, (2.15). */
const mu = 2.8833556585893

/** The rate at which the first symmetric mode decays. */
export const decayRate: number = mu ** 2 + 1

const c = cos(mu) / cosh(1)

/** That mode, (2.14). */
export const firstMode: ExactSolution = {
  velocity: ({ x, y, t }) =>
    [(cos(mu * x) - c * cosh(x)) * cos(y), (mu * sin(mu * x) + c * sinh(x)) * sin(y)].map(
      (value) => value * exp(-decayRate * t),
    ),
  pressure: ({ x, y, t }) => -decayRate * c * sinh(x) * cos(y) * exp(-decayRate * t),
}

/** The channel on so many cells, at rest unless a solution is given. */
export function channel(cells: readonly number[], exact?: ExactSolution): Flow {
  const domain = Domain.box({ size: [2, 2 * PI], origin: [-1, 0], cells, periodic: ["y"] })
  return Flow.make({ domain, viscosity: 1, equations: "stokes", otherwise: Boundary.wall(), exact })
}
