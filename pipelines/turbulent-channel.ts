// A turbulent channel of half-height 1 at Re_τ ≈ 180 (Kim, Moin and Moser 1987), in a small box. See profile.csv.
import { Boundary, Domain, Flow, Mac, Monitor, Schemes, Simulation, Stretch } from "leray"

const { sin, cos, PI } = Math
const box = { size: [PI, 2, PI / 2], cells: [32, 64, 32] }

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ ...box, periodic: ["x", "z"], stretch: { y: Stretch.tanh(2) } }),
    viscosity: 1 / 2800,
    bulkVelocity: { x: 1 },
    otherwise: Boundary.wall(),
    // The laminar profile, with rolls and oblique waves that trip it.
    initial: ({ x, y, z }) =>
      [1.5, 0.3 * cos(4 * z) + 0.2 * sin(2 * x + 8 * z + y), 0.3 * sin(2 * x + 3 * y)].map((u) => u * y * (2 - y)),
  }),
  scheme: Schemes.macRk3SemiImplicit(Mac.grid()),
  until: 300,
  monitors: { drive: Monitor.drivingForce() },
  averages: { from: 100, every: 0.5, profile: "y" },
})
