// How large a space will be, without making its mesh.

import type { Cut, Domain, SpaceSize } from "@leray/core"
import { cellCount, referenceCells, type Shape } from "@leray/mesh"
import type { Element } from "./elements/element.ts"
import type { Cells } from "./meshing.ts"

/** The mean number of cells round a vertex, an edge and so on, far from the boundary. */
const cellsRound: Readonly<Record<Shape, readonly number[]>> = {
  interval: [2, 1],
  triangle: [6, 2, 1],
  quadrilateral: [4, 2, 1],
  tetrahedron: [24, 36 / 7, 2, 1],
  hexahedron: [8, 4, 2, 1],
}

function shapesOf(domain: Domain, cells: Cells, usual: Cut): [Shape, number][] {
  if (domain.kind === "mesh") return domain.mesh.blocks.map((block) => [block.shape, cellCount(block)])
  const count = domain.cells.reduce((product, along) => product * along)
  const cut = domain.cut ?? usual
  const isPlane = domain.dimension === 2
  if (cells === "cubes") return [[isPlane ? "quadrilateral" : "hexahedron", count]]
  return isPlane
    ? [["triangle", (cut === "cross" ? 4 : 2) * count]]
    : [["tetrahedron", (cut === "five" ? 5 : 6) * count]]
}

/** The size of a velocity of this element. `usual` is the cut of a box that names none. */
export function sizeOf(domain: Domain, cells: Cells, element: Element, usual: Cut = "diagonal"): SpaceSize {
  const nodes = shapesOf(domain, cells, usual).flatMap(([shape, count]) =>
    element(referenceCells[shape]).nodes.map(({ dimension }) => count / cellsRound[shape][dimension]),
  )
  const unknowns = domain.dimension * nodes.reduce((sum, share) => sum + share)
  return { unknowns, entries: unknowns }
}
