// The edges of a triangulation, which are the nodes of Crouzeix–Raviart. A projection changes only their fluxes.

import { isOpen, type Problem, type Vector } from "@leray/core"
import type { Nodes } from "../nodes.ts"

/** Stands for the cell beyond a side. */
export const outside = -1

/** Each edge e runs from a to b, with its first cell on its left. */
export interface Edges {
  readonly count: number
  /** The P1 nodes a and b, at 2e and 2e + 1. */
  readonly ends: Int32Array
  /** The cells on the left and on the right, likewise. */
  readonly cells: Int32Array
  /** |e| n, which points to the right, likewise. */
  readonly normals: Float64Array
  /** The three edges of each cell. */
  readonly ofCells: Int32Array
  /** For each of those, 1 if the normal points out of the cell, and otherwise −1. */
  readonly signs: Int8Array
  readonly areas: Float64Array
  /** Whether the flux is an unknown, as it is between cells and on open sides. */
  readonly free: Uint8Array
  /** The mass of a unit flux, (|K| + |L|) / (3 |e|²). */
  readonly weights: Float64Array
}

/** The edges, numbered as the nodes `midpoints` are. The mesh is one block of straight triangles. */
export function edgesOf(midpoints: Nodes, vertices: Nodes, problem: Problem): Edges {
  const { mesh, count } = midpoints
  const { cell: triangle, nodes } = midpoints.bases[0]
  const [ofCells] = midpoints.ofCells
  const ends = new Int32Array(2 * count)
  const cells = new Int32Array(2 * count).fill(outside)
  const normals = new Float64Array(2 * count)
  const signs = new Int8Array(ofCells.length)
  const areas = new Float64Array(ofCells.length / 3)
  const free = new Uint8Array(count)
  const weights = new Float64Array(count)

  ofCells.forEach((edge, at) => {
    const cell = Math.floor(at / 3)
    const [a, b] = triangle.entities[1][nodes[at % 3].entity]
    const place = (vertex: number, axis: number): number =>
      mesh.points[2 * mesh.blocks[0].vertices[3 * cell + vertex] + axis]
    const fromA = (vertex: number, axis: number): number => place(vertex, axis) - place(a, axis)
    const [dx, dy] = [fromA(b, 0), fromA(b, 1)]
    const area = (dx * fromA(3 - a - b, 1) - dy * fromA(3 - a - b, 0)) / 2
    const isFirst = cells[2 * edge] === outside
    areas[cell] = Math.abs(area)
    weights[edge] += areas[cell] / (3 * (dx * dx + dy * dy))
    signs[at] = isFirst ? 1 : -1
    cells[2 * edge + (isFirst ? 0 : 1)] = cell
    free[edge] = Number(!isFirst)
    if (!isFirst) return
    ends[2 * edge] = vertices.ofCells[0][3 * cell + (area > 0 ? a : b)]
    ends[2 * edge + 1] = vertices.ofCells[0][3 * cell + (area > 0 ? b : a)]
    normals[2 * edge] = Math.sign(area) * dy
    normals[2 * edge + 1] = -Math.sign(area) * dx
  })

  for (const [side, groups] of Object.entries(mesh.sides)) {
    for (const { facet, cells: owners } of isOpen(problem.conditions[side]) ? groups : []) {
      const local = nodes.findIndex(({ entity }) => entity === facet)
      for (const cell of owners) free[ofCells[3 * cell + local]] = 1
    }
  }
  return { count, ends, cells, normals, ofCells, signs, areas, free, weights }
}

/** out = tentative + the velocities along the normals that carry these fluxes. */
export function addFluxes({ count, normals }: Edges, tentative: Vector, fluxes: Vector, out: Vector): void {
  for (let edge = 0; edge < count; edge++) {
    const x = normals[2 * edge]
    const y = normals[2 * edge + 1]
    const share = fluxes[edge] / (x * x + y * y)
    out[2 * edge] = tentative[2 * edge] + share * x
    out[2 * edge + 1] = tentative[2 * edge + 1] + share * y
  }
}
