// From a file's elements to the cells of a mesh.

import { arrange, lagrange, referenceCells, type CellBlock, type Mesh, type Shape } from "@leray/mesh"
import type { Contents, Elements } from "./contents.ts"
import { saveAgain, type Cursor } from "./cursor.ts"
import type { NodeIndex } from "./nodes.ts"

/** A mesh without sides, and how it relates to the file. */
export interface Cells {
  readonly mesh: Mesh
  /** By block, where each cell stands in the file. */
  readonly positions: readonly Float64Array[]
  /** The vertex of a node's tag, or −1. */
  vertexOf(tag: number): number
}

/** A block whose vertices are still the file's nodes. */
interface Draft {
  readonly shape: Shape
  readonly vertices: number[]
  readonly curved: number[] | undefined
  readonly positions: number[]
}

/** A second-order cell is straight if its nodes are this near to their straight places, relative to its size. */
const straightness = 1e-9

const saveAll = "Once there is a physical group, Gmsh saves only the elements of groups, so"

/** The nodes of all elements of a list. */
export function resolve(cursor: Cursor, { type, nodes, positions }: Elements, indexOf: NodeIndex): Int32Array {
  const indices = new Int32Array(nodes.length)
  for (let at = 0; at < nodes.length; at++) indices[at] = indexOf(nodes[at])
  const missing = indices.indexOf(-1)
  if (missing < 0) return indices
  const position = positions[Math.floor(missing / type.nodes.length)]
  return cursor.fail(`This element has the node ${nodes[missing]}, which $Nodes does not list. ${saveAgain}`, position)
}

/** Gives the test of whether the same vertices have come before: MSH 2 repeats an element for each of its groups. */
function repeats(nodes: Int32Array, width: number, corners: number, nodeCount: number): (cell: number) => boolean {
  const head = new Int32Array(nodeCount).fill(-1)
  const next = new Int32Array(nodes.length / width)
  return (cell) => {
    let lowest = nodeCount
    for (let k = 0; k < corners; k++) lowest = Math.min(lowest, nodes[cell * width + k])
    for (let other = head[lowest]; other >= 0; other = next[other]) {
      let shared = 0
      for (let i = 0; i < corners; i++) {
        let j = 0
        while (j < corners && nodes[cell * width + j] !== nodes[other * width + i]) j++
        if (j === corners) break
        shared++
      }
      if (shared === corners) return true
    }
    next[cell] = head[lowest]
    head[lowest] = cell
    return false
  }
}

/**
 * Gives the function that writes all second-order nodes of a cell into `out`, and tells whether it is curved. Where an
 * incomplete cell has no node, the serendipity map bulges by the sum of the edges' bulges over 2^(dimension − 1).
 */
function curver({ type }: Elements, nodes: Int32Array, points: Float64Array) {
  const reference = referenceCells[type.shape as Shape]
  const { dimension } = reference
  const corners = reference.vertices.length
  const all = lagrange(reference, 2).nodes.map(({ dimension: rank, entity }, node) => {
    const between = reference.entities[rank][entity]
    const edges = reference.entities[1].flatMap((ends, k) =>
      ends.every((it) => between.includes(it)) ? corners + k : [],
    )
    return { between, edges, share: 2 ** (1 - rank), given: type.nodes.indexOf(node) }
  })
  const out = new Float64Array(all.length * dimension)
  const bulges = new Float64Array(all.length)
  function isCurved(cell: number): boolean {
    let size = 0
    let largest = 0
    for (let axis = 0; axis < dimension; axis++) {
      for (let node = 0; node < all.length; node++) {
        const { between, edges, share, given } = all[node]
        let straight = 0
        let x = given < 0 ? 0 : points[nodes[cell * type.nodes.length + given] * dimension + axis]
        for (const k of between) straight += points[nodes[cell * type.nodes.length + k] * dimension + axis]
        straight /= between.length
        if (given < 0) x = edges.reduce((sum, edge) => sum + share * bulges[edge], straight)
        out[node * dimension + axis] = x
        bulges[node] = x - straight
        largest = Math.max(largest, Math.abs(bulges[node]))
        size = Math.max(size, Math.abs(x - out[axis]))
      }
    }
    return largest > straightness * size
  }
  return { out, isCurved }
}

/** Refuses surfaces that do not lie in one plane z = constant. */
function checkPlane(cursor: Cursor, { coordinates, nodePositions }: Contents, lists: readonly Int32Array[]): void {
  const first = lists[0][0]
  let extent = 0
  let off = first
  const gap = (node: number, axis: number): number =>
    Math.abs(coordinates[3 * node + axis] - coordinates[3 * first + axis])
  const used = new Uint8Array(nodePositions.length)
  for (const nodes of lists) for (let at = 0; at < nodes.length; at++) used[nodes[at]] = 1
  for (let node = 0; node < used.length; node++) {
    if (!used[node]) continue
    extent = Math.max(extent, gap(node, 0), gap(node, 1))
    if (gap(node, 2) > gap(off, 2)) off = node
  }
  if (gap(off, 2) <= 1e-9 * extent + 8 * Number.EPSILON * Math.abs(coordinates[3 * first + 2])) return
  cursor.fail(
    `The mesh has no volume elements, and its surfaces do not lie in one plane z = constant: this node has z = ` +
      `${coordinates[3 * off + 2]}, and another ${coordinates[3 * first + 2]}. For 2D, draw in the xy plane. For 3D, ` +
      `mesh with gmsh -3. ${saveAll} add a Physical Volume too.`,
    nodePositions[off],
  )
}

/** Sorts elements by shape, and the straight ones apart from the curved ones, which cost more to integrate. */
function draftsOf(
  lists: readonly Elements[],
  resolved: readonly Int32Array[],
  points: Float64Array,
  repeated: boolean,
): Draft[] {
  const drafts = new Map<string, Draft>()
  lists.forEach((list, l) => {
    const shape = list.type.shape as Shape
    const nodes = resolved[l]
    const width = list.type.nodes.length
    const corners = referenceCells[shape].vertices.length
    const isRepeat = repeats(nodes, width, corners, points.length / list.type.dimension)
    const { out, isCurved } = curver(list, nodes, points)
    const [straight, curved] = [undefined, []].map((coordinates) => {
      const key = `${shape} ${coordinates ? 2 : 1}`
      if (!drafts.has(key)) drafts.set(key, { shape, vertices: [], curved: coordinates, positions: [] })
      return drafts.get(key)!
    })
    list.positions.forEach((position, cell) => {
      if (repeated && isRepeat(cell)) return
      const draft = width > corners && isCurved(cell) ? curved : straight
      draft.positions.push(position)
      for (let k = 0; k < corners; k++) draft.vertices.push(nodes[cell * width + k])
      draft.curved?.push(...out)
    })
  })
  return [...drafts.keys()].sort().flatMap((key) => (drafts.get(key)!.positions.length > 0 ? drafts.get(key)! : []))
}

/** The elements of the highest dimension, as cells. Nodes that are not their vertices are left out. */
export function cellsOf(cursor: Cursor, contents: Contents, indexOf: NodeIndex): Cells {
  const filled = [...contents.elements.values()].filter((list) => list.positions.length > 0)
  const dimension = Math.max(0, ...filled.map((list) => list.type.dimension))
  if (dimension < 2) {
    const remedy = `Mesh with gmsh -2, or -3 in 3D. ${saveAll} add a Physical Surface, or in 3D a Physical Volume.`
    if (contents.elements.size === 0)
      cursor.fail(`The file has no $Elements. It is truncated, or not meshed. ${remedy}`)
    cursor.fail(`The mesh has no surface or volume elements. ${remedy}`, filled[0]?.positions[0])
  }
  const lists = filled.filter((list) => list.type.dimension === dimension)
  const resolved = lists.map((list) => resolve(cursor, list, indexOf))
  if (dimension === 2) checkPlane(cursor, contents, resolved)
  const all = new Float64Array(contents.nodeTags.length * dimension).map(
    (_, k) => contents.coordinates[3 * Math.floor(k / dimension) + (k % dimension)],
  )
  const bare: Mesh = { dimension, points: all, blocks: [], sides: {}, periodic: [] }

  const vertexOfNode = new Int32Array(contents.nodeTags.length).fill(-1)
  const points: number[] = []
  function number(node: number): number {
    if (vertexOfNode[node] < 0) {
      vertexOfNode[node] = points.length / dimension
      for (let axis = 0; axis < dimension; axis++) points.push(all[node * dimension + axis])
    }
    return vertexOfNode[node]
  }
  const positions: Float64Array[] = []
  const drafts = draftsOf(lists, resolved, all, contents.version === "2")
  const blocks = drafts.map(({ shape, vertices, curved, positions: own }): CellBlock => {
    const given = { shape, vertices: new Int32Array(vertices), curved: curved && new Float64Array(curved) }
    const { block, order } = arrange(bare, given)
    positions.push(new Float64Array(order).map((cell) => own[cell]))
    return { ...block, vertices: block.vertices.map(number) }
  })
  const mesh = { ...bare, points: new Float64Array(points), blocks }
  return { mesh, positions, vertexOf: (tag) => vertexOfNode[indexOf(tag)] ?? -1 }
}
