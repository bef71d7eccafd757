// Makes sure that a mesh is fit to compute on.

import { boundaryFacets, cellCount, defectOf, facetKey, groupFacets, lagrange, listFacets } from "@leray/mesh"
import { referenceCells, separateSides, type CellBlock, type Defect, type Mesh } from "@leray/mesh"
import { InputError } from "../errors.ts"
import * as Input from "../input.ts"

/** What the reader of a file format adds to a mesh, so that messages speak of that file. */
export interface MeshSource {
  placeOf(block: number, cell: number): string
  readonly remedies: Readonly<Record<Defect["kind"], string>>
  /** Names that a user may take for sides, each with the reason why it is none. */
  readonly notSides: ReadonlyMap<string, string>
}

const meshRule = Input.rule("a mesh { dimension, points, blocks, sides, periodic } in 2D or 3D", (value) => {
  const { dimension, points, blocks, sides, periodic } = (value ?? {}) as Partial<Mesh>
  return (dimension === 2 || dimension === 3) && !!points && !!sides && Array.isArray(blocks) && Array.isArray(periodic)
})

const defects = {
  flat: "is degenerate: it is flat, or has a vertex twice",
  tangled: "is tangled: a part of it is turned inside out",
  overlapping: "overlaps a neighbour",
}

function checkArray(
  name: string,
  value: unknown,
  type: string,
  width: number,
  test: (entry: number) => boolean,
  entries: string,
): void {
  const isTyped = (value as Int32Array | undefined)?.[Symbol.toStringTag] === type
  if (isTyped && (value as Int32Array).length % width === 0 && (value as Int32Array).every(test)) return
  throw new InputError({ message: `Domain.mesh: ${name} must be of the type ${type}, and hold ${entries}.` })
}

function checkArrays({ dimension, points, blocks, periodic }: Mesh): void {
  checkArray(
    "points",
    points,
    "Float64Array",
    dimension,
    Number.isFinite,
    `${dimension} finite numbers for each vertex`,
  )
  const count = points.length / dimension
  const shapes = Object.values(referenceCells).filter((cell) => cell.dimension === dimension)
  blocks.forEach((block: CellBlock | undefined, b) => {
    Input.check(`Domain.mesh: blocks[${b}].shape`, Input.oneOf(...shapes.map((cell) => cell.shape)), block?.shape)
    const { shape, vertices, curved } = block!
    const corners = referenceCells[shape].vertices.length
    const entries = `${corners} numbers from 0 to ${count - 1} for each cell`
    checkArray(`blocks[${b}].vertices`, vertices, "Int32Array", corners, (it) => it >= 0 && it < count, entries)
    const width = dimension * lagrange(referenceCells[shape], 2).nodes.length
    const fits = (x: number): boolean => Number.isFinite(x) && curved!.length === width * cellCount(block!)
    if (curved) checkArray(`blocks[${b}].curved`, curved, "Float64Array", width, fits, `${width} numbers for each cell`)
  })
  for (const images of periodic) {
    const entries = "an image or −1 for each vertex"
    checkArray("each of periodic", images, "Int32Array", count, (it) => it >= -1 && it < count, entries)
  }
  if (blocks.every((block) => cellCount(block) === 0))
    throw new InputError({ message: "Domain.mesh: there is no cell. Give it a block of cells." })
}

function checkCells(mesh: Mesh, source: MeshSource | undefined): void {
  function refuse(block: number, cell: number, problem: string, remedy: string): never {
    const { shape, vertices } = mesh.blocks[block]
    const vertex = vertices[cell * referenceCells[shape].vertices.length]
    const corner = mesh.points.subarray(vertex * mesh.dimension, (vertex + 1) * mesh.dimension)
    const place = source?.placeOf(block, cell) ?? `Domain.mesh: cell ${cell} of block ${block}`
    const near = Array.from(corner, (x) => Number(x.toPrecision(6))).join(", ")
    throw new InputError({ message: `${place}: The ${shape} at (${near}) ${problem}. ${remedy}` })
  }
  const [tetrahedra, hexahedra] = ["tetrahedron", "hexahedron"].map((it) =>
    mesh.blocks.filter(({ shape }) => shape === it),
  )
  const corners = new Set(tetrahedra.length > 0 ? hexahedra.flatMap((block) => [...block.vertices]) : [])
  for (const block of corners.size > 0 ? tetrahedra : []) {
    const at = block.vertices.findIndex((vertex) => corners.has(vertex))
    const problem = "meets a hexahedron, whose faces it cannot match"
    if (at >= 0) refuse(mesh.blocks.indexOf(block), at >> 2, problem, "Mesh the domain with one of the two shapes.")
  }
  const defect = defectOf(mesh)
  if (defect)
    refuse(defect.block, defect.cell, defects[defect.kind], source?.remedies[defect.kind] ?? "Correct its vertices.")
}

/** Throws an `InputError` unless the mesh is valid. Gives it with each facet of the boundary in just one side. */
export function checkedMesh(mesh: Mesh, source?: MeshSource): Mesh {
  Input.check("The argument of Domain.mesh", meshRule, mesh)
  checkArrays(mesh)
  checkCells(mesh, source)
  const boundary = boundaryFacets(mesh)
  const outer = new Set(boundary.map(facetKey))
  const named = new Set<string>()
  for (const [name, groups] of Object.entries(mesh.sides)) {
    Input.check(
      `Domain.mesh: sides.${name}`,
      Input.listOf("an array of { block, facet, cells }", Input.record("")),
      groups,
    )
    for (const facet of listFacets(groups)) {
      named.add(facetKey(facet))
      if (outer.has(facetKey(facet))) continue
      const which = `facet ${facet.facet} of cell ${facet.cell} in block ${facet.block}`
      throw new InputError({
        message: `Domain.mesh: side ${name} has ${which}, which is not on the boundary. Leave it out.`,
      })
    }
  }
  const rest = boundary.filter((facet) => !named.has(facetKey(facet)))
  let name = "boundary"
  while (Object.hasOwn(mesh.sides, name)) name = `other ${name}`
  return separateSides({ ...mesh, sides: { ...mesh.sides, [name]: groupFacets(rest) } })
}
