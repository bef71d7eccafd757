import { Boundary, Domain, Flow, Monitor, Simulation } from "leray"

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [128, 128] }),
    viscosity: 1e-3,
    boundaries: { top: Boundary.velocity([1, 0]) },
    otherwise: Boundary.wall(),
  }),
  until: 50,
  monitors: { centre: Monitor.velocity([0.5, 0.5]) },
})
