// A balanced tree of bounding boxes over the cells, in flat arrays. Branch b has the halves 2b and 2b + 1.

import { lagrange } from "./basis.ts"
import { cellMap } from "./map.ts"
import { cellCount, cellOffsets, type Mesh } from "./mesh.ts"
import { referenceCells } from "./reference.ts"

/** How far outside a cell a point may lie, relative to the cell's size. */
export const slack = 1e-8

/** Branch 1 is the root. */
export interface Tree {
  /** For each branch, the low and the high end of each axis. */
  readonly boxes: Float64Array
  /** For a leaf, its cell, counted through all blocks; for other branches, −1. */
  readonly cells: Int32Array
}

function cellBoxes(mesh: Mesh): Float64Array {
  const { dimension } = mesh
  const offsets = cellOffsets(mesh)
  const boxes = new Float64Array(2 * dimension * offsets.at(-1)!)
  mesh.blocks.forEach((block, b) => {
    const { nodes, moveTo } = cellMap(mesh, block)
    const reference = referenceCells[block.shape]
    const corners = reference.vertices.length
    const inner = block.curved ? lagrange(reference, 2).nodes.slice(corners) : []
    const between = inner.map((node) => reference.entities[node.dimension][node.entity])
    for (let cell = 0; cell < cellCount(block); cell++) {
      moveTo(cell)
      for (let axis = 0; axis < dimension; axis++) {
        let low = Infinity
        let high = -Infinity
        for (let k = 0; k < corners; k++) {
          low = Math.min(low, nodes[k * dimension + axis])
          high = Math.max(high, nodes[k * dimension + axis])
        }
        let bulge = 0
        for (let k = 0; k < between.length; k++) {
          let straight = 0
          for (const vertex of between[k]) straight += nodes[vertex * dimension + axis] / between[k].length
          bulge = Math.max(bulge, Math.abs(nodes[(corners + k) * dimension + axis] - straight))
        }
        // No second-order basis has a Lebesgue constant above 2.
        const margin = 2 * bulge + slack * (high - low)
        boxes[2 * ((offsets[b] + cell) * dimension + axis)] = low - margin
        boxes[2 * ((offsets[b] + cell) * dimension + axis) + 1] = high + margin
      }
    }
  })
  return boxes
}

/** Hoare's selection: leaves no larger key before `middle`, and no smaller one from there on. */
function partition(order: Int32Array, keys: Float64Array, from: number, to: number, middle: number): void {
  for (let low = from, high = to - 1; low < high;) {
    const pivot = keys[order[middle]]
    let i = low
    let j = high
    while (i <= j) {
      while (keys[order[i]] < pivot) i++
      while (keys[order[j]] > pivot) j--
      if (i > j) break
      const cell = order[i]
      order[i++] = order[j]
      order[j--] = cell
    }
    if (j < middle) low = i
    if (middle < i) high = j
  }
}

/** The tree of a mesh's cells. */
export const growTree = (mesh: Mesh): Tree => treeOfBoxes(cellBoxes(mesh), mesh.dimension)

/** Halves the cells at the median of their longest axis, so that the depth is logarithmic on any mesh. */
export function treeOfBoxes(own: Float64Array, dimension: number): Tree {
  const width = 2 * dimension
  const order = new Int32Array(own.length / width).map((_, cell) => cell)
  const centres = Array.from({ length: dimension }, (_, axis) =>
    new Float64Array(order.length).map((_, cell) => own[cell * width + 2 * axis] + own[cell * width + 2 * axis + 1]),
  )
  const cells = new Int32Array(2 ** (Math.ceil(Math.log2(order.length)) + 1)).fill(-1)
  const boxes = new Float64Array(cells.length * width)

  function grow(branch: number, from: number, to: number): void {
    if (to - from === 1) {
      cells[branch] = order[from]
      for (let end = 0; end < width; end++) boxes[branch * width + end] = own[order[from] * width + end]
      return
    }
    let longest = centres[0]
    let extent = 0
    for (const keys of centres) {
      let low = Infinity
      let high = -Infinity
      for (let k = from; k < to; k++) {
        low = Math.min(low, keys[order[k]])
        high = Math.max(high, keys[order[k]])
      }
      if (high - low > extent) longest = keys
      extent = Math.max(extent, high - low)
    }
    const middle = (from + to) >> 1
    partition(order, longest, from, to, middle)
    grow(2 * branch, from, middle)
    grow(2 * branch + 1, middle, to)
    for (let end = 0; end < width; end += 2) {
      const first = 2 * branch * width + end
      boxes[branch * width + end] = Math.min(boxes[first], boxes[first + width])
      boxes[branch * width + end + 1] = Math.max(boxes[first + 1], boxes[first + width + 1])
    }
  }
  grow(1, 0, order.length)
  return { boxes, cells }
}
