// The flows that are timed. Leray and CaNS are both set up from these descriptions.

import { Boundary, Domain, Flow } from "leray"

/** A flow in a cube, run for a number of fixed steps. */
export interface Case {
  readonly name: string
  /** A periodic Taylor–Green vortex, or a cavity at rest whose top starts to move at unit speed along x. */
  readonly kind: "taylor-green" | "cavity"
  /** Along each axis. */
  readonly cells: number
  readonly length: number
  readonly viscosity: number
  readonly dt: number
  readonly steps: number
}

function taylorGreen(cells: number): Case {
  const length = 2 * Math.PI
  return {
    name: `taylor-green-${cells}`,
    kind: "taylor-green",
    cells,
    length,
    viscosity: 1 / 1600,
    dt: 2.56 / cells,
    steps: 20,
  }
}

function cavity(cells: number, steps: number): Case {
  return { name: `cavity-${cells}`, kind: "cavity", cells, length: 1, viscosity: 1e-3, dt: 0.5 / cells, steps }
}

/** Every case, in the order of the table. */
export const cases: readonly Case[] = [taylorGreen(128), cavity(128, 20), cavity(120, 20), cavity(64, 60)]

/** A case as Leray takes it. */
export function flowOf({ kind, cells, length, viscosity }: Case): Flow {
  const cube = { size: [length, length, length], cells: [cells, cells, cells] }
  if (kind === "cavity") {
    const boundaries = { top: Boundary.velocity([1, 0, 0]) }
    return Flow.make({ domain: Domain.box(cube), viscosity, boundaries, otherwise: Boundary.wall() })
  }
  const { sin, cos } = Math
  return Flow.make({
    domain: Domain.box({ ...cube, periodic: ["x", "y", "z"] }),
    viscosity,
    initial: ({ x, y, z }) => [sin(x) * cos(y) * cos(z), -cos(x) * sin(y) * cos(z), 0],
  })
}

/** What one solver made of a case. */
export interface Timing {
  /** The median step, without set-up and output. */
  readonly secondsPerStep: number
  /** The mean of ½|u|² after the last step. */
  readonly energy: number
}
