// The lid-driven cavity of Bejanov, Guermond and Minev 2005, Figure 7: npx leray run pipelines/bejanov/cavity.ts
// The paper runs Re = 400 and 1000. At 1000 the three monitors are where Botella and Peyret (1998) have the extrema
// u = −0.3886, v = 0.3769 and v = −0.5271.
import { Boundary, Domain, Fem, Flow, Monitor, Schemes, Simulation } from "leray"

const reynolds = 1000
const cells = 32
const towardsWalls = (s: number) => s - (0.6 * Math.sin(2 * Math.PI * s)) / (2 * Math.PI)
// A lid that jumps at the corners fits no solenoidal P1 field, and leaves wiggles. This one rises over two cells.
const ramp = 2 * towardsWalls(1 / cells)

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [1, 1], cells: [cells, cells], stretch: { x: towardsWalls, y: towardsWalls } }),
    viscosity: 1 / reynolds,
    boundaries: { top: Boundary.velocity(({ x }) => [Math.min(1, x / ramp, (1 - x) / ramp), 0]) },
    otherwise: Boundary.wall(),
  }),
  scheme: Schemes.bejanovP1Cr(Fem.p1CrouzeixRaviart()),
  dt: 0.005,
  until: 50,
  monitors: {
    below: Monitor.velocity([0.5, 0.1717]),
    left: Monitor.velocity([0.1578, 0.5]),
    right: Monitor.velocity([0.9092, 0.5]),
  },
})
