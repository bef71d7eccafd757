// What an MSH file holds, whatever its version.

import type { Shape } from "@leray/mesh"
import { saveAgain, type Cursor } from "./cursor.ts"

/** One of Gmsh's element types. */
export interface ElementType {
  readonly shape: Shape | "point"
  readonly dimension: number
  /** For each of Gmsh's nodes, its number in `lagrange(cell, 2)`. */
  readonly nodes: readonly number[]
}

function type(shape: ElementType["shape"], dimension: number, nodes: number | readonly number[]): ElementType {
  return { shape, dimension, nodes: typeof nodes === "number" ? [...Array(nodes).keys()] : nodes }
}

const hexahedron = [0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 16, 9, 17, 10, 18, 19, 12, 15, 13, 14, 24, 22, 20, 21, 23, 25, 26]

/** By Gmsh's number. */
const types: Readonly<Record<number, ElementType>> = {
  15: type("point", 0, 1),
  1: type("interval", 1, 2),
  8: type("interval", 1, 3),
  2: type("triangle", 2, 3),
  9: type("triangle", 2, 6),
  3: type("quadrilateral", 2, 4),
  16: type("quadrilateral", 2, 8),
  10: type("quadrilateral", 2, 9),
  4: type("tetrahedron", 3, 4),
  11: type("tetrahedron", 3, [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]),
  5: type("hexahedron", 3, 8),
  17: type("hexahedron", 3, hexahedron.slice(0, 20)),
  12: type("hexahedron", 3, hexahedron),
}

/** The elements of one type. */
export interface Elements {
  readonly type: ElementType
  /** The tags of each one's nodes. */
  readonly nodes: number[]
  /** In version 4 each one's entity, and in version 2 its physical group. */
  readonly owners: number[]
  /** Where each one stands in the file. */
  readonly positions: number[]
}

/** Says that the nodes of one entity repeat those of another. */
export interface Link {
  readonly dimension: number
  readonly position: number
  /** A node's tag, then its image's, and so on. */
  readonly pairs: number[]
}

/** The sections of a file. The maps have keys of the form "dimension tag". */
export interface Contents {
  version: "2" | "4.0" | "4.1"
  readonly nodeTags: number[]
  readonly nodePositions: number[]
  /** Three for each node. */
  readonly coordinates: number[]
  /** By Gmsh's number of their type. */
  readonly elements: Map<number, Elements>
  readonly groupNames: Map<string, string>
  readonly groupsOfEntities: Map<string, number[]>
  readonly links: Link[]
}

function unsupported(number: number): string {
  const remedy = "Mesh with tetrahedra alone (leave out Recombine), or with hexahedra alone (recombine every surface)."
  if ([6, 13, 18].includes(number)) return `is a prism, which is not supported. ${remedy}`
  if ([7, 14, 19].includes(number)) return `is a pyramid, which is not supported. ${remedy}`
  if (number < 20 || number > 140) return `is unknown. ${saveAgain}`
  return "is not supported: it is of third or higher order, or a special element. Set Mesh.ElementOrder to 1 or 2."
}

/** The list for the elements of the type that has just been read. */
export function elementsOfType(cursor: Cursor, { elements }: Contents, number: number): Elements {
  if (!elements.has(number)) {
    if (!types[number]) cursor.fail(`Element type ${number} ${unsupported(number)}`)
    elements.set(number, { type: types[number], nodes: [], owners: [], positions: [] })
  }
  return elements.get(number)!
}

/** Reads the coordinates of a node. */
export function readCoordinates(cursor: Cursor, { coordinates, nodePositions }: Contents): void {
  for (let axis = 0; axis < 3; axis++) {
    const x = cursor.double()
    if (!Number.isFinite(x)) cursor.fail(`A node has the coordinate ${x}. ${saveAgain}`)
    coordinates.push(x)
  }
  nodePositions.push(cursor.start)
}

/** Reads the dimension of an entity. */
export function readDimension(cursor: Cursor): number {
  const dimension = cursor.int()
  return dimension >= 0 && dimension <= 3 ? dimension : cursor.fail(`${dimension} is not a dimension. ${saveAgain}`)
}
