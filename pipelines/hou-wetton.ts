// Tables 1 to 3 of Hou and Wetton 1993, SIAM J. Numer. Anal. 30, 609–629: npx leray converge pipelines/hou-wetton.ts
// The two pressures correct misprints in their (112) and (119); see docs/papers/hou-wetton.md.

import { Boundary, Convergence, Domain, Flow, Mac, Schemes, Simulation } from "leray"

const viscosity = 0.01
const cells = 8
const decay = "exp(-8 nu pi^2 t)"

/** (110)–(116): periodic in x, with walls at y = 0 and y = 1. */
export const channel = Flow.manufactured({
  domain: Domain.box({ size: [1, 1], cells: [cells, cells], periodic: ["x"] }),
  viscosity,
  otherwise: Boundary.wall(),
  velocity: [`sin(2 pi x) sin(2 pi y) * ${decay} / 4`, `cos(2 pi x) * (cos(2 pi y) - 1) * ${decay} / 4`],
  pressure: `((cos(4 pi x) - cos(4 pi y)) / 64 - cos(4 pi x) cos(2 pi y) / 80 + cos(2 pi y) / 16) * ${decay}^2`,
})

/** (117)–(119): periodic in x and y. It needs no force. */
export const box = Flow.manufactured({
  domain: Domain.box({ size: [1, 1], cells: [cells, cells], periodic: ["x", "y"] }),
  viscosity,
  velocity: [`sin(2 pi x) cos(2 pi y) * ${decay} / 2`, `-cos(2 pi x) sin(2 pi y) * ${decay} / 2`],
  pressure: `(cos(4 pi x) + cos(4 pi y)) * ${decay}^2 / 16`,
})

const run = { dt: 1 / cells, until: 1 }
const iterated = (passes: number) => Schemes.houWettonIterated(Mac.grid(), { passes })

export default Convergence.study({
  cases: {
    "Table 1: channel, 1 pressure iteration": Simulation.make({ ...run, flow: channel, scheme: iterated(1) }),
    "Table 2: channel, 3 pressure iterations": Simulation.make({ ...run, flow: channel, scheme: iterated(3) }),
    "Table 3: periodic box": Simulation.make({ ...run, flow: box, scheme: Schemes.houWettonPeriodic(Mac.grid()) }),
  },
  in: "both",
  levels: 4,
  norm: "max",
  relative: true,
  expectedOrder: 2,
})
