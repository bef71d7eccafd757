import { Domain, Input, type MeshDomain } from "@leray/core"
import { cellsOf } from "./cells.ts"
import { Cursor } from "./cursor.ts"
import { indexNodes } from "./nodes.ts"
import { periodicMaps } from "./periodic.ts"
import { readSections } from "./sections.ts"
import { sidesOf } from "./sides.ts"

/** What `Domain.gmsh` takes besides the file. */
export interface GmshOptions {
  /** With `false`, sides that the file links are ordinary sides, and need conditions. */
  readonly periodic?: boolean | undefined
}

const remedies = {
  flat: "Remove repeated points and curves from the geometry, or make the cells smaller there, and mesh it again.",
  tangled: "Make the cells smaller there or, if they are curved, set Mesh.HighOrderOptimize = 2, and mesh it again.",
  overlapping: "Look for surfaces or volumes that overlap, join them with BooleanFragments, and mesh it again.",
}

/**
 * The domain of the bytes of an MSH file: version 2.2, 4.0 or 4.1, text or binary. It uses no Node API. Whatever is
 * wrong with the file is an `InputError` that starts with `name` and the place.
 */
export function parseGmsh(bytes: Uint8Array, name: string, options: GmshOptions = {}): MeshDomain {
  Input.checkOptions("Domain.gmsh", { periodic: Input.optional(Input.flag) }, options)
  const cursor = new Cursor(bytes, name)
  const contents = readSections(cursor)
  const indexOf = indexNodes(cursor, contents)
  const cells = cellsOf(cursor, contents, indexOf)
  const mesh = { ...cells.mesh, periodic: options.periodic === false ? [] : periodicMaps(cursor, contents, cells) }
  const placeOf = (block: number, cell: number): string => cursor.place(cells.positions[block][cell])
  const { sides, notSides } = sidesOf(cursor, contents, { ...cells, mesh }, indexOf)
  return Domain.mesh({ ...mesh, sides }, { placeOf, remedies, notSides })
}
