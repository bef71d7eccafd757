// §7.2 of Braack and Burman 2006, SIAM J. Numer. Anal. 43, doi:10.1137/050631227: the cavity at Re 10,000, on a mesh
// that does not resolve it. The paper starts from the steady flow at Re 1000; this starts from rest.
// npx leray run pipelines/braack-burman-cavity.ts

import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation } from "leray"

/** The lid's speed holds at its two corners too. */
export const cavity = (cells: number, viscosity = 1e-4): Flow =>
  Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [cells, cells] }),
    viscosity,
    otherwise: Boundary.velocity(({ y }) => [y > 1 - 1e-9 ? 1 : 0, 0]),
  })

export default Simulation.make({
  flow: cavity(16),
  scheme: Schemes.lpsCrankNicolson(Fem.q2q2()),
  dt: 0.05,
  until: 20,
  monitors: { energy: Monitor.energy() },
})
