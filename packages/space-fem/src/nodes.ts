import type { Sampler } from "@leray/core"
import { cellCount, cellMap, entities, referenceCells } from "@leray/mesh"
import type { Entities, FacetGroup, NodalBasis } from "@leray/mesh"
import type { Basis, Element } from "./elements/element.ts"
import { functionals } from "./elements/functionals.ts"
import { integration, type FemMesh } from "./integration.ts"

/** The nodes of an element on a mesh. It holds no arena memory. */
export interface Nodes {
  readonly mesh: FemMesh
  readonly count: number
  /** By block. */
  readonly bases: readonly Basis[]
  /** For each block, the nodes of each cell. */
  readonly ofCells: readonly Int32Array[]
  /** Three coordinates for each node. A node with periodic images has those of one of them. */
  readonly positions: Float64Array
  /** A node's degree of freedom for some data: its value there, or its mean. The next call reuses the array. */
  sample(data: Sampler, node: number, time: number): Float64Array
}

/** Samples data by its means over the entities that own the nodes. */
function meanSampler(
  mesh: FemMesh,
  bases: readonly Basis[],
  ofCells: Nodes["ofCells"],
  count: number,
): Nodes["sample"] {
  const blocks = new Int32Array(count)
  const places = new Int32Array(count)
  const makers = bases.map((basis, block) => {
    ofCells[block].forEach((node, at) => {
      blocks[node] = block
      places[node] = at
    })
    const map = cellMap(mesh, mesh.blocks[block])
    return { map, functional: functionals(map, basis), perCell: basis.nodes.length }
  })
  const means = [0, 1, 2, 3].map((components) => new Float64Array(components))
  return (data, node, time) => {
    if (data.constant) return data.at(0, 0, 0, time)
    const { map, functional, perCell } = makers[blocks[node]]
    map.moveTo(Math.floor(places[node] / perCell))
    const { positions, weights } = functional(places[node] % perCell)
    const mean = means[data.components].fill(0)
    for (let q = 0; q < weights.length; q++) {
      const value = data.at(positions[3 * q], positions[3 * q + 1], positions[3 * q + 2], time)
      for (let c = 0; c < mean.length; c++) mean[c] += weights[q] * value[c]
    }
    return mean
  }
}

/** Numbers the nodes in the order in which the cells meet them, which keeps neighbours close in memory. */
export function numberNodes(mesh: FemMesh, element: Element): Nodes {
  const bases = mesh.blocks.map((block) => element(referenceCells[block.shape]))
  const shared: (Entities & { node: Int32Array })[] = []
  for (const { dimension } of bases.flatMap((basis) => basis.nodes)) {
    if (dimension === mesh.dimension || shared[dimension]) continue
    const owners = entities(mesh, dimension)
    shared[dimension] = { ...owners, node: new Int32Array(owners.count).fill(-1) }
  }

  let count = 0
  const ofCells = bases.map(({ cell, nodes }, block) => {
    const list = new Int32Array(cellCount(mesh.blocks[block]) * nodes.length)
    for (let number = 0, at = 0; at < list.length; number++) {
      for (const { dimension, entity } of nodes) {
        if (dimension === mesh.dimension) {
          list[at++] = count++
          continue
        }
        const owners = shared[dimension]
        const owner = owners.ofCells[block][number * cell.entities[dimension].length + entity]
        if (owners.node[owner] < 0) owners.node[owner] = count++
        list[at++] = owners.node[owner]
      }
    }
    return list
  })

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
  const sample: Nodes["sample"] = bases[0].means
    ? meanSampler(mesh, bases, ofCells, count)
    : (data, node, time) => data.at(positions[3 * node], positions[3 * node + 1], positions[3 * node + 2], time)
  return { mesh, count, bases, ofCells, positions, sample }
}

/** The local nodes that lie on a facet, its edges and vertices included. */
export function nodesOnFacet({ cell, nodes }: NodalBasis, facet: number): number[] {
  const corners = cell.entities[cell.dimension - 1][facet]
  return nodes.flatMap(({ dimension, entity }, i) =>
    cell.entities[dimension][entity].every((vertex) => corners.includes(vertex)) ? [i] : [],
  )
}

/** The nodes that lie on some facets. */
export function nodesOnSide({ bases, ofCells }: Nodes, regions: readonly FacetGroup[]): Set<number> {
  const found = regions.flatMap(({ block, facet, cells }) => {
    const onFacet = nodesOnFacet(bases[block], facet)
    return [...cells].flatMap((cell) => onFacet.map((i) => ofCells[block][cell * bases[block].nodes.length + i]))
  })
  return new Set(found)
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
