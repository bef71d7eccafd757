// The rising bubble of Hysing et al. 2009, Int. J. Numer. Meth. Fluids 60, 1259–1288, case 1. The reference has a peak
// rise speed of 0.2417, a least circularity of 0.9013, and its centroid at a height of 1.0813 at t = 3.
// npx leray run pipelines/rising-bubble.ts

import { Boundary, Domain, Flow, Monitor, Simulation } from "leray"

/** With `cells` across the box. */
export const risingBubble = (cells: number): Simulation =>
  Simulation.make({
    flow: Flow.make({
      domain: Domain.box({ size: [1, 2], cells: [cells, 2 * cells] }),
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

export default risingBubble(128)
