import { cellMap, cellOffsets, locator, outlineOf, sideAccuracy } from "@leray/mesh"
import type { Accuracy, Location, Mesh } from "@leray/mesh"
import { checkedMesh, type MeshSource } from "./mesh-check.ts"

/** A region that is given by its mesh. */
export interface MeshDomain {
  readonly _tag: "leray/Domain"
  readonly kind: "mesh"
  readonly dimension: number
  readonly mesh: Mesh
  /** The lowest corner of the bounding box. */
  readonly origin: readonly number[]
  /** The lengths of the bounding box. */
  readonly size: readonly number[]
  /** The sides that need a boundary condition. Together they cover the boundary, but for its periodic parts. */
  readonly sides: readonly { readonly name: string }[]
  /** Names in the mesh's file that are not sides, each with the reason. */
  readonly notSides: ReadonlyMap<string, string>
  /** The cell of a point, or nothing if the point lies outside. */
  locate(point: readonly number[]): Location | undefined
  /** How far the facets of a side may be from the smooth surface that they stand for. */
  accuracy(side: string): Accuracy
  /** The boundary as segments, in no order. In 3D, that of the cut with the plane where coordinate `axis` is `at`. */
  outline(axis?: number, at?: number): (readonly number[])[][]
}

/** The box round all nodes of all cells. */
function bounds(mesh: Mesh): { origin: number[]; size: number[] } {
  const { dimension } = mesh
  const low = Array.from({ length: dimension }, () => Infinity)
  const high = low.map(() => -Infinity)
  const offsets = cellOffsets(mesh)
  mesh.blocks.forEach((block, b) => {
    const { nodes, moveTo } = cellMap(mesh, block)
    for (let cell = 0; cell < offsets[b + 1] - offsets[b]; cell++) {
      moveTo(cell)
      for (let k = 0; k < nodes.length; k++) {
        low[k % dimension] = Math.min(low[k % dimension], nodes[k])
        high[k % dimension] = Math.max(high[k % dimension], nodes[k])
      }
    }
  })
  return { origin: low, size: high.map((end, axis) => end - low[axis]) }
}

/** The domain of a mesh that is known to be valid. */
export function domainOf(mesh: Mesh, notSides: MeshDomain["notSides"]): MeshDomain {
  let find: ReturnType<typeof locator> | undefined
  return {
    _tag: "leray/Domain",
    kind: "mesh",
    dimension: mesh.dimension,
    mesh,
    ...bounds(mesh),
    sides: Object.keys(mesh.sides).map((name) => ({ name })),
    notSides,
    locate: (point) => (find ??= locator(mesh))(point),
    accuracy: (side) => sideAccuracy(mesh, mesh.sides[side]),
    outline: (axis, at) => outlineOf(mesh, axis, at),
  }
}

/**
 * The domain of a mesh that is made in code, or by a reader of files. Facets of the boundary that are in no side make
 * the side `boundary`. Throws an `InputError` if a cell is degenerate or overlaps a neighbour.
 */
export function meshDomain(mesh: Mesh, source?: MeshSource): MeshDomain {
  return domainOf(checkedMesh(mesh, source), source?.notSides ?? new Map())
}
