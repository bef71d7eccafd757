// §4.1 of Codina 2008, Appl. Numer. Math. 58, 264–283: an Oseen flow round a corner, with an inner layer and a wall
// layer that the mesh does not resolve. npx leray run pipelines/codina-l-shape.ts --scheme asgs

import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation } from "leray"

/** The square [0, 3]² less [0, 2] × [1, 3], in 2000 cells. The paper's jet enters through the lower half of the inlet. */
export const flow = Flow.make({
  domain: Domain.refine(Domain.gmsh("meshes/l-shape.msh"), 2),
  viscosity: 1e-4,
  equations: "oseen",
  advection: [1, 0],
  boundaries: { inlet: Boundary.velocity(({ y }) => [y < 0.51 ? 1 : 0, 0]), outlet: Boundary.outflow() },
  otherwise: Boundary.wall(),
})

export default Simulation.make({
  flow,
  scheme: Schemes.ossMethod1(Fem.q2q2()),
  until: { steady: 1e-9, latest: 1 },
  monitors: { inflow: Monitor.flux("inlet"), outflow: Monitor.flux("outlet") },
})
