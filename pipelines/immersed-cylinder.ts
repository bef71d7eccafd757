// Flow round a cylinder that is an obstacle in a box: case 2D-1 of Schäfer and Turek (1996), at Re = 20. The drag
// coefficient is 500 times the force, and its reference is 5.5795. The cells crowd along x, to squares at the cylinder.
import { Boundary, Domain, Flow, Monitor, Shape, Simulation, Stretch } from "leray"

/** The channel, with this many cells across the diameter, and an inflow of this peak. */
export const channel = (across: number, peak: number): Flow =>
  Flow.make({
    domain: Domain.box({
      size: [2.2, 0.41],
      cells: [6 * across, Math.round(4.1 * across)],
      stretch: { x: Stretch.sinh(2.4, { around: 0.095 }) },
    }),
    viscosity: 1e-3,
    obstacles: { cylinder: Shape.circle([0.2, 0.2], 0.05) },
    boundaries: {
      left: Boundary.velocity(({ y }) => [(4 * peak * y * (0.41 - y)) / 0.41 ** 2, 0]),
      right: Boundary.outflow(),
    },
    otherwise: Boundary.wall(),
  })

export default Simulation.make({
  flow: channel(20, 0.3),
  until: { steady: 1e-3, latest: 50 },
  monitors: { force: Monitor.force("cylinder") },
})
