// The cavity at Re = 100 of Badia and Codina (2008), marched to its steady state with a Courant number of 20.
import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation } from "leray"

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [20, 20] }),
    viscosity: 0.01,
    boundaries: { top: Boundary.velocity([1, 0]) },
    otherwise: Boundary.wall(),
  }),
  scheme: Schemes.velocityCorrectionPredictorCorrector(Fem.p1p1(), { order: 1, mostPasses: 10 }),
  dt: 1,
  until: { steady: 1e-5, latest: 500 },
  monitors: { centre: Monitor.velocity([0.5, 0.5]) },
})
