// Each cell as the planes that bound it, and the map back to its reference cell. All of it is relative to the cell's
// first vertex, and has three coordinates in 2D too.

import { lagrange } from "./basis.ts"
import { cellMap } from "./map.ts"
import { cellCount, cellOffsets, type Mesh } from "./mesh.ts"
import { centreOf, referenceCells } from "./reference.ts"
import { entities } from "./topology.ts"

/** The cells of a mesh, counted through all blocks, and their facets, counted cell after cell. */
export interface CellWalls {
  /** For each cell its first facet, and last the total. */
  readonly first: Int32Array
  /** For each facet, n and c of its plane n·x = c. n points out, and n·x − c is −1 at the cell's centre. */
  readonly planes: Float64Array
  /** For each facet, the cell beyond it; or −1 − the number of its side. */
  readonly beyond: Int32Array
  /** For each facet, what a position gains when it crosses. It takes in the period of a periodic end. */
  readonly shifts: Float64Array
  /** For each cell, its first vertex. */
  readonly origins: Float64Array
  /** For each cell, ∂ξₐ/∂x_b at `3 a + b`. The first entry is NaN if the cell is not affine. */
  readonly inverses: Float64Array
}

type Point = readonly number[]

const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
const meanOf = (points: readonly Point[]): Point =>
  [0, 1, 2].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length)

/** Of an edge, a triangle or a quadrilateral, in either direction. */
function normalOf(corners: readonly Point[]): Point {
  const s = minus(corners[corners.length === 4 ? 2 : 1], corners[0])
  const t = corners.length === 2 ? [0, 0, 1] : minus(corners.at(-1)!, corners[1])
  return [s[1] * t[2] - s[2] * t[1], s[2] * t[0] - s[0] * t[2], s[0] * t[1] - s[1] * t[0]]
}

/** Works them out. A curved or warped facet on a side gets the plane that has all the cell's nodes behind it. */
export function cellWalls(mesh: Mesh): CellWalls {
  const { dimension } = mesh
  const offsets = cellOffsets(mesh)
  const cells = offsets.at(-1)!
  const facets = entities(mesh, dimension - 1)
  const total = facets.ofCells.reduce((sum, list) => sum + list.length, 0)
  const first = new Int32Array(cells + 1).fill(total)
  const planes = new Float64Array(4 * total)
  const beyond = new Int32Array(total).fill(-1)
  const shifts = new Float64Array(3 * total)
  const origins = new Float64Array(3 * cells)
  const inverses = new Float64Array(9 * cells)
  const bulges = new Float64Array(total)
  const twins = new Int32Array(facets.count).fill(-1)
  const owners = new Int32Array(facets.count)

  /** A facet's shift holds its centre until its twin is met. */
  function join(entity: number, facet: number, cell: number): void {
    const twin = twins[entity]
    twins[entity] = facet
    if (twin < 0) return void (owners[entity] = cell)
    beyond[facet] = owners[entity]
    beyond[twin] = cell
    for (let axis = 0; axis < 3; axis++) {
      shifts[3 * facet + axis] = shifts[3 * twin + axis] - shifts[3 * facet + axis]
      shifts[3 * twin + axis] = -shifts[3 * facet + axis]
    }
  }

  let facet = 0
  mesh.blocks.forEach((block, b) => {
    const shape = referenceCells[block.shape]
    const { nodes } = lagrange(shape, block.curved ? 2 : 1)
    const map = cellMap(mesh, block)
    const middle = map.tabulate([centreOf(shape)])
    const sides = shape.entities[dimension - 1]
    for (let own = 0, cell = offsets[b]; own < cellCount(block); own++, cell++) {
      map.moveTo(own)
      map.differentiate(middle, 0)
      const points = nodes.map((_, k) =>
        [0, 1, 2].map((axis) => (axis < dimension ? map.nodes[k * dimension + axis] - map.nodes[axis] : 0)),
      )
      const rows = shape.vertices[0].map((_, a) => [...map.inverse.subarray(a * dimension, (a + 1) * dimension), 0])
      rows.forEach((row, a) => inverses.set(row.slice(0, 3), 9 * cell + 3 * a))
      const misses = (point: Point, k: number): boolean =>
        rows.some((row, a) => Math.abs(dot(row, point) - nodes[k].point[a]) > 1e-11)
      if (!map.affine && points.some(misses)) inverses[9 * cell] = NaN
      origins.set(map.nodes.subarray(0, dimension), 3 * cell)
      first[cell] = facet
      const centre = meanOf(points.slice(0, shape.vertices.length))
      sides.forEach((vertices, k) => {
        const corners = vertices.map((vertex) => points[vertex])
        const [place, direction] = [meanOf(corners), normalOf(corners)]
        const normal = direction.map((n) => n / dot(direction, minus(place, centre)))
        planes.set([...normal, dot(normal, place)], 4 * facet)
        bulges[facet] = Math.max(...points.map((point) => dot(normal, point)))
        shifts.set(place, 3 * facet)
        join(facets.ofCells[b][own * sides.length + k], facet++, cell)
      })
    }
  })

  Object.values(mesh.sides).forEach((groups, side) => {
    for (const group of groups) {
      for (const cell of group.cells) {
        const at = first[offsets[group.block] + cell] + group.facet
        beyond[at] = -1 - side
        planes[4 * at + 3] = bulges[at]
      }
    }
  })
  return { first, planes, beyond, shifts, origins, inverses }
}
