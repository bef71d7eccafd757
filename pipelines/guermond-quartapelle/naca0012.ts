// §7.4 of Guermond and Quartapelle 1997, J. Comput. Phys. 132, 12–33: a NACA 0012 airfoil at 34° and Re 1000, started
// at once. It stalls and sheds vortices from both edges. The drag and lift coefficients are twice the force.
import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation } from "leray"

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.gmsh("../meshes/naca0012.msh"),
    viscosity: 1e-3,
    boundaries: {
      inlet: Boundary.velocity([1, 0]),
      outlet: Boundary.pressure(0),
      sides: Boundary.slip(),
      airfoil: Boundary.wall(),
    },
    // It is projected, which gives the potential flow.
    initial: [1, 0],
  }),
  scheme: Schemes.guermondQuartapelle(Fem.p2p1()),
  dt: 0.02,
  until: 6,
  monitors: { force: Monitor.force("airfoil"), outflow: Monitor.flux("outlet") },
})
