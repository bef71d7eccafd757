// The backward-facing step of Minev 2001, Int. J. Numer. Meth. Fluids, Table III. The flow behind the step reattaches
// after 3.2 step heights at Re 100, and 5.3 at Re 200. The paper computes this plane flow in a slab with slip sides.
// npx leray run pipelines/minev/step.ts

import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation, type Scheme } from "leray"

/** The cells are 0.2 long for 10 step heights, and 0.4 long for the other 20. */
const stretch = { x: (s: number) => (s < 0.5 ? (2 * s) / 3 : (4 * s - 1) / 3) }

/** The step is 1 high and the channel 2. Re is that of the channel's height and the inflow's mean speed, 1. */
export const step = (reynolds: number, scheme: Scheme = Schemes.minevSip(Fem.p2p2(), { timeScale: 1 })): Simulation =>
  Simulation.make({
    flow: Flow.make({
      domain: Domain.box({ size: [30, 2], cells: [100, 10], stretch }),
      viscosity: 2 / reynolds,
      boundaries: {
        left: Boundary.velocity(({ y }) => [Math.max(0, 6 * (y - 1) * (2 - y)), 0]),
        right: Boundary.outflow(),
      },
      otherwise: Boundary.wall(),
    }),
    scheme,
    dt: 20 / reynolds,
    until: { steady: 1e-3, latest: 300 },
    monitors: { eddy: Monitor.velocity([2, 0.3]) },
  })

export default step(200)
