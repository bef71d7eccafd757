// The driven cavity at Re 1000 of Codina and Folch 2004, §6. With --scheme oss-monolithic-nodal the profiles are the same.

import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation } from "leray"

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [50, 50] }),
    viscosity: 1e-3,
    boundaries: { top: Boundary.velocity([1, 0]) },
    otherwise: Boundary.wall(),
  }),
  scheme: Schemes.ossPredictorCorrectorNodal(Fem.q1q1(), { picard: { tolerance: 1e-4, mostPasses: 500 } }),
  dt: 0.1,
  until: { steady: 1e-4, latest: 150 },
  monitors: { centre: Monitor.velocity([0.5, 0.5]) },
})
