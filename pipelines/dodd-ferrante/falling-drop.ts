// A water drop falls through air: section 3.1 of Dodd and Ferrante 2014, J. Comput. Phys. 273, 416–434, in its units.
// Re = 304, We = 0.127 and Fr = 100. The paper has 64 cells across.
// npx leray run pipelines/dodd-ferrante/falling-drop.ts --scheme fastp-n

import { Domain, Flow, Monitor, Simulation } from "leray"

/** In a periodic box with `cells` across it, and with the paper's δt/h. */
export function fallingDrop(dimension: 2 | 3, cells: number): Simulation {
  const size = dimension === 3 ? [1, 1, 2] : [1, 2]
  return Simulation.make({
    flow: Flow.make({
      domain: Domain.box({
        size,
        cells: size.map((length) => length * cells),
        periodic: dimension === 3 ? ["x", "y", "z"] : ["x", "y"],
      }),
      fluids: {
        outer: { density: 1, dynamicViscosity: 1 / 304 },
        inner: { density: 829, dynamicViscosity: 54.5 / 304 },
        surfaceTension: 1 / 0.127,
        levelSet: ({ x, y, z }) =>
          (dimension === 3 ? Math.hypot(x - 0.5, y - 0.5, z - 1.5) : Math.hypot(x - 0.5, y - 1.5)) - 0.25,
      },
      gravity: size.map((length) => (length === 2 ? -1 / 100 : 0)),
    }),
    dt: 0.025 / cells,
    until: 3,
    monitors: { drop: Monitor.innerFluid() },
  })
}

export default fallingDrop(3, 32)
