import { referenceCells, type Shape } from "./reference.ts"

/** Cells of one shape. */
export interface CellBlock {
  readonly shape: Shape
  /** The vertices of each cell, in the reference cell's order, one cell after another. */
  readonly vertices: Int32Array
  /** For curved cells: the coordinates of each cell's second-order nodes, in the order of `lagrange(cell, 2)`. */
  readonly curved?: Float64Array | undefined
  /** For each cell, the cell of `Mesh.parent` that it was cut from. That number counts through all blocks. */
  readonly parents?: Int32Array | undefined
}

/** The same local facet of some cells of one block. */
export interface FacetGroup {
  readonly block: number
  readonly facet: number
  readonly cells: Int32Array
}

/** An unstructured, conforming mesh. Its cells may be of several shapes and of either orientation. */
export interface Mesh {
  readonly dimension: number
  /** `dimension` coordinates for each vertex. Vertices that periodicity identifies are listed separately. */
  readonly points: Float64Array
  readonly blocks: readonly CellBlock[]
  /** The named parts of the boundary. Those of a domain do not overlap. */
  readonly sides: Readonly<Record<string, readonly FacetGroup[]>>
  /** For each name whose facets overlap another's, the sides that it has been split into. */
  readonly groups?: Readonly<Record<string, readonly string[]>> | undefined
  /** One map for each periodic direction. It gives a vertex of one end its image at the other, and the rest −1. */
  readonly periodic: readonly Int32Array[]
  /** The mesh that this one refines. */
  readonly parent?: Mesh | undefined
}

/** The number of cells in a block. */
export function cellCount(block: CellBlock): number {
  return block.vertices.length / referenceCells[block.shape].vertices.length
}

/** The number of each block's first cell when cells are counted through all blocks, and last the total. */
export function cellOffsets(mesh: Mesh): number[] {
  const offsets = [0]
  for (const block of mesh.blocks) offsets.push(offsets.at(-1)! + cellCount(block))
  return offsets
}
