// The stream function ψ of a plane flow, with u = ∂ψ/∂y and v = −∂ψ/∂x.

import { InputError, lazy } from "@leray/core"
import type { Arena, Flow, Geometry, GridGeometry, StreamFunction } from "@leray/core"
import { placesOf, type Reader } from "./gradient.ts"

/** Throws an `InputError` unless the flow has a stream function. `owner` starts the message. */
export function checkPlane(owner: string, { domain }: Flow): void {
  if (domain.dimension === 2) return
  throw new InputError({ message: `${owner}: only a 2D flow has a stream function. Use the vorticity instead.` })
}

/** The cubic through the four grid lines round a coordinate: the first of them, and their weights. */
function cubicAt(lines: Float64Array, x: number): { first: number; weights: number[] } {
  const first = Math.max(0, Math.min(lines.findLastIndex((line) => line <= x) - 1, lines.length - 4))
  const near = [...lines.subarray(first, first + 4)]
  const weightOf = (own: number): number =>
    near.reduce((product, other) => (other === own ? product : (product * (x - other)) / (own - other)), 1)
  return { first, weights: near.map(weightOf) }
}

/** Adds up the flux through each cell's edges: along the bottom, and then up the grid lines that are asked for. */
function onGrid(geometry: GridGeometry, velocity: (point: readonly number[]) => number[]): StreamFunction {
  const [xs, ys] = (geometry.whole ?? geometry).coordinates

  function accumulate(lines: Float64Array, start: number, flux: (middle: number) => number): Float64Array {
    const sums = new Float64Array(lines.length).fill(start)
    for (let k = 1; k < lines.length; k++) {
      sums[k] = sums[k - 1] + (lines[k] - lines[k - 1]) * flux((lines[k] + lines[k - 1]) / 2)
    }
    return sums
  }

  const bottom = accumulate(xs, 0, (x) => -velocity([x, ys[0]])[1])
  const columns = Array.from(xs, (x, i) => lazy(() => accumulate(ys, bottom[i], (y) => velocity([x, y])[0])))

  function valueOf(across: ReturnType<typeof cubicAt>, up: ReturnType<typeof cubicAt>): number {
    const inColumn = (column: Float64Array): number =>
      up.weights.reduce((sum, w, j) => sum + w * column[up.first + j], 0)
    return across.weights.reduce((sum, weight, i) => sum + weight * inColumn(columns[across.first + i]()), 0)
  }

  return {
    at: ([x, y]) => valueOf(cubicAt(xs, x), cubicAt(ys, y)),
    sample() {
      // Ranks must read the same points in the same order.
      for (const column of columns) column()
      const [across, up] = placesOf(geometry).map((line, axis) => Array.from(line, (x) => cubicAt([xs, ys][axis], x)))
      return Float64Array.from(up.flatMap((row) => across.map((column) => valueOf(column, row))))
    },
  }
}

/** Gives the function that finds the stream function of a field. It takes memory from `arena` if the reader asks. */
export function streamFunctions(
  geometry: Geometry,
  reader: Reader,
  arena: () => Arena,
): (field: Float64Array) => StreamFunction {
  if (reader.streamFunctions) return reader.streamFunctions(arena())
  if (geometry.kind === "mesh")
    throw new InputError({ message: "This space has no stream function. Use the vorticity instead." })
  return (field) => onGrid(geometry, reader.prepare?.(field) ?? ((point) => reader.at(field, point)))
}
