import { invert } from "./dense.ts"
import type { FacetGroup, Mesh } from "./mesh.ts"
import { referenceCells, type Shape } from "./reference.ts"

/**
 * How the cells of a grid are cut into simplices: along "/", along "\", or along both by turns (the union jack); a
 * cube gives six tetrahedra round that diagonal. `"cross"` cuts a square into four at its centre. `"five"` cuts a cube
 * into five tetrahedra, mirrored in its neighbours.
 */
export type BoxCut = "diagonal" | "antidiagonal" | "alternating" | "cross" | "five"

/** What `boxMesh` takes. */
export interface BoxMeshOptions {
  /** The ascending grid lines along each of two or three axes. */
  readonly lines: readonly ArrayLike<number>[]
  /** Without a cut, the cells are quadrilaterals or hexahedra. */
  readonly cut?: BoxCut | undefined
  /** By axis. */
  readonly periodic?: readonly boolean[] | undefined
  /** The ends of axes that get a name. */
  readonly sides: readonly { readonly name: string; readonly axis: number; readonly high: boolean }[]
}

/** Cells within the unit square or cube, by the coordinates of their vertices. */
type Pieces = readonly (readonly (readonly number[])[])[]

/** Swaps two vertices of a simplex if that makes its volume positive. */
function oriented(simplex: readonly number[][]): readonly number[][] {
  const [first, ...rest] = simplex
  const edges = Float64Array.from(rest.flatMap((vertex) => vertex.map((x, axis) => x - first[axis])))
  // In a tetrahedron, this swap keeps the diagonal along which `refine` cuts.
  const swapped = rest.length === 2 ? [first, rest[1], rest[0]] : [rest[1], rest[0], first, rest[2]]
  return invert(first.length, edges, edges.slice()) > 0 ? simplex : swapped
}

/** Kuhn's (1960) simplices, mirrored along the axes whose bits are set. Each walks the axes in one order. */
function kuhn(dimension: number, mirrored: number): Pieces {
  const orders = dimension === 2 ? ["01", "10"] : ["012", "021", "102", "120", "201", "210"]
  return orders.map((order) => {
    const vertex = (steps: number): number[] =>
      Array.from(order, (_, axis) => Number(order.indexOf(String(axis)) < steps) ^ ((mirrored >> axis) & 1))
    return oriented(Array.from({ length: dimension + 1 }, (_, steps) => vertex(steps)))
  })
}

/** The tetrahedron on every second corner of a cube, and the four corners that it leaves. */
function five(parity: number): Pieces {
  const corner = (bits: number): number[] => [0, 1, 2].map((axis) => ((bits ^ parity) >> axis) & 1)
  const tips = [1, 2, 4, 7].map((tip) => [tip, tip ^ 1, tip ^ 2, tip ^ 4])
  return [[0, 3, 5, 6], ...tips].map((corners) => oriented(corners.map(corner)))
}

/** The pieces of a grid cell. Bit a of `parity` tells whether its index along axis a is odd. */
function piecesOf(shape: Shape, cut: BoxCut | undefined, parity: number): Pieces {
  const { dimension, vertices } = referenceCells[shape]
  if (cut === undefined) return [vertices]
  if (cut === "five") return five(parity)
  if (cut !== "cross") return kuhn(dimension, { diagonal: 0, antidiagonal: 1, alternating: parity }[cut])
  const square = referenceCells.quadrilateral
  return square.entities[1].map(([from, to]) => [square.vertices[from], square.vertices[to], [0.5, 0.5]])
}

/** Visits the indices of a grid, the first fastest. The array is reused. */
function forEachIndex(counts: readonly number[], visit: (index: readonly number[], position: number) => void): void {
  const index = counts.map(() => 0)
  const total = counts.reduce((product, count) => product * count)
  for (let position = 0; position < total; position++) {
    visit(index, position)
    for (let axis = 0; axis < counts.length && ++index[axis] === counts[axis]; axis++) index[axis] = 0
  }
}

/** Why a grid with so many cells along each axis cannot be cut in this way, and what would work; or nothing. */
export function cutProblem(cut: BoxCut, cells: readonly number[], periodic?: readonly boolean[]): string | undefined {
  const others = '"diagonal", "antidiagonal" or "alternating"'
  if (cut === "cross" && cells.length !== 2) return `The cut "cross" is for rectangles only. In 3D use ${others}.`
  if (cut === "five" && cells.length !== 3) return `The cut "five" is for cuboids only. In 2D use "cross", ${others}.`
  if (cut !== "five" || !cells.some((count, axis) => periodic?.[axis] && count % 2 === 1)) return undefined
  return 'The cut "five" mirrors every second cube, so a periodic axis needs an even number of cells.'
}

/** A structured mesh of a rectangle or a cuboid. Every cell has a positive orientation. */
export function boxMesh({ lines, cut, periodic, sides }: BoxMeshOptions): Mesh {
  const dimension = lines.length
  const shape = (cut ? (["triangle", "tetrahedron"] as const) : (["quadrilateral", "hexahedron"] as const))[
    dimension - 2
  ]
  const counts = lines.map((line) => line.length)
  const cells = counts.map((count) => count - 1)
  const problem = cut && cutProblem(cut, cells, periodic)
  if (problem) throw new RangeError(problem)
  const strides = [1, counts[0], counts[0] * counts[1]]
  const gridPoints = counts.reduce((product, count) => product * count)

  const points: number[] = []
  forEachIndex(counts, (index) => index.forEach((i, axis) => points.push(lines[axis][i])))
  if (cut === "cross") {
    forEachIndex(cells, (index) => index.forEach((i, axis) => points.push((lines[axis][i] + lines[axis][i + 1]) / 2)))
  }

  const facets = referenceCells[shape].entities[dimension - 1]
  const pieces = Array.from({ length: 2 ** dimension }, (_, parity) => piecesOf(shape, cut, parity))
  const vertices: number[] = []
  const onSide = sides.map(() => facets.map((): number[] => []))
  forEachIndex(cells, (index, position) => {
    for (const piece of pieces[index.reduce((parity, i, axis) => parity | ((i & 1) << axis), 0)]) {
      const cell = vertices.length / piece.length
      for (const corner of piece) {
        const isCentre = corner[0] === 0.5
        vertices.push(
          isCentre ? gridPoints + position : index.reduce((at, i, a) => at + (i + corner[a]) * strides[a], 0),
        )
      }
      sides.forEach(({ axis, high }, side) => {
        if (index[axis] !== (high ? cells[axis] - 1 : 0)) return
        const facet = facets.findIndex((corners) => corners.every((corner) => piece[corner][axis] === Number(high)))
        if (facet >= 0) onSide[side][facet].push(cell)
      })
    }
  })

  function groupsOf(side: number): FacetGroup[] {
    const groups = onSide[side].map((list, facet) => ({ block: 0, facet, cells: Int32Array.from(list) }))
    return groups.filter((group) => group.cells.length > 0)
  }

  function imagesAlong(axis: number): Int32Array {
    const image = new Int32Array(points.length / dimension).fill(-1)
    forEachIndex(counts, (index, vertex) => {
      if (index[axis] === cells[axis]) image[vertex] = vertex - cells[axis] * strides[axis]
    })
    return image
  }

  return {
    dimension,
    points: Float64Array.from(points),
    blocks: [{ shape, vertices: Int32Array.from(vertices) }],
    sides: Object.fromEntries(sides.map(({ name }, side) => [name, groupsOf(side)])),
    periodic: lines.flatMap((_, axis) => (periodic?.[axis] ? [imagesAlong(axis)] : [])),
  }
}
