// §6.3 of Pacheco, "Consistent splitting SAV schemes for finite element approximations of incompressible flows": case
// 2D-3 of Schäfer and Turek (1996). The drag and lift coefficients are 20 times the force. Their peaks should be
// 2.9509 and 0.4779; the paper has 2.9327 and 0.47951, on 128,000 triangles.
import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation } from "leray"

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.gmsh("../meshes/cylinder.msh"),
    viscosity: 1e-3,
    boundaries: {
      inlet: Boundary.velocity(({ y, t }) => [(6 * y * (0.41 - y) * Math.sin((Math.PI * t) / 8)) / 0.41 ** 2, 0]),
      outlet: Boundary.traction([0, 0]),
    },
    otherwise: Boundary.wall(),
  }),
  scheme: Schemes.pachecoSavBdf2(Fem.p2p1(), { gamma: 1000, alpha: 0.1, speed: 1, length: 1 }),
  dt: 0.005,
  until: 8,
  monitors: { force: Monitor.force("cylinder"), psi: Monitor.state("psi") },
})
