// One order for the cells of a block and for their vertices, whichever they came in.

import { lagrange } from "./basis.ts"
import { orientations } from "./defects.ts"
import { invert } from "./dense.ts"
import { cellCount, type CellBlock, type Mesh } from "./mesh.ts"
import { referenceCells, type ReferenceCell } from "./reference.ts"

/** A map of a reference cell onto itself: where each second-order node goes, and the sign of its Jacobian. */
interface Symmetry {
  readonly nodes: readonly number[]
  readonly sign: number
}

/** An affine map is fixed by the images of the origin and the unit vectors, so all choices of them are tried. */
function symmetries(cell: ReferenceCell): Symmetry[] {
  const { dimension, vertices } = cell
  const points = lagrange(cell, 2).nodes.map((node) => node.point)
  const index = new Map(points.map((point, node) => [String(point), node]))
  return vertices.flatMap((origin, vertex) => {
    const ends = cell.entities[1].filter((edge) => edge.includes(vertex)).map(([a, b]) => vertices[a + b - vertex])
    const orders = dimension === 2 ? ["01", "10"] : ["012", "021", "102", "120", "201", "210"]
    return orders.map((order) => {
      const axes = Array.from(order, (k) => ends[Number(k)].map((x, a) => x - origin[a]))
      const image = (point: readonly number[]): number[] =>
        origin.map((x, a) => point.reduce((sum, share, b) => sum + share * axes[b][a], x))
      const sign = invert(dimension, Float64Array.from(axes.flat()), new Float64Array(dimension ** 2))
      return { nodes: points.map((point) => index.get(String(image(point)))!), sign }
    })
  })
}

/** The cells in the order of Morton's curve through their centres, which keeps neighbours close in memory. */
function alongCurve({ dimension, points }: Mesh, block: CellBlock): Int32Array {
  const corners = referenceCells[block.shape].vertices.length
  const { vertices } = block
  const count = cellCount(block)
  const centres = Array.from({ length: dimension }, (_, axis) => {
    const sums = new Float64Array(count)
    let low = Infinity
    let high = -Infinity
    for (let cell = 0; cell < count; cell++) {
      for (let k = cell * corners; k < (cell + 1) * corners; k++) sums[cell] += points[vertices[k] * dimension + axis]
      low = Math.min(low, sums[cell])
      high = Math.max(high, sums[cell])
    }
    return { sums, low, high }
  })
  const steps = 2 ** Math.floor(26 / dimension)
  // The factor keeps the centres of a regular grid off the borders, where round-off would decide.
  const scale = (0.97531 * steps) / (Math.max(...centres.map(({ low, high }) => high - low)) || 1)
  // The bits of each step, moved apart to leave room for those of the other axes.
  const spread = new Int32Array(steps)
  for (let step = 1; step < steps; step++) spread[step] = (spread[step >> 1] << dimension) | (step & 1)
  const keys = new Float64Array(count)
  for (let cell = 0; cell < count; cell++) {
    let code = 0
    for (let axis = 0; axis < dimension; axis++) {
      code |= spread[Math.floor((centres[axis].sums[cell] - centres[axis].low) * scale)] << axis
    }
    keys[cell] = code + cell / 2 ** 27
  }
  return new Int32Array(keys.sort().map((key) => (key - Math.floor(key)) * 2 ** 27))
}

/**
 * The same cells, with neighbours close together, each turned to a positive orientation and to start from its lowest
 * corner. `order` gives the old number of each.
 */
export function arrange(mesh: Mesh, block: CellBlock): { block: CellBlock; order: Int32Array } {
  const { dimension, points } = mesh
  const reference = referenceCells[block.shape]
  const corners = reference.vertices.length
  const all = symmetries(reference)
  const [keeping, flipping] = [1, -1].map((sign) => all.filter((it) => it.sign === sign).map((it) => it.nodes))
  const signs = orientations(mesh, block)
  const order = alongCurve(mesh, block)
  const vertices = new Int32Array(block.vertices.length)
  const curved = block.curved?.slice()

  // Along a slanting direction, no two corners of a cell are level up to round-off.
  const heights = new Float64Array(points.length / dimension).map((_, vertex) => {
    const at = vertex * dimension
    return points[at] + Math.SQRT2 * points[at + 1] + (dimension === 3 ? Math.PI * points[at + 2] : 0)
  })
  const own = new Float64Array(corners)
  order.forEach((old, cell) => {
    const turns = signs[old] < 0 ? flipping : keeping
    for (let k = 0; k < corners; k++) own[k] = heights[block.vertices[old * corners + k]]
    let turn = turns[0]
    for (const it of turns) if ((own[it[0]] - own[turn[0]] || own[it[1]] - own[turn[1]]) < 0) turn = it
    for (let k = 0; k < corners; k++) vertices[cell * corners + k] = block.vertices[old * corners + turn[k]]
    for (let k = 0; curved && k < turn.length; k++) {
      const from = (old * turn.length + turn[k]) * dimension
      for (let axis = 0; axis < dimension; axis++)
        curved[(cell * turn.length + k) * dimension + axis] = block.curved![from + axis]
    }
  })
  return { block: { shape: block.shape, vertices, curved }, order }
}
