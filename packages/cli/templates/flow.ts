// npx leray run my-part.ts

import { Boundary, Domain, Flow, Monitor, Simulation } from "leray"

export default Simulation.make({
  // A square cavity under a moving lid, at a Reynolds number of 100.
  flow: Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [32, 32] }),
    viscosity: 0.01,
    boundaries: { top: Boundary.velocity([1, 0]) },
    otherwise: Boundary.wall(),
  }),
  until: { steady: 1e-4, latest: 100 },
  monitors: { centre: Monitor.velocity([0.5, 0.5]), energy: Monitor.energy() },
})
