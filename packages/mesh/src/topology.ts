import { cellCount, cellOffsets, type Mesh } from "./mesh.ts"
import { referenceCells } from "./reference.ts"

/** The vertices, edges, faces or cells of a mesh, numbered in the order in which its cells meet them. */
export interface Entities {
  readonly count: number
  /** For each block, the entities of each cell, in the reference cell's order. */
  readonly ofCells: readonly Int32Array[]
}

/** Numbers sets of up to four vertices. In a conforming mesh, the three lowest tell an entity from all others. */
function entityTable(vertexCount: number, capacity: number): (vertices: Int32Array) => number {
  // Entities with the same lowest vertex form a linked list.
  const head = new Int32Array(vertexCount).fill(-1)
  const next = new Int32Array(capacity)
  const keys = new Float64Array(capacity)
  let count = 0
  return (vertices) => {
    for (let i = 1; i < vertices.length; i++) {
      const vertex = vertices[i]
      let j = i
      for (; j > 0 && vertices[j - 1] > vertex; j--) vertices[j] = vertices[j - 1]
      vertices[j] = vertex
    }
    let key = 0
    for (let i = 1; i < Math.min(vertices.length, 3); i++) key = key * vertexCount + vertices[i]
    for (let entity = head[vertices[0]]; entity >= 0; entity = next[entity]) {
      if (keys[entity] === key) return entity
    }
    keys[count] = key
    next[count] = head[vertices[0]]
    head[vertices[0]] = count
    return count++
  }
}

/** Moves an entity that lies wholly in a periodic end to its image. */
function wrap(vertices: Int32Array, periodic: readonly Int32Array[]): void {
  for (const image of periodic) {
    if (vertices.some((vertex) => image[vertex] < 0)) continue
    for (let k = 0; k < vertices.length; k++) vertices[k] = image[vertices[k]]
  }
}

/** The entities of one dimension. An entity and its periodic images are one. */
export function entities(mesh: Mesh, dimension: number): Entities {
  if (dimension === mesh.dimension) {
    const offsets = cellOffsets(mesh)
    const ofCells = mesh.blocks.map((block, b) => new Int32Array(cellCount(block)).map((_, cell) => offsets[b] + cell))
    return { count: offsets.at(-1)!, ofCells }
  }
  const locals = mesh.blocks.map((block) => referenceCells[block.shape].entities[dimension])
  const ofCells = mesh.blocks.map((block, b) => new Int32Array(cellCount(block) * locals[b].length))
  const capacity = ofCells.reduce((sum, list) => sum + list.length, 0)
  const numberOf = entityTable(mesh.points.length / mesh.dimension, capacity)
  let count = 0
  mesh.blocks.forEach(({ shape, vertices: all }, b) => {
    const local = Int32Array.from(locals[b].flat())
    const corners = referenceCells[shape].vertices.length
    const vertices = new Int32Array(locals[b][0].length)
    const numbers = ofCells[b]
    for (let first = 0, at = 0; first < all.length; first += corners) {
      for (let from = 0; from < local.length; from += vertices.length) {
        for (let k = 0; k < vertices.length; k++) vertices[k] = all[first + local[from + k]]
        if (mesh.periodic.length > 0) wrap(vertices, mesh.periodic)
        numbers[at] = numberOf(vertices)
        if (numbers[at++] === count) count++
      }
    }
  })
  return { count, ofCells }
}

/** For each block, the cell beyond each facet of each cell, counted through all blocks; −1 on the boundary. */
export function neighbours(mesh: Mesh): Int32Array[] {
  const facets = entities(mesh, mesh.dimension - 1)
  const offsets = cellOffsets(mesh)
  const cellAt = (b: number, at: number): number =>
    offsets[b] + Math.floor(at / referenceCells[mesh.blocks[b].shape].entities[mesh.dimension - 1].length)
  // Starting from −1 and adding 1 + each cell leaves, when one of them is taken away again, the other or −1.
  const sums = new Int32Array(facets.count).fill(-1)
  facets.ofCells.forEach((list, b) => list.forEach((facet, at) => (sums[facet] += 1 + cellAt(b, at))))
  return facets.ofCells.map((list, b) => list.map((facet, at) => sums[facet] - 1 - cellAt(b, at)))
}
