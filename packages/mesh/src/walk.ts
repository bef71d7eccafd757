import { cellOffsets, type Mesh } from "./mesh.ts"
import { pullBack } from "./pull-back.ts"
import { cellWalls } from "./walls.ts"

/**
 * A point that moves through a mesh along straight lines, from cell to cell. It wraps round periodic ends, and never
 * passes through a side. A move costs as much as the cells that it crosses, and allocates nothing. Vectors have three
 * entries in 2D too, and cells are counted through all blocks.
 */
export interface Walker {
  readonly cell: number
  /** If the last move was stopped: the side that stopped it, by its place among the mesh's sides. */
  readonly side: number
  /** Its one entry is the share of the last move that was made. */
  readonly share: Float64Array
  /** Puts it at the point that starts at `points[at]`, which lies in this cell. */
  place(cell: number, points: Float64Array, at: number): void
  /** Moves it by a vector, or as far as the first side on the way. Tells whether it got all the way. */
  move(by: Float64Array): boolean
  /** Where it is. The next call reuses the array. */
  position(): Float64Array
  /** Its reference coordinates in its cell. The next call reuses the array. */
  locate(): Float64Array
}

/** A point this far beyond a facet, relative to its cell, is still inside. */
const margin = 1e-11
/** A line that circles a periodic domain ends after this many cells. */
const mostCells = 4096

/** Makes a walker. */
export function walker(mesh: Mesh): Walker {
  const { first, planes, beyond, shifts, origins, inverses } = cellWalls(mesh)
  const starts = cellOffsets(mesh)
  const blocks = mesh.blocks.map((block) => pullBack(mesh, block))
  // The offset is relative to the cell's first vertex.
  const [offset, reference, point] = [0, 1, 2].map(() => new Float64Array(3))
  const share = new Float64Array(1)
  const state = { cell: 0, side: 0, share, place, move, position, locate }

  function place(cell: number, points: Float64Array, at: number): void {
    state.cell = cell
    for (let axis = 0; axis < 3; axis++) offset[axis] = points[at + axis] - origins[3 * cell + axis]
  }

  function move(by: Float64Array): boolean {
    const dx = by[0]
    const dy = by[1]
    const dz = by[2]
    let x = offset[0] + dx
    let y = offset[1] + dy
    let z = offset[2] + dz
    let { cell } = state
    // The share of the move that is left when the line leaves the current cell.
    let left = 0
    let exit = -1
    for (let crossed = 0; crossed < mostCells; crossed++) {
      left = 0
      exit = -1
      for (let facet = first[cell], end = first[cell + 1]; facet < end; facet++) {
        const k = 4 * facet
        const past = planes[k] * x + planes[k + 1] * y + planes[k + 2] * z - planes[k + 3]
        if (!(past > margin)) continue
        const rate = planes[k] * dx + planes[k + 1] * dy + planes[k + 2] * dz
        if (!(rate > 0 && past > left * rate)) continue
        left = past / rate
        exit = facet
      }
      if (exit < 0 || beyond[exit] < 0) break
      x += shifts[3 * exit]
      y += shifts[3 * exit + 1]
      z += shifts[3 * exit + 2]
      cell = beyond[exit]
    }
    left = Math.min(left, 1)
    offset[0] = x - left * dx
    offset[1] = y - left * dy
    offset[2] = z - left * dz
    share[0] = 1 - left
    state.cell = cell
    if (exit < 0 || beyond[exit] >= 0) return true
    state.side = -1 - beyond[exit]
    return false
  }

  function position(): Float64Array {
    for (let axis = 0; axis < 3; axis++) point[axis] = origins[3 * state.cell + axis] + offset[axis]
    return point
  }

  function solveInCurved(cell: number): void {
    let block = 0
    while (starts[block + 1] <= cell) block++
    blocks[block].solve(cell - starts[block], position())
    for (let axis = 0; axis < mesh.dimension; axis++) reference[axis] = blocks[block].reference[axis]
  }

  function locate(): Float64Array {
    const { cell } = state
    if (Number.isNaN(inverses[9 * cell])) solveInCurved(cell)
    else {
      for (let a = 0, k = 9 * cell; a < 3; a++, k += 3) {
        reference[a] = inverses[k] * offset[0] + inverses[k + 1] * offset[1] + inverses[k + 2] * offset[2]
      }
    }
    return reference
  }

  return state
}
