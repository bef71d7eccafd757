// The backward step of Blasco, Codina and Huerta (1998). At Re = 400 the flow is about to leave the ceiling too.
import { Boundary, Domain, Fem, Flow, Schemes, Simulation } from "leray"

/** The Reynolds number is that of the mean inflow, 2/3, and twice the inlet's height. */
export const step = (reynolds: number): Simulation =>
  Simulation.make({
    flow: Flow.make({
      domain: Domain.gmsh("../meshes/step.msh"),
      viscosity: 4 / (3 * reynolds),
      boundaries: { inlet: Boundary.velocity(({ y }) => [4 * y * (1 - y), 0]), outlet: Boundary.outflow() },
      otherwise: Boundary.wall(),
    }),
    scheme: Schemes.viscositySplitLumpedIteration(Fem.q2p1(), { tolerance: 1e-3 }),
    dt: 0.01,
    until: { steady: 1e-3, latest: 500 },
  })

export default step(400)
