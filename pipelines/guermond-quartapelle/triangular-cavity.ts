// §7.2 of Guermond and Quartapelle 1997, J. Comput. Phys. 132, 12–33: an equilateral cavity whose top slides.
// At Re 500 the core of its main vortex has nearly constant vorticity.
import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation } from "leray"

/** The paper takes Re 100 and 500, and Re 100 with `Boundary.slip()` on the side that the lid moves towards. */
export const cavity = (reynolds: number, right = Boundary.wall()): Simulation =>
  Simulation.make({
    flow: Flow.make({
      domain: Domain.gmsh("../meshes/triangle.msh"),
      viscosity: 1 / reynolds,
      boundaries: { lid: Boundary.velocity([1, 0]), left: Boundary.wall(), right },
    }),
    scheme: Schemes.guermondQuartapelle(Fem.p2p1()),
    dt: 0.25,
    until: { steady: 1e-3, latest: 1000 },
    monitors: { core: Monitor.vorticity([0.13, 0.22]) },
  })

export default cavity(500)
