import { cellCount, entities, referenceCells, type Entities, type Mesh, type NodalBasis } from "@leray/mesh"
import type { Element } from "./elements/element.ts"
import { integration } from "./integration.ts"

/** The nodes of an element on a mesh. It holds no arena memory. */
export interface Nodes {
  readonly mesh: Mesh
  readonly count: number
  /** By block. */
  readonly bases: readonly NodalBasis[]
  /** For each block, the nodes of each cell. */
  readonly ofCells: readonly Int32Array[]
  /** Three coordinates for each node. A node with periodic images has those of one of them. */
  readonly positions: Float64Array
}

/** Makes something when it is first wanted. */
export function lazy<T>(make: () => T): () => T {
  let value: T | undefined
  return () => (value ??= make())
}

/** Numbers the nodes in the order in which the cells meet them, which keeps neighbours close in memory. */
export function numberNodes(mesh: Mesh, element: Element): Nodes {
  const bases = mesh.blocks.map((block) => element(referenceCells[block.shape]))
  const shared: (Entities & { node: Int32Array })[] = []
  for (const { dimension } of bases.flatMap((basis) => basis.nodes)) {
    if (dimension === mesh.dimension || shared[dimension]) continue
    const owners = entities(mesh, dimension)
    shared[dimension] = { ...owners, node: new Int32Array(owners.count).fill(-1) }
  }

  let count = 0
  const ofCells = bases.map(({ cell, nodes }, block) =>
    new Int32Array(cellCount(mesh.blocks[block]) * nodes.length).map((_, at) => {
      const { dimension, entity } = nodes[at % nodes.length]
      if (dimension === mesh.dimension) return count++
      const owners = shared[dimension]
      const owner = owners.ofCells[block][Math.floor(at / nodes.length) * cell.entities[dimension].length + entity]
      if (owners.node[owner] < 0) owners.node[owner] = count++
      return owners.node[owner]
    }),
  )

  const positions = new Float64Array(3 * count)
  let placed = 0
  bases.forEach(({ nodes }, block) => {
    const at = integration(mesh, { block }, { points: nodes.map((node) => node.point), weights: nodes.map(() => 0) })
    at.forEachCell((cell) => {
      for (let i = 0; i < nodes.length; i++) {
        if (ofCells[block][cell * nodes.length + i] < placed) continue
        for (let axis = 0; axis < 3; axis++) positions[3 * placed + axis] = at.positions[3 * i + axis]
        placed++
      }
    })
  })
  return { mesh, count, bases, ofCells, positions }
}

/** The local nodes that lie on a facet, its edges and vertices included. */
export function nodesOnFacet({ cell, nodes }: NodalBasis, facet: number): number[] {
  const corners = cell.entities[cell.dimension - 1][facet]
  return nodes.flatMap(({ dimension, entity }, i) =>
    cell.entities[dimension][entity].every((vertex) => corners.includes(vertex)) ? [i] : [],
  )
}

/** A field: its nodes, and how many components each of them holds. */
export interface FieldShape {
  readonly nodes: Nodes
  readonly components: number
}

/** Component `c` of a field in one cell, at point `q` of a table of the block's basis. */
export function valueAt(
  { nodes, components }: FieldShape,
  field: Float64Array,
  block: number,
  cell: number,
  values: Float64Array,
  q: number,
  c: number,
): number {
  const count = nodes.bases[block].nodes.length
  const ofCells = nodes.ofCells[block]
  let sum = 0
  for (let i = 0; i < count; i++) sum += values[q * count + i] * field[ofCells[cell * count + i] * components + c]
  return sum
}
