// §7.1 of Braack and Burman 2006, SIAM J. Numer. Anal. 43, doi:10.1137/050631227: a steady flow with almost no
// viscosity. The printed velocity is not solenoidal, so this is its solenoidal counterpart.
// npx leray run pipelines/braack-burman.ts --scheme lps-streamline

import { Domain, Fem, Flow, Schemes, Simulation } from "leray"

/** The flow on a grid of this many cells along each side. */
export const nearlyInviscid = (cells: number): Flow =>
  Flow.manufactured({
    domain: Domain.box({ size: [1, 1], cells: [cells, cells] }),
    viscosity: 1e-6,
    velocity: ["-cos(x) sin(y)", "sin(x) cos(y)"],
    pressure: "2 (cos(x) + cos(y)) - 4 sin(1)",
  })

export default Simulation.make({
  flow: nearlyInviscid(16),
  scheme: Schemes.lpsGradient(Fem.q2q2()),
  until: { steady: 1e-9, latest: 1 },
})
