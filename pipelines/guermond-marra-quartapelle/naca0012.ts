// §5 of Guermond, Marra and Quartapelle 2006: a NACA 0012 airfoil with no incidence at Re 100,000, started at once.
// The mesh has a sixth of their nodes. The pressure coefficient is twice the pressure.
import { Boundary, Domain, Fem, Flow, Scheme, Schemes, Simulation, Stage } from "leray"

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.refine(Domain.gmsh("../meshes/naca0012-level.msh")),
    viscosity: 1e-5,
    boundaries: { stream: Boundary.velocity([1, 0]), outlet: Boundary.pressure(0), airfoil: Boundary.wall() },
    // It is projected, which gives the potential flow.
    initial: [1, 0],
  }),
  scheme: Schemes.subgridRotationalShock(Fem.p2p1(), { viscosity: 0.2, shock: 0.1, speed: 1 }).pipe(
    Scheme.output(Stage.postProcessPressure()),
  ),
  // The run warns of this step, by a bound that does not count the damping of the implicit subgrid viscosity.
  dt: 1.25e-3,
  until: 5,
})
