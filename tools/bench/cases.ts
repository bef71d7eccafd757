// The flows that are timed. Leray and CaNS are both set up from these descriptions.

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

/** The Taylor–Green vortex at Re 1600. */
export function taylorGreen(cells: number): Case {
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

/** The cavity at Re 1000. */
export function cavity(cells: number): Case {
  const steps = cells > 200 ? 6 : cells > 100 ? 20 : 100
  return { name: `cavity-${cells}`, kind: "cavity", cells, length: 1, viscosity: 1e-3, dt: 0.5 / cells, steps }
}

/** What one solver made of a case. */
export interface Timing {
  /** The median step, without set-up and output. */
  readonly secondsPerStep: number
  /** The mean of ½|u|² after the last step. */
  readonly energy: number
  /** The most memory that the process has held, from start to exit. */
  readonly peakBytes: number
}
