// What spaces and solvers tell of their memory before they are built.

import { cellOffsets } from "@leray/mesh"
import type { Domain } from "../flow/domain.ts"

/** How large the velocity is in one process; for a space that has none, a scalar. It need not be exact. */
export interface SpaceSize {
  readonly unknowns: number
  /** The length of its vector, with boundary data, ghosts and padding. */
  readonly entries: number
}

/** How large an equation is in one process. */
export interface ProblemSize {
  readonly dimension: number
  /** The processes that share the grid. */
  readonly ranks: number
  readonly unknowns: number
  /** The rows and the stored entries of its sparse matrix. Without one: a row for each unknown, and no entry. */
  readonly rows: number
  readonly entries: number
  /** About how many rows lie on a line across the domain, where that is thin. It governs the fill of a factor. */
  readonly across: number
}

/** 1 for a square or a cube of cells, and less for a domain that has more boundary for its cells. */
export function compactnessOf(domain: Domain): number {
  const { dimension } = domain
  if (domain.kind === "box") {
    const mean = domain.cells.reduce((product, count) => product * count ** (1 / dimension), 1)
    return dimension / domain.cells.reduce((sum, count) => sum + mean / count, 0)
  }
  const { mesh } = domain
  const facets = Object.values(mesh.sides).flat()
  const count = facets.reduce((sum, { cells }) => sum + cells.length, 0)
  const cube = (cellOffsets(mesh).at(-1)! ** (1 / dimension)) ** (dimension - 1)
  // A cube of simplices has fewer facets for its cells than one of cubes, which has 2d.
  return Math.min(1, (dimension * 1.2 * cube) / count)
}
