// Triangles, and their STL files.

type Triangle = number[][]

/** A sphere, as an octahedron whose triangles are quartered `times` over. They turn outward. */
export function sphereTriangles(centre: readonly number[], radius: number, times: number): Triangle[] {
  const middle = (a: number[], b: number[]): number[] => {
    const sum = a.map((value, axis) => value + b[axis])
    return sum.map((value) => value / Math.hypot(...sum))
  }
  let triangles = Array.from({ length: 8 }, (_, octant) => {
    const signs = [1, 2, 4].map((bit) => (octant & bit ? -1 : 1))
    const corners = signs.map((sign, axis) => [0, 0, 0].with(axis, sign))
    return signs[0] * signs[1] * signs[2] > 0 ? corners : corners.toReversed()
  })
  for (let level = 0; level < times; level++) {
    triangles = triangles.flatMap(([a, b, c]) => {
      const [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)]
      return [
        [a, ab, ca],
        [ab, b, bc],
        [ca, bc, c],
        [ab, bc, ca],
      ]
    })
  }
  return triangles.map((corners) => corners.map((corner) => corner.map((value, axis) => centre[axis] + radius * value)))
}

/** The twelve triangles of a cuboid. They turn outward. */
export function cuboidTriangles(low: readonly number[], high: readonly number[]): Triangle[] {
  const corner = (bits: string): number[] => low.map((value, axis) => ((Number(bits) >> axis) & 1 ? high[axis] : value))
  return "021 123 456 576 014 154 263 367 042 246 135 375".split(" ").map((three) => [...three].map(corner))
}

/** A text file, without normals. */
export function textStl(triangles: readonly Triangle[]): string {
  const facet = (corners: Triangle): string =>
    ` facet normal 0 0 0\n  outer loop\n${corners.map((it) => `   vertex ${it.join(" ")}\n`).join("")}  endloop\n endfacet\n`
  return `solid body\n${triangles.map(facet).join("")}endsolid body\n`
}

/** A binary file, whose header starts as a text file does. */
export function binaryStl(triangles: readonly Triangle[]): Buffer {
  const bytes = Buffer.alloc(84 + 50 * triangles.length)
  bytes.write("solid body")
  bytes.writeUInt32LE(triangles.length, 80)
  triangles.forEach((corners, n) =>
    corners.flat().forEach((value, k) => bytes.writeFloatLE(value, 96 + 50 * n + 4 * k)),
  )
  return bytes
}
