// The straight triangles that the space works on.

import type { Domain } from "@leray/core"
import { cellCount, referenceCells, type CellBlock, type FacetGroup, type Mesh } from "@leray/mesh"
import { meshOf } from "../meshing.ts"

const quadEdges = referenceCells.quadrilateral.entities[1]
/** The facet of a triangle that lies opposite its last vertex. */
const base = referenceCells.triangle.entities[1].findIndex((ends) => !ends.includes(2))
/** The two pairs of a quadrilateral's vertices that share no edge. */
const diagonals = [0, 1, 2]
  .flatMap((a) => [1, 2, 3].filter((b) => b > a).map((b) => [a, b]))
  .filter((pair) => !quadEdges.some((ends) => pair.every((vertex) => ends.includes(vertex))))

/** Where the diagonals of a quadrilateral meet. */
function crossing(points: Float64Array, corners: Int32Array): number[] {
  const [a, b, c, d] = diagonals.flat().map((corner) => points.subarray(2 * corners[corner]))
  const area = (from: Float64Array): number => (d[0] - c[0]) * (from[1] - c[1]) - (d[1] - c[1]) * (from[0] - c[0])
  const share = area(a) / (area(a) - area(b))
  return [0, 1].map((axis) => a[axis] + share * (b[axis] - a[axis]))
}

const isQuadrilateral = ({ shape }: CellBlock): boolean => shape === "quadrilateral"

/** One block of straight triangles. Each quadrilateral is cut along both diagonals, into one triangle for each edge. */
function triangulate(mesh: Mesh): Mesh {
  const points = Array.from(mesh.points)
  const vertices: number[] = []
  const starts = mesh.blocks.map((block) => {
    const start = vertices.length / 3
    if (!isQuadrilateral(block)) for (const vertex of block.vertices) vertices.push(vertex)
    for (let cell = 0; isQuadrilateral(block) && cell < cellCount(block); cell++) {
      const corners = block.vertices.subarray(4 * cell, 4 * cell + 4)
      for (const [a, b] of quadEdges) vertices.push(corners[a], corners[b], points.length / 2)
      points.push(...crossing(mesh.points, corners))
    }
    return start
  })
  const moved = ({ block, facet, cells }: FacetGroup): FacetGroup =>
    isQuadrilateral(mesh.blocks[block])
      ? { block: 0, facet: base, cells: cells.map((cell) => starts[block] + 4 * cell + facet) }
      : { block: 0, facet, cells: cells.map((cell) => starts[block] + cell) }
  return {
    dimension: 2,
    points: Float64Array.from(points),
    blocks: [{ shape: "triangle", vertices: Int32Array.from(vertices) }],
    sides: Object.fromEntries(Object.entries(mesh.sides).map(([side, groups]) => [side, groups.map(moved)])),
    groups: mesh.groups,
    periodic: mesh.periodic.map((images) => new Int32Array(points.length / 2).map((_, vertex) => images[vertex] ?? -1)),
  }
}

/** The mesh of a plane domain. It is a cross grid unless the domain has triangles, or names another cut. */
export function trianglesOf(domain: Domain): Mesh {
  return domain.kind === "box" ? meshOf(domain, "simplices", "cross") : triangulate(domain.mesh)
}
