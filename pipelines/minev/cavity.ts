// The cubic lid-driven cavity at Re 100 of Minev 2001, Int. J. Numer. Meth. Fluids, which takes 20 cubes along each axis.
// npx leray run pipelines/minev/cavity.ts

import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation, type Scheme } from "leray"

/** With `cells` cubes along each axis, each cut into five tetrahedra. */
export const cavity = (cells: number, scheme: Scheme = Schemes.minevSip(Fem.p2p2())): Simulation =>
  Simulation.make({
    flow: Flow.make({
      domain: Domain.box({ size: [1, 1, 1], cells: [cells, cells, cells], cut: "five" }),
      viscosity: 0.01,
      boundaries: { top: Boundary.velocity([1, 0, 0]) },
      otherwise: Boundary.wall(),
    }),
    scheme,
    dt: 0.1,
    until: { steady: 2e-3, latest: 40 },
    monitors: { centre: Monitor.velocity([0.5, 0.5, 0.5]) },
  })

export default cavity(10)
