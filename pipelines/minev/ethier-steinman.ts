// Tables I and II of Minev 2001, Int. J. Numer. Meth. Fluids: the errors of the stabilized incremental projection at
// t = 0.8, on 2560 tetrahedra. The paper does not print its exact solution; this is that of Ethier and Steinman.
// npx leray converge pipelines/minev/ethier-steinman.ts

import { Boundary, Convergence, Domain, Fem, Flow, Schemes, Simulation } from "leray"
import { ethierSteinman } from "../solutions/ethier-steinman.ts"

/** In the cube of side 1 round the origin, with `cells` cubes along each axis. */
export function cube(reynolds: number, cells = 8): Simulation {
  const exact = ethierSteinman(1 / reynolds)
  return Simulation.make({
    flow: Flow.make({
      domain: Domain.box({ size: [1, 1, 1], origin: [-0.5, -0.5, -0.5], cells: [cells, cells, cells], cut: "five" }),
      viscosity: 1 / reynolds,
      otherwise: Boundary.velocity(exact.velocity),
      exact,
    }),
    scheme: Schemes.minevSip(Fem.p2p2(), { timeScale: 1 }),
    dt: 0.1,
    until: 0.8,
  })
}

export default Convergence.study({ cases: { "Re 1": cube(1), "Re 100": cube(100) }, in: "time", levels: 4 })
