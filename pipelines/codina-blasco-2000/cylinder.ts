// Vortex shedding at Re = 100, as Codina and Blasco (2000) compute it. Their period is 6.2.
import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation } from "leray"

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.gmsh("../meshes/long-wake.msh"),
    viscosity: 0.01,
    boundaries: {
      inlet: Boundary.velocity([1, 0]),
      sides: Boundary.slip(),
      outlet: Boundary.outflow(),
      cylinder: Boundary.wall(),
    },
    // The paper starts from the flow at Re = 40, and waits until t = 750. A cross flow starts the shedding at once.
    initial: ({ x, y }) => [1, Math.exp(-((x - 13.5) ** 2) - (y - 12) ** 2)],
  }),
  scheme: Schemes.pgpMonolithicExplicit(Fem.q1q1(), { theta: 0.5, picard: { tolerance: 1e-3 } }),
  dt: 0.1,
  until: 90,
  monitors: { probe: Monitor.velocity([24, 14]), force: Monitor.force("cylinder") },
})
