// The groups of cells that integrals are weighted by: single cells, or the patches of a two-level mesh.

import { CompositionError, patchProblem, type Domain } from "@leray/core"
import { cellCount, childrenOf, lagrange, referenceCells, tabulator, type Mesh } from "@leray/mesh"

/** The groups of one block. */
export interface Groups {
  readonly block: number
  readonly count: number
  /** The cells in each group. */
  readonly size: number
  /** The cells, group by group. */
  readonly cells: Int32Array
  /** Where a vertex of `cells[index]` lies within its group, in coordinates that run from 0 to 1. */
  corner(index: number, vertex: number): readonly number[]
}

function inOrder(mesh: Mesh, block: number, size: number, corner: Groups["corner"]): Groups {
  const cells = new Int32Array(cellCount(mesh.blocks[block])).map((_, cell) => cell)
  return { block, count: cells.length / size, size, cells, corner }
}

/** Every cell by itself. */
export function singleCells(mesh: Mesh): Groups[] {
  return mesh.blocks.map(({ shape }, block) => inOrder(mesh, block, 1, (_, k) => referenceCells[shape].vertices[k]))
}

function refinedPatches(mesh: Mesh, block: number): Groups {
  const cell = referenceCells[mesh.blocks[block].shape]
  const { nodes } = lagrange(cell, 2)
  const children = childrenOf(cell)
  return inOrder(mesh, block, children.length, (index, k) => nodes[children[index % children.length][k]].point)
}

/** Two grid cells along each axis make a cube. Its simplices are told apart by the order of their coordinates. */
function boxPatches(mesh: Mesh, counts: readonly number[], mirrored: boolean): Groups {
  const { dimension, points } = mesh
  const { vertices, shape } = mesh.blocks[0]
  const { simplex, vertices: corners } = referenceCells[shape]
  const strides = [1, counts[0] + 1, (counts[0] + 1) * (counts[1] + 1)]
  const indexOf = (cell: number, k: number, axis: number): number =>
    Math.floor(vertices[cell * corners.length + k] / strides[axis]) % (counts[axis] + 1)
  const patches = new Map<string, number[]>()
  const origins: number[][] = []
  for (let cell = 0; cell < cellCount(mesh.blocks[0]); cell++) {
    const centre = counts.map((_, a) => corners.reduce((sum, _v, k) => sum + indexOf(cell, k, a), 0) / corners.length)
    const origin = centre.map((x) => 2 * Math.floor(x / 2))
    const within = centre.map((x, axis) => (mirrored && axis === 0 ? 2 - (x % 2) : x % 2))
    const key = `${origin} ${simplex ? [...within.keys()].sort((a, b) => within[a] - within[b]) : ""}`
    if (!patches.has(key)) patches.set(key, [])
    patches.get(key)!.push(cell)
    origins.push(origin)
  }
  const cells = Int32Array.from([...patches.values()].flat())
  const line = (axis: number, index: number): number => points[index * strides[axis] * dimension + axis]
  const corner: Groups["corner"] = (index, k) =>
    origins[cells[index]].map(
      (low, a) => (line(a, indexOf(cells[index], k, a)) - line(a, low)) / (line(a, low + 2) - line(a, low)),
    )
  return { block: 0, count: patches.size, size: 2 ** dimension, cells, corner }
}

/** The cells of the mesh that this one refines. Throws a `CompositionError` if there is none. */
export function patchesOf(mesh: Mesh, domain: Domain): Groups[] {
  const problem = patchProblem(domain)
  if (problem) throw new CompositionError({ message: problem })
  if (domain.kind === "mesh") return mesh.blocks.map((_, block) => refinedPatches(mesh, block))
  return [boxPatches(mesh, domain.cells, domain.cut === "antidiagonal")]
}

/** Gives the function that places these reference points of each cell of a group within that group. */
export function placer(
  mesh: Mesh,
  groups: Groups,
  points: readonly (readonly number[])[],
): (group: number) => number[][] {
  const cell = referenceCells[mesh.blocks[groups.block].shape]
  const { values } = tabulator(lagrange(cell, 1))(points)
  return (group) => {
    const places: number[][] = []
    for (let index = group * groups.size; index < (group + 1) * groups.size; index++) {
      const corners = cell.vertices.map((_, k) => groups.corner(index, k))
      const along = (q: number, axis: number): number =>
        corners.reduce((sum, corner, k) => sum + values[q * corners.length + k] * corner[axis], 0)
      places.push(...points.map((point, q) => point.map((_, axis) => along(q, axis))))
    }
    return places
  }
}

/** The least or the largest edge length of each group. */
export function edgeLengths(mesh: Mesh, all: readonly Groups[], pick: (a: number, b: number) => number): Float64Array {
  const { dimension, points } = mesh
  const lengths: number[] = []
  for (const { block, cells, size } of all) {
    const { shape, vertices } = mesh.blocks[block]
    const { entities } = referenceCells[shape]
    cells.forEach((cell, index) => {
      const at = (k: number, axis: number): number => points[vertices[cell * entities[0].length + k] * dimension + axis]
      entities[1].forEach(([from, to], edge) => {
        let square = 0
        for (let axis = 0; axis < dimension; axis++) square += (at(from, axis) - at(to, axis)) ** 2
        const isFirst = edge === 0 && index % size === 0
        lengths.push(isFirst ? Math.sqrt(square) : pick(lengths.pop()!, Math.sqrt(square)))
      })
    })
  }
  return Float64Array.from(lengths)
}
