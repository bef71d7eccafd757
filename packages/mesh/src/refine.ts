// Uniform refinement. The fine mesh's vertices are the coarse mesh's second-order nodes.

import { lagrange } from "./basis.ts"
import { cellMap } from "./map.ts"
import { cellCount, cellOffsets, type CellBlock, type FacetGroup, type Mesh } from "./mesh.ts"
import { centreOf, referenceCells, type ReferenceCell } from "./reference.ts"
import { entities } from "./topology.ts"

/**
 * The children of simplices; a vertex is the midpoint of two of the parent's. The tetrahedra are Bey's (1995), so they
 * do not flatten however often they are cut. Two of them have vertices 0 and 2 swapped, to keep the orientation.
 */
const simplexChildren = [
  ["00 01", "01 11"],
  ["00 01 02", "01 11 12", "02 12 22", "12 02 01"],
  [
    "00 01 02 03",
    "01 11 12 13",
    "02 12 22 23",
    "03 13 23 33",
    "01 02 03 13",
    "12 02 01 13",
    "02 03 13 23",
    "13 12 02 23",
  ],
]

/** The vertices of each child of a cell, as nodes of `lagrange(cell, 2)`. */
export function childrenOf(cell: ReferenceCell): number[][] {
  const { nodes } = lagrange(cell, 2)
  const between = (a: number, b: number): number =>
    nodes.findIndex(({ point }) => String(point) === String(centreOf(cell, [a, b])))
  if (!cell.simplex) return cell.vertices.map((_, child) => cell.vertices.map((_, k) => between(child, k)))
  return simplexChildren[cell.dimension - 1].map((child) => child.split(" ").map(([a, b]) => between(+a, +b)))
}

/** Numbers the second-order nodes of every cell. The mesh's own vertices keep their numbers. */
function numberNodes(mesh: Mesh): { count: number; ofCells: Int32Array[] } {
  const open = { ...mesh, periodic: [] }
  const owners = Array.from({ length: mesh.dimension }, (_, below) => {
    const used = below === 0 || mesh.blocks.some(({ shape }) => !referenceCells[shape].simplex)
    const { count, ofCells } = used ? entities(open, below + 1) : { count: 0, ofCells: [] }
    return { ofCells, node: new Int32Array(count).fill(-1) }
  })
  let count = mesh.points.length / mesh.dimension
  const ofCells = mesh.blocks.map((block, b) => {
    const reference = referenceCells[block.shape]
    const { nodes } = lagrange(reference, 2)
    return new Int32Array(cellCount(block) * nodes.length).map((_, at) => {
      const { dimension, entity } = nodes[at % nodes.length]
      const local = Math.floor(at / nodes.length) * reference.entities[dimension].length + entity
      if (dimension === 0) return block.vertices[local]
      const { ofCells, node } = owners[dimension - 1]
      if (node[ofCells[b][local]] < 0) node[ofCells[b][local]] = count++
      return node[ofCells[b][local]]
    })
  })
  return { count, ofCells }
}

/** The images of some reference points in every cell of a block. */
function placed(mesh: Mesh, block: CellBlock, points: readonly (readonly number[])[]): Float64Array {
  const map = cellMap(mesh, block)
  const table = map.tabulate(points)
  const out = new Float64Array(cellCount(block) * points.length * mesh.dimension)
  for (let cell = 0; cell < cellCount(block); cell++) {
    map.moveTo(cell)
    for (let q = 0; q < points.length; q++) map.place(table, q, out, (cell * points.length + q) * mesh.dimension)
  }
  return out
}

function refineBlock(mesh: Mesh, block: CellBlock, ofCells: Int32Array, firstCell: number): CellBlock {
  const reference = referenceCells[block.shape]
  const { nodes } = lagrange(reference, 2)
  const children = childrenOf(reference)
  const local = children.flat()
  const vertices = new Int32Array(cellCount(block) * local.length).map(
    (_, at) => ofCells[Math.floor(at / local.length) * nodes.length + local[at % local.length]],
  )
  const parents = new Int32Array(cellCount(block) * children.length).map(
    (_, cell) => firstCell + Math.floor(cell / children.length),
  )
  // A child's map is its parent's, so the fine mesh fills the very same region.
  const childNodes = children.flatMap((child) => {
    const piece = { ...reference, vertices: child.map((node) => nodes[node].point) }
    return nodes.map(({ dimension, entity }) => centreOf(piece, reference.entities[dimension][entity]))
  })
  return { shape: block.shape, vertices, parents, curved: block.curved && placed(mesh, block, childNodes) }
}

function refineFacets(mesh: Mesh, { block, facet, cells }: FacetGroup): FacetGroup[] {
  const reference = referenceCells[mesh.blocks[block].shape]
  const { nodes } = lagrange(reference, 2)
  const facets = reference.entities[mesh.dimension - 1]
  const children = childrenOf(reference)
  const onFacet = nodes.map(({ dimension, entity }) =>
    reference.entities[dimension][entity].every((vertex) => facets[facet].includes(vertex)),
  )
  return facets.flatMap((corners, own) => {
    const touching = [...children.keys()].filter((child) => corners.every((k) => onFacet[children[child][k]]))
    const fine = new Int32Array(cells.length * touching.length).map(
      (_, at) => cells[Math.floor(at / touching.length)] * children.length + touching[at % touching.length],
    )
    return fine.length > 0 ? [{ block, facet: own, cells: fine }] : []
  })
}

/** A new vertex's image is the one between the images of the vertices that it lies between. */
function refineImages(mesh: Mesh, images: Int32Array, { count, ofCells }: ReturnType<typeof numberNodes>): Int32Array {
  const ends = new Set<number>()
  images.forEach((image, vertex) => image >= 0 && ends.add(image).add(vertex))
  const key = (vertices: readonly number[]): string => vertices.toSorted((a, b) => a - b).join()
  const between = new Map<string, { node: number; vertices: number[] }>()
  mesh.blocks.forEach((block, b) => {
    const reference = referenceCells[block.shape]
    const { nodes } = lagrange(reference, 2)
    ofCells[b].forEach((node, at) => {
      const { dimension, entity } = nodes[at % nodes.length]
      const vertices = reference.entities[dimension][entity].map((k) => ofCells[b][at - (at % nodes.length) + k])
      if (vertices.every((vertex) => ends.has(vertex))) between.set(key(vertices), { node, vertices })
    })
  })
  const fine = new Int32Array(count).fill(-1)
  for (const { node, vertices } of between.values()) {
    fine[node] = between.get(key(vertices.map((vertex) => images[vertex])))?.node ?? -1
  }
  return fine
}

/**
 * Cuts every cell into four, or eight in 3D, and keeps the sides, the periodicity and the curved geometry. Blocks and
 * old vertices keep their numbers. With n children to a cell, child k of `childrenOf` in cell c is cell n c + k.
 */
export function refine(mesh: Mesh): Mesh {
  const { dimension } = mesh
  const numbered = numberNodes(mesh)
  const points = new Float64Array(numbered.count * dimension)
  mesh.blocks.forEach((block, b) => {
    const places = lagrange(referenceCells[block.shape], 2).nodes.map((node) => node.point)
    const positions = placed(mesh, block, places)
    numbered.ofCells[b].forEach((node, at) => {
      for (let axis = 0; axis < dimension; axis++) points[node * dimension + axis] = positions[at * dimension + axis]
    })
  })
  points.set(mesh.points)
  const offsets = cellOffsets(mesh)
  const sides = Object.entries(mesh.sides).map(([name, groups]) => [
    name,
    groups.flatMap((it) => refineFacets(mesh, it)),
  ])
  return {
    dimension,
    points,
    blocks: mesh.blocks.map((block, b) => refineBlock(mesh, block, numbered.ofCells[b], offsets[b])),
    sides: Object.fromEntries(sides),
    groups: mesh.groups,
    periodic: mesh.periodic.map((images) => refineImages(mesh, images, numbered)),
    parent: mesh,
  }
}
