// A standing capillary wave: section 4.3 of Dodd and Ferrante 2014, J. Comput. Phys. 273, 416–434, at Re = 100 and
// We = 1. The heavy fluid lies below, and both have the same kinematic viscosity.
// npx leray run pipelines/dodd-ferrante/capillary-wave.ts

import { Boundary, Domain, Flow, Simulation } from "leray"

/** The height of the crest at t = 0. */
const amplitude = 0.01

/** One period at a ratio of densities, with `cells` to the wavelength. */
export const capillaryWave = (ratio: number, cells: number): Simulation =>
  Simulation.make({
    flow: Flow.make({
      domain: Domain.box({ origin: [0, -1.5], size: [1, 3], cells: [cells, 3 * cells], periodic: ["x"] }),
      fluids: {
        outer: { density: 1, viscosity: 0.01 },
        inner: { density: ratio, viscosity: 0.01 },
        surfaceTension: 1,
        levelSet: ({ x, y }) => y - amplitude * Math.cos(2 * Math.PI * x),
      },
      otherwise: Boundary.slip(),
    }),
    until: Math.sqrt((1 + ratio) / (2 * Math.PI)),
  })

export default capillaryWave(10, 64)
