// A column of water, 14.6 cm wide and twice as high, collapses in a tank of air (Koshizuka and Oka 1996, Nucl. Sci.
// Eng. 123, 421–434). It runs up the far wall and breaks, which needs upwind convection at the interface.
// npx leray run pipelines/dam-break.ts

import { Boundary, Domain, Flow, Mac, Monitor, Scheme, Schemes, Simulation, TwoFluid } from "leray"

const width = 0.146

export default Simulation.make({
  flow: Flow.make({
    domain: Domain.box({ size: [4 * width, 2.5 * width], cells: [64, 40] }),
    fluids: {
      outer: { density: 1.2, dynamicViscosity: 1.8e-5 },
      inner: { density: 998, dynamicViscosity: 1e-3 },
      surfaceTension: 0.072,
      levelSet: ({ x, y }) => Math.max(x - width, y - 2 * width),
    },
    gravity: [0, -9.81],
    otherwise: Boundary.slip(),
  }),
  scheme: Schemes.fastpStar(Mac.grid()).pipe(Scheme.stabilizer(TwoFluid.upwinding())),
  until: 0.8,
  output: { every: 0.02 },
  monitors: { water: Monitor.innerFluid() },
})
