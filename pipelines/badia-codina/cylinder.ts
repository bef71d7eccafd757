// Vortex shedding at Re = 100 between slip walls, as Badia and Codina (2008) compute it.
import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation } from "leray"

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.gmsh("../meshes/slip-channel.msh"),
    viscosity: 0.01,
    boundaries: {
      inlet: Boundary.velocity([1, 0]),
      sides: Boundary.slip(),
      outlet: Boundary.outflow(),
      cylinder: Boundary.wall(),
    },
    // A cross flow starts the shedding at once.
    initial: ({ x, y }) => [1, Math.exp(-((x - 5.5) ** 2) - (y - 4) ** 2)],
  }),
  scheme: Schemes.velocityCorrectionBdf2U1P1(Fem.p1p1(), { tolerance: 1e-4, mostPasses: 5 }),
  dt: 0.05,
  until: 40,
  monitors: { probe: Monitor.velocity([6, 4]) },
})
