import { boxMesh, cellCount, cellMap, lagrange, referenceCells, type BoxCut, type Mesh } from "../src/index.ts"

let seed = 1

/** The next number of a fixed sequence, from 0 to 1. */
export const random = (): number => (seed = (seed * 48271) % 2147483647) / 2147483647

/** The unit square or cube, with uneven lines. */
export function unitBox(cells: number[], cut?: BoxCut, periodic?: boolean[]): Mesh {
  const lines = cells.map((count) => Array.from({ length: count + 1 }, (_, i) => (i / count) ** 1.5))
  const ends = cells.flatMap((_, axis) => (periodic?.[axis] ? [] : [false, true].map((high) => ({ axis, high }))))
  return boxMesh({ lines, cut, periodic, sides: ends.map((end) => ({ ...end, name: `${end.axis}${end.high}` })) })
}

/** The images of some reference points in a cell of the first block. */
export function imagesIn(mesh: Mesh, cell: number, points: readonly (readonly number[])[]): number[][] {
  const map = cellMap(mesh, mesh.blocks[0])
  const table = map.tabulate(points)
  const image = new Float64Array(mesh.dimension)
  map.moveTo(cell)
  return points.map((_, q) => {
    map.place(table, q, image, 0)
    return [...image]
  })
}

/** The unit square or cube, bent into a quarter of the ring with radii 1 and 2. */
export function ring(cells: number[], cut: BoxCut | undefined, curved: boolean): Mesh {
  const mesh = unitBox(cells, cut)
  const [block] = mesh.blocks
  const bend = ([r, turn, ...z]: number[]): number[] => {
    return [(1 + r) * Math.cos((turn * Math.PI) / 2), (1 + r) * Math.sin((turn * Math.PI) / 2), ...z]
  }
  const places = lagrange(referenceCells[block.shape], 2).nodes.map((node) => node.point)
  const nodes = Array.from({ length: cellCount(block) }, (_, cell) => imagesIn(mesh, cell, places).flatMap(bend))
  const points = Array.from({ length: mesh.points.length / cells.length }, (_, vertex) =>
    bend([...mesh.points.subarray(vertex * cells.length, (vertex + 1) * cells.length)]),
  )
  const blocks = [{ ...block, curved: curved ? Float64Array.from(nodes.flat()) : undefined }]
  return { ...mesh, points: Float64Array.from(points.flat()), blocks }
}

/** One grid for each shape of cell. */
export const shapes: [number[], BoxCut | undefined][] = [
  [[2, 6], "alternating"],
  [[2, 6], undefined],
  [[2, 6, 2], "five"],
  [[2, 6, 2], undefined],
]

/** A trapezium and a triangle that share an edge. */
export const mixed: Mesh = {
  dimension: 2,
  points: Float64Array.of(0, 0, 1, 0, 1, 2, 0, 1, 2, 0),
  blocks: [
    { shape: "quadrilateral", vertices: Int32Array.of(0, 1, 2, 3) },
    { shape: "triangle", vertices: Int32Array.of(1, 4, 2) },
  ],
  sides: {},
  periodic: [],
}
