import { Domain, type Fields, type Geometry } from "@leray/core"

/** Fields on a geometry with `count` places, in which every number is different. */
export function numberedFields(geometry: Geometry, dimension: number, count: number, time = 0.25): Fields {
  const ones = Array<number>(dimension).fill(1)
  const velocity = Float64Array.from({ length: dimension * count }, (_, i) => (i + 1) / 3)
  // A view into a larger buffer, as a slice of an arena is.
  const pressure = Float64Array.from({ length: count + 2 }, (_, i) => -i / 7).subarray(2)
  const curls = dimension === 3 ? 3 : 1
  return {
    time,
    domain: Domain.box({ size: ones, cells: ones }),
    geometry,
    velocity: { components: dimension, time, values: velocity, at: () => ones },
    pressure: { components: 1, time, values: pressure, at: () => 0 },
    scalars: {},
    vorticity: {
      components: curls,
      time,
      values: Float64Array.from({ length: curls * count }, (_, i) => i / 9),
      at: () => 0,
    },
    streamFunction: { components: 1, time, values: pressure, at: () => 0 },
    wallShear: () => ones,
    line: () => [],
    at: () => ({ velocity: ones, pressure: 0, scalars: {} }),
  }
}

export const lines = [Float64Array.of(0, 0.1, 0.5, 1), Float64Array.of(-1, 0, 2), Float64Array.of(3, 4, 6)]

export const planeMesh: Geometry = {
  kind: "mesh",
  dimension: 2,
  points: Float64Array.of(0, 0, 1, 0, 0, 1, 0.5, 0, 0.5, 0.5, 0, 0.5, -1, 0, -1, 1),
  blocks: [
    { shape: "quadratic-triangle", cells: Int32Array.of(0, 1, 2, 3, 4, 5) },
    { shape: "quadrilateral", cells: Int32Array.of(6, 0, 2, 7) },
  ],
}

export const solidMesh: Geometry = {
  kind: "mesh",
  dimension: 3,
  points: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1),
  blocks: [{ shape: "tetrahedron", cells: Int32Array.of(0, 1, 2, 3, 1, 2, 3, 4) }],
}
