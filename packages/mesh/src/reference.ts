/** The shape of a cell or of one of its facets. */
export type Shape = "interval" | "triangle" | "quadrilateral" | "tetrahedron" | "hexahedron"

/** A unit simplex or a unit cube. Vertices, edges and faces are in VTK's order. */
export interface ReferenceCell {
  readonly shape: Shape
  readonly dimension: number
  readonly simplex: boolean
  readonly vertices: readonly (readonly number[])[]
  /** The vertices of each entity, by dimension: the vertices, the edges, the faces, and last the cell itself. */
  readonly entities: readonly (readonly (readonly number[])[])[]
}

/** Reads "01 12" as [[0, 1], [1, 2]]. */
function digits(text: string): number[][] {
  return text.split(" ").map((word) => Array.from(word, Number))
}

function reference(shape: Shape, coordinates: string, ...between: readonly string[]): ReferenceCell {
  const vertices = digits(coordinates)
  const dimension = vertices[0].length
  const all = vertices.map((_, vertex) => vertex)
  const entities = [all.map((vertex) => [vertex]), ...between.map(digits), [all]]
  return { shape, dimension, simplex: vertices.length === dimension + 1, vertices, entities }
}

/** The reference cell of each shape. The vertices of a face go round it. */
export const referenceCells: Readonly<Record<Shape, ReferenceCell>> = {
  interval: reference("interval", "0 1"),
  triangle: reference("triangle", "00 10 01", "01 12 20"),
  quadrilateral: reference("quadrilateral", "00 10 11 01", "01 12 23 30"),
  tetrahedron: reference("tetrahedron", "000 100 010 001", "01 12 20 03 13 23", "013 123 203 021"),
  hexahedron: reference(
    "hexahedron",
    "000 100 110 010 001 101 111 011",
    "01 12 23 30 45 56 67 74 04 15 26 37",
    "0473 1265 0154 3762 0321 4567",
  ),
}

/** The mean of some vertices of a reference cell; by default, of all. */
export function centreOf(cell: ReferenceCell, vertices = cell.entities[cell.dimension][0]): number[] {
  return cell.vertices[0].map((_, axis) => {
    return vertices.reduce((sum, vertex) => sum + cell.vertices[vertex][axis], 0) / vertices.length
  })
}
