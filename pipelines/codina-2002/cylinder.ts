// §5.4 of Codina 2002, Comput. Methods Appl. Mech. Engrg. 191, 4295–4321: vortex shedding at Re = 100, on the
// paper's 4000 triangles. Its period is 5.70 with orthogonal subscales and 5.76 with algebraic ones.

import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation } from "leray"

/** The paper's formula, and the iterations that it takes in each step. */
export const options = { theta: 0.5, picard: { times: 3 } }

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.gmsh("../meshes/ring-channel.msh"),
    viscosity: 0.01,
    boundaries: { inlet: Boundary.velocity([1, 0]), sides: Boundary.slip(), outlet: Boundary.outflow() },
    otherwise: Boundary.wall(),
    // The paper starts the shedding with 90 steps of size 1. A cross flow behind the cylinder does it sooner.
    initial: ({ x, y }) => [1, Math.exp(-((x - 5.5) ** 2) - (y - 4) ** 2)],
  }),
  scheme: Schemes.ossDynamic(Fem.p1p1(), { ...options, timing: "iterated" }),
  dt: 0.1,
  until: 40,
  // The paper prints (0.623, 0.4), which lies in a corner of the inlet.
  monitors: { velocity: Monitor.velocity([6.23, 4]), pressure: Monitor.pressure([6.23, 4]) },
})
