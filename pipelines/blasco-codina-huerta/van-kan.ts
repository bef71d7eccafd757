// Van Kan's flow, as Blasco, Codina and Huerta (1998) run it for their Tables III to VI. Their ratio κ is 2 to the
// power of the order: npx leray converge pipelines/blasco-codina-huerta/van-kan.ts
import {
  Boundary,
  Convergence,
  Domain,
  Fem,
  Flow,
  Scheme,
  Schemes,
  Simulation,
  type MulticorrectorOptions,
} from "leray"

function study(space: "q1p0" | "q2p1", options: MulticorrectorOptions, steps: number): Simulation {
  const cells = space === "q1p0" ? 6 : 3
  const flow = Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [cells, cells] }),
    viscosity: 0.1,
    boundaries: {
      top: Boundary.velocity(({ x, t }) => [
        0,
        -Math.sin(Math.PI * (x ** 3 - 3 * x ** 2 + 3 * x)) * Math.exp(1 - 1 / t),
      ]),
      right: Boundary.outflow(),
    },
    otherwise: Boundary.wall(),
  })
  const scheme: Scheme = Schemes.predictorMulticorrector(Fem[space](), options)
  return Simulation.make({ flow, scheme, dt: 1 / steps, until: 1 })
}

export default Convergence.study({
  cases: {
    "Table III: Q1/P0, one pass": study("q1p0", { alpha: 1, passes: 1 }, 16),
    "Table IV: Q1/P0, converged": study("q1p0", {}, 8),
    "Table V: Q2/P1, one pass": study("q2p1", { alpha: 1, passes: 1 }, 16),
    "Table VI: Q2/P1, converged": study("q2p1", {}, 16),
  },
  in: "time",
})
