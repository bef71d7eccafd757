// Places at which to sample data over a mesh or a part of its boundary.

import { cellMap } from "./map.ts"
import { cellCount, type FacetGroup, type Mesh } from "./mesh.ts"
import { centreOf, referenceCells, type ReferenceCell } from "./reference.ts"

/** The centre of a cell or of a facet. */
export interface Probe {
  readonly point: readonly number[]
  /** The cell's longest chord along each axis. */
  readonly widths: readonly number[]
  /** On a facet, the outward unit normal. */
  readonly normal?: readonly number[] | undefined
}

/** An outward normal of a facet of a reference cell. */
function referenceNormal(cell: ReferenceCell, facet: number): number[] {
  const centre = centreOf(cell, cell.entities[cell.dimension - 1][facet])
  const normal = centre.map((x): number => (x === 0 ? -1 : x === 1 ? 1 : 0))
  return normal.some((x) => x !== 0) ? normal : centre.map(() => 1)
}

/** Gives the probe of any cell of a block: at its centre, or at that of one of its facets. */
export function prober(mesh: Mesh, block: number, facet?: number): (cell: number) => Probe {
  const { dimension } = mesh
  const reference = referenceCells[mesh.blocks[block].shape]
  const map = cellMap(mesh, mesh.blocks[block])
  const corners = facet === undefined ? undefined : reference.entities[dimension - 1][facet]
  const table = map.tabulate([centreOf(reference, corners)])
  const outward = facet === undefined ? undefined : referenceNormal(reference, facet)
  const axes = Array.from({ length: dimension }, (_, axis) => axis)
  const point = new Float64Array(dimension)
  return (cell) => {
    map.moveTo(cell)
    map.place(table, 0, point, 0)
    map.differentiate(table, 0)
    const widths = axes.map((b) => {
      const slopes = axes.map((a) => map.inverse[a * dimension + b])
      const sum = slopes.reduce((total, slope) => total + slope)
      const change = slopes.reduce((total, slope) => total + Math.abs(slope), 0)
      return reference.simplex ? 2 / (change + Math.abs(sum)) : 1 / Math.max(...slopes.map(Math.abs))
    })
    if (!outward) return { point: [...point], widths }
    const normal = axes.map((b) => axes.reduce((sum, a) => sum + outward[a] * map.inverse[a * dimension + b], 0))
    const length = Math.hypot(...normal)
    return { point: [...point], widths, normal: normal.map((x) => x / length) }
  }
}

/** About `most` probes, or one for each cell if there are fewer: spread over these facets, or else over all cells. */
export function meshProbes(mesh: Mesh, most: number, facets?: readonly FacetGroup[]): Probe[] {
  const groups: readonly { block: number; facet?: number; cells: Int32Array }[] =
    facets ?? mesh.blocks.map((it, block) => ({ block, cells: new Int32Array(cellCount(it)).map((_, cell) => cell) }))
  const total = groups.reduce((sum, { cells }) => sum + cells.length, 0)
  return groups.flatMap(({ block, facet, cells }) => {
    const probe = prober(mesh, block, facet)
    const count = Math.min(cells.length, Math.ceil((most * cells.length) / total))
    // A regular stride could keep to one row of a structured mesh. The golden ratio favours none.
    const pick = (k: number): number => Math.floor((((k + 0.5) * 0.6180339887498949) % 1) * cells.length)
    return Array.from({ length: count }, (_, k) => probe(cells[count === cells.length ? k : pick(k)]))
  })
}
