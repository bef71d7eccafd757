// The backward step at Re = 800 (Gartling 1990), solved directly. The flow reattaches to the floor at x = 6.10, and
// leaves the ceiling from 4.85 to 10.48.
import { Boundary, Domain, Fem, Flow, Schemes, Simulation } from "leray"

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({
      size: [30, 1],
      origin: [0, -0.5],
      cells: [200, 20],
      stretch: { x: (s) => 0.4 * s + 0.6 * s ** 3 },
    }),
    viscosity: 1 / 800,
    boundaries: { left: Boundary.velocity(({ y }) => [Math.max(0, 24 * y * (0.5 - y)), 0]), right: Boundary.outflow() },
    otherwise: Boundary.wall(),
  }),
  scheme: Schemes.steadyNewton(Fem.p2p1()),
  until: { steady: 1e-8 },
})
