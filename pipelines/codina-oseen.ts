// §4.2 of Codina 2008, Appl. Numer. Math. 58, 264–283: an Oseen flow with a known solution, far beyond the cell
// Reynolds numbers at which Galerkin's method works. npx leray run pipelines/codina-oseen.ts --scheme asgs

import { Domain, Fem, Flow, Schemes, Simulation } from "leray"

/** The stream function of the paper's velocity, which vanishes on the sides. */
export const streamFunction = "x^2 (1 - x)^2 y^2 (1 - y)^2"

/** The flow on a grid of this many cells along each side. */
export const oseen = (cells: number, stretch?: (s: number) => number): Flow =>
  Flow.manufactured({
    domain: Domain.box({ size: [1, 1], cells: [cells, cells], stretch: { x: stretch, y: stretch } }),
    viscosity: 1e-3,
    equations: "oseen",
    advection: [2, 3],
    streamFunction,
    pressure: 0,
  })

export default Simulation.make({
  flow: oseen(40),
  scheme: Schemes.ossMethod1(Fem.q1q1()),
  until: { steady: 1e-9, latest: 1 },
})
