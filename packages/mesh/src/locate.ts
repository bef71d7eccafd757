import { facetAccuracies } from "./accuracy.ts"
import { evaluator, lagrange } from "./basis.ts"
import { facetVertices, listFacets } from "./facets.ts"
import { cellOffsets, type Mesh } from "./mesh.ts"
import { pullBack } from "./pull-back.ts"
import { referenceCells } from "./reference.ts"
import { growTree, slack } from "./tree.ts"

/** Where a point lies in a mesh. */
export interface Location {
  readonly block: number
  readonly cell: number
  /** Its coordinates in the reference cell. */
  readonly reference: readonly number[]
  /** The number of boxes that the search looked at. */
  readonly visited: number
}

/** Searches that take logarithmic time and allocate nothing. Each leaves its answer in the fields. */
export interface Finder extends Omit<Location, "reference"> {
  readonly reference: Float64Array
  /** From the point to the place that was found. It is 0 for a point in the mesh. */
  readonly distance: number
  /** Finds the cell that holds the point, if there is one. A likely cell, counted through all blocks, is tried first. */
  find(point: ArrayLike<number>, likely?: number): boolean
  /** Finds the point as `find` does or, if it is outside, the nearest place in the mesh, unless that is out of reach. */
  findNearest(point: ArrayLike<number>, likely?: number, reach?: number): boolean
}

/** The searches in a mesh. They do not wrap a point round a periodic direction. */
export function finder(mesh: Mesh): Finder {
  const { dimension } = mesh
  const offsets = cellOffsets(mesh)
  const blocks = mesh.blocks.map((block) => pullBack(mesh, block))
  const { boxes, cells } = growTree(mesh)
  const target = new Float64Array(dimension)
  const pending = new Int32Array(64)
  // The squared distances of the best place so far, and of two boxes.
  const squares = new Float64Array(3)
  const state = {
    block: 0,
    cell: 0,
    reference: new Float64Array(dimension),
    distance: 0,
    visited: 0,
    find,
    findNearest,
  }

  function blockOf(cell: number): number {
    let block = 0
    while (offsets[block + 1] <= cell) block++
    return block
  }

  function keep(block: number, cell: number): void {
    state.block = block
    state.cell = cell - offsets[block]
    state.reference.set(blocks[block].reference)
  }

  function holds(cell: number): boolean {
    const block = blockOf(cell)
    if (!blocks[block].solve(cell - offsets[block], target)) return false
    keep(block, cell)
    return true
  }

  /** Writes the squared distance of a branch's box into `squares[slot]`. */
  function measure(branch: number, slot: number): void {
    let sum = 0
    for (let axis = 0; axis < dimension; axis++) {
      const low = 2 * (branch * dimension + axis)
      const gap = Math.max(boxes[low] - target[axis], target[axis] - boxes[low + 1], 0)
      sum += gap * gap
    }
    squares[slot] = sum
  }

  function encloses(branch: number): boolean {
    for (let axis = 0; axis < dimension; axis++) {
      const low = 2 * (branch * dimension + axis)
      if (!(target[axis] >= boxes[low] && target[axis] <= boxes[low + 1])) return false
    }
    return true
  }

  function find(point: ArrayLike<number>, likely = -1): boolean {
    for (let axis = 0; axis < dimension; axis++) target[axis] = point[axis]
    state.distance = 0
    state.visited = 0
    if (likely >= 0 && holds(likely)) return true
    pending[0] = 1
    for (let top = 1; top > 0;) {
      const branch = pending[--top]
      state.visited++
      if (!encloses(branch)) continue
      if (cells[branch] < 0) {
        pending[top++] = 2 * branch
        pending[top++] = 2 * branch + 1
      } else if (holds(cells[branch])) return true
    }
    return false
  }

  function findNearest(point: ArrayLike<number>, likely = -1, reach = Infinity): boolean {
    if (find(point, likely)) return true
    let found = false
    squares[0] = reach * reach
    pending[0] = 1
    for (let top = 1; top > 0;) {
      const branch = pending[--top]
      state.visited++
      measure(branch, 1)
      if (!(squares[1] < squares[0])) continue
      if (cells[branch] < 0) {
        measure(2 * branch, 1)
        measure(2 * branch + 1, 2)
        const nearer = 2 * branch + Number(squares[2] < squares[1])
        pending[top++] = nearer ^ 1
        pending[top++] = nearer
        continue
      }
      const block = blockOf(cells[branch])
      blocks[block].approach(cells[branch] - offsets[block], target)
      if (!(blocks[block].squared[0] < squares[0])) continue
      squares[0] = blocks[block].squared[0]
      keep(block, cells[branch])
      found = true
    }
    state.distance = Math.sqrt(squares[0])
    return found
  }

  return state
}

/** The facets of curved sides, each with how far from it the true boundary may run, by any of their vertices. */
function curvedFacets(mesh: Mesh): Map<number, { vertices: number[]; distance: number }[]> {
  const atVertex: ReturnType<typeof curvedFacets> = new Map()
  for (const groups of Object.values(mesh.sides)) {
    const accuracies = facetAccuracies(mesh, groups)
    const facets = listFacets(groups).map((facet) => facetVertices(mesh, facet))
    facets.forEach((vertices, k) => {
      const facet = { vertices, distance: accuracies[k].distance }
      if (facet.distance > 0) for (const at of vertices) atVertex.set(at, [...(atVertex.get(at) ?? []), facet])
    })
  }
  return atVertex
}

/**
 * Gives the function that finds a point's cell in logarithmic time. It gives nothing for a point outside the mesh. A
 * point of the smooth surface that a side's facets stand for counts as inside, at the nearest place in the mesh.
 */
export function locator(mesh: Mesh): (point: readonly number[]) => Location | undefined {
  const search = finder(mesh)
  const roundOff = 8 * Number.EPSILON * mesh.points.reduce((most, x) => Math.max(most, Math.abs(x)), 0)
  const linear = mesh.blocks.map(({ shape }) => evaluator(lagrange(referenceCells[shape], 1)))
  let facets: ReturnType<typeof curvedFacets> | undefined
  let reach = roundOff

  function isOnBoundary(point: readonly number[]): boolean {
    if (!facets) {
      facets = curvedFacets(mesh)
      for (const { distance } of [...facets.values()].flat()) reach = Math.max(reach, distance)
    }
    if (!search.findNearest(point, -1, reach)) return false
    if (search.distance <= roundOff) return true
    const { values, moveTo } = linear[search.block]
    moveTo(search.reference)
    const corners = mesh.blocks[search.block].vertices.subarray(search.cell * values.length)
    const between = corners.subarray(0, values.length).filter((_, k) => values[k] > 2 * slack)
    return (facets.get(between[0]) ?? []).some(({ vertices, distance }) => {
      return search.distance <= distance && between.every((vertex) => vertices.includes(vertex))
    })
  }

  return (point) => {
    if (!search.find(point) && !isOnBoundary(point)) return undefined
    return { block: search.block, cell: search.cell, reference: Array.from(search.reference), visited: search.visited }
  }
}
