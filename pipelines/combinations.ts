// Two schemes that no paper has, each a scheme of the catalogue with one line more, in the cavity at Re = 100.

import { Boundary, Domain, Fem, Flow, Monitor, Scheme, Schemes, Simulation, Stabilizer } from "leray"

export const localVelocityCorrection = Schemes.velocityCorrectionBdf2U1P1(Fem.p1p1()).pipe(
  Scheme.stabilizer(Stabilizer.localProjection()),
)

export const orthogonalRotational = Schemes.pressureCorrectionRotational(Fem.q1q1()).pipe(
  Scheme.stabilizer(Stabilizer.orthogonalSubscales()),
)

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [32, 32] }),
    viscosity: 0.01,
    boundaries: { top: Boundary.velocity([1, 0]) },
    otherwise: Boundary.wall(),
  }),
  scheme: orthogonalRotational,
  dt: 0.2,
  until: { steady: 1e-4, latest: 100 },
  monitors: { centre: Monitor.velocity([0.5, 0.5]) },
})
