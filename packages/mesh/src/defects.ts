// What makes a mesh unfit to compute on.

import { lagrange } from "./basis.ts"
import { cellMap } from "./map.ts"
import { cellCount, cellOffsets, type CellBlock, type Mesh } from "./mesh.ts"
import { centreOf, referenceCells } from "./reference.ts"
import { entities } from "./topology.ts"

/**
 * A cell that is flat; or tangled, so that its Jacobian changes sign; or that overlaps a neighbour, because the two
 * lie on the same side of the facet that they share.
 */
export interface Defect {
  readonly kind: "flat" | "tangled" | "overlapping"
  readonly block: number
  readonly cell: number
}

/** A cell is flat if it is thinner than this, relative to its length. */
const thinnest = 1e-10

/** For each cell, the sign of its Jacobian; 0 if it is flat, and 2 if it is tangled. */
export function orientations(mesh: Mesh, block: CellBlock): Int8Array {
  const reference = referenceCells[block.shape]
  const map = cellMap(mesh, block)
  const { nodes, inverse } = map
  const centre = centreOf(reference)
  // Quadrature never visits a corner, so one with a straight angle does no harm.
  const inner = lagrange(reference, block.curved ? 2 : 1).nodes.map(({ point }) =>
    point.map((x, axis) => x + 0.02 * (centre[axis] - x)),
  )
  const places = map.affine ? [centre] : [centre, ...inner]
  const table = map.tabulate(places)
  const corners = reference.vertices.length
  return new Int8Array(cellCount(block)).map((_, cell) => {
    map.moveTo(cell)
    const sign = Math.sign(map.differentiate(table, 0))
    let length = 0
    let steepest = 0
    for (let k = 0; k < nodes.length; k++) length = Math.max(length, Math.abs(nodes[k] - nodes[k % mesh.dimension]))
    for (let k = 0; k < inverse.length; k++) steepest = Math.max(steepest, Math.abs(inverse[k]))
    if (!(thinnest * steepest * length < 1)) return 0
    for (let i = cell * corners; i < (cell + 1) * corners; i++) {
      for (let j = cell * corners; j < i; j++) if (block.vertices[i] === block.vertices[j]) return 0
    }
    for (let q = 1; q < places.length; q++) if (!(sign * map.differentiate(table, q) > 0)) return 2
    return sign
  })
}

/** Which way round a facet's vertices go, as +1 or −1. */
function senseOf(vertices: Int32Array, first: number, corners: readonly number[]): number {
  const count = corners.length
  let lowest = 0
  for (let k = 1; k < count; k++) if (vertices[first + corners[k]] < vertices[first + corners[lowest]]) lowest = k
  if (count === 2) return 1 - 2 * lowest
  const next = vertices[first + corners[(lowest + 1) % count]]
  return next < vertices[first + corners[(lowest + count - 1) % count]] ? 1 : -1
}

/** The first defect of a mesh, if it has one. */
export function defectOf(mesh: Mesh): Defect | undefined {
  const signs = mesh.blocks.map((block) => orientations(mesh, block))
  for (const [block, list] of signs.entries()) {
    const cell = list.findIndex((sign) => Math.abs(sign) !== 1)
    if (cell >= 0) return { kind: list[cell] === 0 ? "flat" : "tangled", block, cell }
  }
  const facets = entities({ ...mesh, periodic: [] }, mesh.dimension - 1)
  // Two bits for each facet: whether there is a cell on one side of it, and on the other.
  const taken = new Uint8Array(facets.count)
  const offsets = cellOffsets(mesh)
  for (const [block, { shape, vertices }] of mesh.blocks.entries()) {
    const local = referenceCells[shape].entities[mesh.dimension - 1]
    const corners = referenceCells[shape].vertices.length
    for (let cell = 0; cell < offsets[block + 1] - offsets[block]; cell++) {
      for (let k = 0; k < local.length; k++) {
        const facet = facets.ofCells[block][cell * local.length + k]
        const bit = signs[block][cell] * senseOf(vertices, cell * corners, local[k]) > 0 ? 1 : 2
        if (taken[facet] & bit) return { kind: "overlapping", block, cell }
        taken[facet] |= bit
      }
    }
  }
  return undefined
}
