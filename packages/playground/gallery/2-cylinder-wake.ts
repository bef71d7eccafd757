// Cylinder wake
import { Boundary, Domain, Flow, Monitor } from "leray"
import { Shape, Simulation } from "leray"

// Vortices shed from a disc at Re 150. Look at the vorticity.
export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [16, 6], cells: [256, 96] }),
    viscosity: 1 / 150,
    obstacles: { disc: Shape.circle([3, 3.1], 0.5) },
    initial: ({ x }) => [1, Math.exp(-((x - 5) ** 2)) / 2],
    boundaries: { left: Boundary.velocity([1, 0]), right: Boundary.outflow() },
    otherwise: Boundary.slip(),
  }),
  until: 80,
  monitors: { force: Monitor.force("disc") },
})
