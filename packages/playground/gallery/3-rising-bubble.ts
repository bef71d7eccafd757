// Rising bubble
import { Boundary, Domain, Flow, Monitor, Simulation } from "leray"

// Case 1 of Hysing et al. 2009. Lower the surface tension
// to 2, and the bubble becomes a cap.
export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [1, 2], cells: [64, 128] }),
    fluids: {
      outer: { density: 1000, dynamicViscosity: 10 },
      inner: { density: 100, dynamicViscosity: 1 },
      surfaceTension: 24.5,
      levelSet: ({ x, y }) => Math.hypot(x - 0.5, y - 0.5) - 0.25,
    },
    gravity: [0, -0.98],
    boundaries: { left: Boundary.slip(), right: Boundary.slip() },
    otherwise: Boundary.wall(),
  }),
  until: 3,
  monitors: { bubble: Monitor.innerFluid() },
})
