import type { FieldReader, GridGeometry, LineMatrix } from "@leray/core"
import { gauss } from "../line/gauss.ts"
import { range, rowTimes } from "../line/rows.ts"
import { coordinateOf, type Line } from "../line/splines.ts"
import type { Bases, Block } from "./grid.ts"

/** The lines of a rectangle. */
export const linesOf = ({ stream }: Bases): Line[] => stream.factors.map(({ splines }) => splines.line)

/** Fields are written out at the grid's nodes. */
export function geometryOf(bases: Bases): GridGeometry {
  const nodes = (line: Line): Float64Array => Float64Array.from(range(line.cells + 1), (i) => coordinateOf(line, i))
  return { kind: "grid", location: "points", coordinates: linesOf(bases).map(nodes) }
}

/** Visits the entries of X C Yᵀ, for the array C of a block. */
export function evaluate(
  { stride }: Bases,
  block: Block,
  [x, y]: readonly LineMatrix[],
  field: Float64Array,
  visit: (i: number, j: number, value: number) => void,
): void {
  const line = new Float64Array(stride)
  y.forEach((row, j) => {
    line.fill(0)
    row.forEach((weight, k) => {
      for (let i = 0; i < stride; i++) line[i] += weight * field[block.offset + i + stride * k]
    })
    x.forEach((weights, i) => visit(i, j, rowTimes(weights, line)))
  })
}

/** Reads the field that has these blocks as its components. */
export function makeReader(bases: Bases, blocks: readonly Block[]): FieldReader {
  const lines = linesOf(bases)
  const valuesAt = ({ factors }: Block, points: readonly (readonly number[])[]): LineMatrix[] =>
    factors.map(({ splines }, axis) => splines.values(points[axis]))

  return {
    components: blocks.length,
    at(field, point) {
      const places = lines.map(({ origin, spacing }, axis) => [(point[axis] - origin) / spacing])
      return blocks.map((block) => {
        const [[x], [y]] = valuesAt(block, places)
        return [...y].reduce(
          (sum, [j, weight]) => sum + weight * rowTimes(x, field, block.offset + bases.stride * j),
          0,
        )
      })
    },
    sample(field) {
      const nodes = lines.map(({ cells }) => range(cells + 1))
      const width = nodes[0].length
      const values = new Float64Array(blocks.length * width * nodes[1].length)
      blocks.forEach((block, component) =>
        evaluate(bases, block, valuesAt(block, nodes), field, (i, j, value) => {
          values[blocks.length * (i + width * j) + component] = value
        }),
      )
      return values
    },
    visit(field, visitor) {
      const [x, y] = lines.map(({ cells }) => gauss(bases.degree + 2, cells))
      const area = lines[0].spacing * lines[1].spacing
      blocks.forEach((block, component) =>
        evaluate(bases, block, valuesAt(block, [x.points, y.points]), field, (i, j, value) => {
          const weight = area * x.weights[i] * y.weights[j]
          visitor(coordinateOf(lines[0], x.points[i]), coordinateOf(lines[1], y.points[j]), 0, component, value, weight)
        }),
      )
    },
  }
}
