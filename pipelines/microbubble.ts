// An air bubble of radius 30 µm at rest in water, in SI units. Its pressure exceeds the water's by 2σ/R = 4853 Pa.
// npx leray run pipelines/microbubble.ts

import { Boundary, Domain, Flow, Monitor, Simulation } from "leray"

const radius = 30e-6

/** A sphere or a cylinder with 16 cells to its radius, a little off the grid's symmetry. */
export function microbubble(dimension: 2 | 3, until: number): Simulation {
  const inSpace = (values: number[]): number[] => values.slice(0, dimension).map((value) => value * radius)
  const centre = inSpace([0.013, -0.007, 0.021])
  return Simulation.make({
    flow: Flow.make({
      domain: Domain.box({
        origin: inSpace([-1.5, -1.5, -1.5]),
        size: inSpace([3, 3, 3]),
        cells: Array(dimension).fill(48),
      }),
      fluids: {
        outer: { density: 998.2, dynamicViscosity: 1.002e-3 },
        inner: { density: 1.204, dynamicViscosity: 1.837e-5 },
        surfaceTension: 0.0728,
        levelSet: ({ x, y, z }) => Math.hypot(x - centre[0], y - centre[1], z - (centre[2] ?? 0)) - radius,
      },
      otherwise: Boundary.wall(),
    }),
    until,
    monitors: {
      bubble: Monitor.innerFluid(),
      inside: Monitor.pressure(centre),
      outside: Monitor.pressure(inSpace([1.3, 1.3, 1.3])),
    },
  })
}

// The bubble's slowest shape oscillation has a period of 35 µs.
export default microbubble(3, 5e-6)
