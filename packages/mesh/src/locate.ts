import { cellMap, type CellMap } from "./map.ts"
import { cellOffsets, type Mesh } from "./mesh.ts"
import { centreOf, referenceCells, type ReferenceCell } from "./reference.ts"

/** Where a point lies in a mesh. */
export interface Location {
  readonly block: number
  readonly cell: number
  /** Its coordinates in the reference cell. */
  readonly reference: readonly number[]
  /** The number of boxes that the search looked at. */
  readonly visited: number
}

/** How far outside a cell a point may lie, relative to the cell's size. */
const slack = 1e-8
const leafSize = 4

/** A bounding box, as the low and high end of each axis, with either two halves or a few cells. */
interface Branch {
  readonly box: Float64Array
  readonly halves: readonly Branch[]
  readonly cells: Int32Array
}

function cellBoxes(mesh: Mesh, maps: readonly CellMap[], offsets: readonly number[]): Float64Array {
  const { dimension } = mesh
  const boxes = new Float64Array(2 * dimension * offsets.at(-1)!)
  maps.forEach((map, block) => {
    // A curved cell bulges beyond its nodes, by less than their own extent.
    const margin = mesh.blocks[block].curved ? 0.5 : slack
    for (let cell = offsets[block]; cell < offsets[block + 1]; cell++) {
      map.moveTo(cell - offsets[block])
      for (let axis = 0; axis < dimension; axis++) {
        let low = Infinity
        let high = -Infinity
        for (let k = axis; k < map.nodes.length; k += dimension) {
          low = Math.min(low, map.nodes[k])
          high = Math.max(high, map.nodes[k])
        }
        boxes[2 * (cell * dimension + axis)] = low - margin * (high - low)
        boxes[2 * (cell * dimension + axis) + 1] = high + margin * (high - low)
      }
    }
  })
  return boxes
}

/** Halves the cells at the median of their longest axis, so that the depth is logarithmic on any mesh. */
function grow(cells: Int32Array, boxes: Float64Array, dimension: number): Branch {
  const width = 2 * dimension
  const box = new Float64Array(width).map((_, end) => (end % 2 === 0 ? Infinity : -Infinity))
  for (const cell of cells) {
    for (let end = 0; end < width; end += 2) {
      box[end] = Math.min(box[end], boxes[cell * width + end])
      box[end + 1] = Math.max(box[end + 1], boxes[cell * width + end + 1])
    }
  }
  let halves: Branch[] | undefined
  function split(): Branch[] {
    if (cells.length <= leafSize) return []
    const extents = Array.from({ length: dimension }, (_, axis) => box[2 * axis + 1] - box[2 * axis])
    const end = 2 * extents.indexOf(Math.max(...extents))
    cells.sort((a, b) => boxes[a * width + end] - boxes[b * width + end] || a - b)
    const middle = cells.length >> 1
    return [cells.subarray(0, middle), cells.subarray(middle)].map((half) => grow(half, boxes, dimension))
  }
  return {
    box,
    cells,
    // A branch is split when a search first enters it, so a few probes do not pay for the whole tree.
    get halves() {
      return (halves ??= split())
    },
  }
}

/** Solves x(ξ) = point in the map's current cell by Newton's method. Gives ξ if it lies in the cell. */
function pullBack(map: CellMap, cell: ReferenceCell, point: readonly number[]): number[] | undefined {
  const { dimension } = cell
  const xi = centreOf(cell)
  const image = new Float64Array(dimension)
  for (let iteration = 0; iteration < 20; iteration++) {
    const table = map.tabulate([xi])
    map.place(table, 0, image, 0)
    map.differentiate(table, 0)
    const steps = xi.map((_, a) =>
      image.reduce((sum, x, b) => sum + map.inverse[a * dimension + b] * (point[b] - x), 0),
    )
    steps.forEach((step, a) => (xi[a] += step))
    if (!map.affine && Math.hypot(...steps) > slack) continue
    const far = cell.simplex ? xi.reduce((sum, x) => sum + x) : Math.max(...xi)
    return Math.min(...xi, 1 - far) >= -slack ? xi : undefined
  }
  return undefined
}

/** Gives the function that finds a point's cell in logarithmic time. It gives nothing for a point outside the mesh. */
export function locator(mesh: Mesh): (point: readonly number[]) => Location | undefined {
  const { dimension } = mesh
  const offsets = cellOffsets(mesh)
  const maps = mesh.blocks.map((block) => cellMap(mesh, block))
  const boxes = cellBoxes(mesh, maps, offsets)
  const all = new Int32Array(offsets.at(-1)!).map((_, cell) => cell)
  const root = grow(all, boxes, dimension)

  function holds(list: Float64Array, index: number, point: readonly number[]): boolean {
    for (let axis = 0; axis < dimension; axis++) {
      const low = 2 * (index * dimension + axis)
      if (!(point[axis] >= list[low] && point[axis] <= list[low + 1])) return false
    }
    return true
  }

  return (point) => {
    const pending = [root]
    for (let visited = 1; pending.length > 0; visited++) {
      const branch = pending.pop()!
      if (!holds(branch.box, 0, point)) continue
      pending.push(...branch.halves)
      if (branch.halves.length > 0) continue
      for (const number of branch.cells) {
        if (!holds(boxes, number, point)) continue
        const block = offsets.findLastIndex((offset) => offset <= number)
        const cell = number - offsets[block]
        maps[block].moveTo(cell)
        const reference = pullBack(maps[block], referenceCells[mesh.blocks[block].shape], point)
        if (reference) return { block, cell, reference, visited }
      }
    }
    return undefined
  }
}
