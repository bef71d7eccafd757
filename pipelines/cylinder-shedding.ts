// Vortex shedding at Re = 100: case 2D-2 of Schäfer and Turek (1996). The coefficients are 20 times the force. The
// references are 3.2274 and 0.9866 for the peaks of drag and lift, and 0.3018 for the Strouhal number.
import { Boundary, Domain, Flow, Monitor, Simulation } from "leray"

/** The channel, for an inflow whose peak is this function of time. */
export const channel = (peak: (time: number) => number): Flow =>
  Flow.make({
    domain: Domain.gmsh("meshes/cylinder.msh"),
    viscosity: 1e-3,
    boundaries: {
      inlet: Boundary.velocity(({ y, t }) => [(4 * peak(t) * y * (0.41 - y)) / 0.41 ** 2, 0]),
      outlet: Boundary.outflow(),
    },
    otherwise: Boundary.wall(),
  })

export default Simulation.make({
  flow: channel(() => 1.5),
  dt: 0.002,
  until: 7,
  monitors: { force: Monitor.force("cylinder") },
})
