// The places at which a space writes out its fields, sorted into the planes across one axis of a box.

import type { Geometry, GridGeometry, MeshGeometry } from "@leray/core"

/** The planes of the whole box, and this rank's places in them. */
export interface Planes {
  readonly coordinates: readonly number[]
  /** By place. */
  readonly plane: Int32Array
  /** By place: the area that it stands for. */
  readonly area: Float64Array
}

/** The trapezoidal rule's weights. */
function weightsOf(points: ArrayLike<number>): number[] {
  const last = points.length - 1
  return Array.from(points, (_, i) => (points[Math.min(i + 1, last)] - points[Math.max(i - 1, 0)]) / 2)
}

function ofGrid({ coordinates, location, whole }: GridGeometry, axis: number): Planes {
  const inCells = location === "cells"
  const pairs = (lines: Float64Array, join: (low: number, high: number) => number): number[] =>
    Array.from(lines.subarray(1), (high, i) => join(lines[i], high))
  const lengths = coordinates.map((lines) => (inCells ? pairs(lines, (low, high) => high - low) : weightsOf(lines)))
  const count = lengths.reduce((product, { length }) => product * length, 1)
  const plane = new Int32Array(count)
  const area = new Float64Array(count).fill(1)
  let stride = 1
  for (const [other, along] of lengths.entries()) {
    for (let place = 0; place < count; place++) {
      const index = Math.floor(place / stride) % along.length
      if (other === axis) plane[place] = index + (whole?.start[axis] ?? 0)
      else area[place] *= along[index]
    }
    stride *= along.length
  }
  const lines = (whole?.coordinates ?? coordinates)[axis]
  return { coordinates: inCells ? pairs(lines, (low, high) => (low + high) / 2) : [...lines], plane, area }
}

/** The nodes of a box's mesh lie on the lines of a grid, up to round-off. */
function ofMesh({ dimension, points }: MeshGeometry, axis: number): Planes {
  const count = points.length / dimension
  const plane = new Int32Array(count)
  const area = new Float64Array(count).fill(1)
  let coordinates: number[] = []
  for (let other = 0; other < dimension; other++) {
    const at = (place: number): number => points[dimension * place + other]
    const order = Array.from(plane.keys()).sort((a, b) => at(a) - at(b))
    const roundOff = 1e-12 * Math.max(Math.abs(at(order[0])), Math.abs(at(order[count - 1])))
    const lines = [at(order[0])]
    const indices = order.map(
      (place) => (at(place) - lines.at(-1)! > roundOff ? lines.push(at(place)) : lines.length) - 1,
    )
    const weights = weightsOf(lines)
    for (const [rank, place] of order.entries()) {
      if (other === axis) plane[place] = indices[rank]
      else area[place] *= weights[indices[rank]]
    }
    if (other === axis) coordinates = lines
  }
  return { coordinates, plane, area }
}

/** The planes across an axis. */
export function planesOf(geometry: Geometry, axis: number): Planes {
  return geometry.kind === "grid" ? ofGrid(geometry, axis) : ofMesh(geometry, axis)
}
