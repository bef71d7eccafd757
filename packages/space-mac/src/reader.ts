import type { FieldReader, Ranks } from "@leray/core"
import type { Grid } from "./grid.ts"
import { cellAt, coordinate, placeOf } from "./metric.ts"
import { entryOf, forEachPoint, pointsOf, volumeOf, type Lattice, type Line } from "./lattice.ts"
import { slopesAt } from "./slopes.ts"

/**
 * The lower of the two points that give the value at a coordinate, and the weight of the upper one. Only a ghost
 * that stands for a velocity on a side, or for a periodic repeat, continues the field; elsewhere the two outermost
 * points are extrapolated.
 */
function bracket(
  line: Line,
  position: number,
  usesValues: boolean,
  usesAll: boolean,
): { index: number; weight: number } {
  const continues = (end: string): boolean => usesAll || (usesValues && end === "value")
  const node = line.centring === "node"
  const lowest = !line.lowSide || (!node && continues(line.low)) ? -1 : 0
  const highest = !line.highSide || node || continues(line.high) ? line.cells : line.cells - 1
  if (line.stride === 0 || lowest === highest) return { index: 0, weight: 0 }
  const cell = cellAt(line, position) - line.start
  const below = position < placeOf(line, line.centring, cell) ? cell - 1 : cell
  const index = Math.min(Math.max(below, lowest), highest - 1)
  const from = placeOf(line, line.centring, index)
  return { index, weight: (position - from) / (placeOf(line, line.centring, index + 1) - from) }
}

/** Whether a coordinate lies in this rank's cells, or beyond the end of the box that it holds. */
function holds(line: Line, position: number): boolean {
  if (line.total === line.cells) return true
  const cell = cellAt(line, position) - line.start
  return cell >= 0 && cell < line.cells
}

/**
 * Multilinear interpolation of one component, or 0 if the point is another rank's. Along the axis `differenced`, a
 * ghost that gives no slope counts too.
 */
function valueAt(lattice: Lattice, field: Float64Array, point: readonly number[], differenced = -1): number {
  if (!lattice.lines.every((line, axis) => holds(line, point[axis]))) return 0
  const [x, y, z] = lattice.lines.map((line, axis) =>
    bracket(line, point[axis], lattice.faceAxis >= 0, lattice.givenSlopes || axis === differenced),
  )
  const first = entryOf(lattice, x.index, y.index, z.index)
  const [, alongY, alongZ] = lattice.lines
  let value = 0
  for (let corner = 0; corner < 8; corner++) {
    const i = corner & 1
    const j = (corner >> 1) & 1
    const k = corner >> 2
    const weight = (i ? x.weight : 1 - x.weight) * (j ? y.weight : 1 - y.weight) * (k ? z.weight : 1 - z.weight)
    value += weight * field[first + i + j * alongY.stride + k * alongZ.stride]
  }
  return value
}

/** The reader of a field with these components. All ranks read a point together; each samples and visits its own. */
export function makeReader(ranks: Ranks, grid: Grid, lattices: readonly Lattice[]): FieldReader {
  const components = lattices.length
  const cells = grid.axes.map((axis) => axis.cells)
  return {
    components,
    at: (field, point) => lattices.map((lattice) => ranks.sum(valueAt(lattice, field, point))),
    gradient: (field, point) =>
      lattices
        .flatMap((lattice) => slopesAt(lattice, point, (place, axis) => valueAt(lattice, field, place, axis)))
        .map((slope) => ranks.sum(slope)),
    sample(field) {
      const values = new Float64Array(components * cells[0] * cells[1] * cells[2])
      for (const lattice of lattices) {
        let place = lattice.component
        forEachPoint({ from: [0, 0, 0], to: cells }, (i, j, k) => {
          const entry = entryOf(lattice, i, j, k)
          values[place] = (field[entry] + field[entry + lattice.back]) / 2
          place += components
        })
      }
      return values
    },
    visit(field, visitor) {
      for (const lattice of lattices) {
        const [x, y, z] = lattice.lines
        forEachPoint(pointsOf(lattice), (i, j, k) =>
          visitor(
            coordinate(x, i + x.inset),
            coordinate(y, j + y.inset),
            coordinate(z, k + z.inset),
            lattice.component,
            field[entryOf(lattice, i, j, k)],
            volumeOf(lattice, i, j, k),
          ),
        )
      }
    },
  }
}
