// The mesh that a space works on.

import { gridLines, type Cut, type Domain } from "@leray/core"
import { boxMesh, cutProblem, referenceCells, type Mesh } from "@leray/mesh"

/** The cells that a space takes: triangles and tetrahedra, quadrilaterals and hexahedra, or any, also mixed. */
export type Cells = "simplices" | "cubes" | "any"

const plurals = { simplices: ["triangles", "tetrahedra"], cubes: ["quadrilaterals", "hexahedra"] }

/** A domain's own mesh, or the mesh of a box. `usual` is the cut of a box that names none. */
export function meshOf(domain: Domain, cells: Cells, usual: Cut = "diagonal"): Mesh {
  if (domain.kind === "mesh") return domain.mesh
  const cut = { simplices: domain.cut ?? usual, cubes: undefined, any: domain.cut }[cells]
  return boxMesh({ lines: gridLines(domain), cut, periodic: domain.periodic, sides: domain.sides })
}

/** The space of the same degrees on the other cells. */
function counterpart(name: string, cells: "simplices" | "cubes"): string {
  if (name.includes("-")) return cells === "simplices" ? "rannacher-turek" : "crouzeix-raviart"
  const swapped = cells === "simplices" ? name.replaceAll("p", "q") : name.replaceAll("q", "p")
  if (/^([pq])(2\1[12]|1\1[1]|[12])$/.test(name)) return swapped
  return cells === "simplices" ? "q2q1" : "p2p1"
}

/** Why the space `name` cannot work on a domain, and what would; or nothing. */
export function meshRefusal(domain: Domain, cells: Cells, name: string): string | undefined {
  if (domain.dimension < 2) return `The space ${name} works in 2D and 3D. Give the box a second axis, of one cell.`
  if (domain.kind === "box") {
    return cells === "cubes" || !domain.cut ? undefined : cutProblem(domain.cut, domain.cells, domain.periodic)
  }
  const fits = domain.mesh.blocks.map(({ shape }) => referenceCells[shape].simplex === (cells === "simplices"))
  if (cells === "any" || fits.every(Boolean)) return undefined
  const own = plurals[cells][domain.dimension - 2]
  const other = plurals[cells === "cubes" ? "simplices" : "cubes"][domain.dimension - 2]
  if (fits.some(Boolean)) {
    return (
      `The space ${name} needs ${own}, and this mesh has ${other} too. Mesh the domain with one shape, ` +
      "or take a scheme on a space for mixed cells: crouzeix-raviart or rannacher-turek."
    )
  }
  const fitting = counterpart(name, cells)
  const maker = fitting.replace(/-(.)/, (_, letter: string) => letter.toUpperCase())
  return `The space ${name} needs ${own}, and this mesh has ${other}. Take Fem.${maker}(), or --space ${fitting}.`
}
