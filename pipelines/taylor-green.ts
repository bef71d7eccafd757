// The Taylor–Green vortex at Re 1600, through its transition to turbulence (Brachet et al. 1983).

import { Domain, Flow, Monitor, Simulation } from "leray"

const { sin, cos, PI } = Math

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [2 * PI, 2 * PI, 2 * PI], cells: [256, 256, 256], periodic: ["x", "y", "z"] }),
    viscosity: 1 / 1600,
    initial: ({ x, y, z }) => [sin(x) * cos(y) * cos(z), -cos(x) * sin(y) * cos(z), 0],
  }),
  until: 10,
  monitors: { energy: Monitor.energy() },
})
