// Steady flow round a cylinder at Re = 20: case 2D-1 of Schäfer and Turek (1996), on a mesh from Gmsh.
// The drag and lift coefficients are 500 times the force. The references are 5.5795 and 0.010619, and 0.11752 for
// the difference of the two pressures.
import { Boundary, Domain, Flow, Monitor, Simulation } from "leray"

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.gmsh("meshes/cylinder.msh"),
    viscosity: 1e-3,
    boundaries: {
      inlet: Boundary.velocity(({ y }) => [(1.2 * y * (0.41 - y)) / 0.41 ** 2, 0]),
      outlet: Boundary.outflow(),
    },
    otherwise: Boundary.wall(),
  }),
  dt: 0.05,
  until: { steady: 1e-4, latest: 100 },
  monitors: {
    force: Monitor.force("cylinder"),
    front: Monitor.pressure([0.15, 0.2]),
    back: Monitor.pressure([0.25, 0.2]),
  },
})
