// Vortex shedding at Re = 100, as Blasco, Codina and Huerta (1998) compute it. Their Strouhal number is 0.187.
import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation } from "leray"

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.gmsh("../meshes/wide-wake.msh"),
    viscosity: 0.01,
    boundaries: {
      inlet: Boundary.velocity([1, 0]),
      sides: Boundary.slip(),
      outlet: Boundary.outflow(),
      cylinder: Boundary.wall(),
    },
    // The paper waits some 170 units of time for round-off to start the shedding. A cross flow starts it at once.
    initial: ({ x, y }) => [1, Math.exp(-((x - 6) ** 2) - (y - 4.5) ** 2)],
  }),
  scheme: Schemes.viscositySplitLumpedIteration(Fem.q1p0(), { tolerance: 1e-2 }),
  dt: 0.025,
  until: 100,
  monitors: { probe: Monitor.velocity([9, 5.25]) },
})
