// The unit disc in curved second-order cells: a square in the middle, and four patches round it.

import { Domain } from "leray"

/** A point of a patch, for s and t from 0 to 1. Outer patches have their arc at t = 1. */
function place(patch: number, s: number, t: number): number[] {
  if (patch === 4) return [0.8 * s - 0.4, 0.8 * t - 0.4]
  const angle = ((s - 0.5) * Math.PI) / 2
  const [x, y] = [(1 - t) * (0.8 * s - 0.4) + t * Math.sin(angle), (1 - t) * 0.4 + t * Math.cos(angle)]
  const [cos, sin] = [Math.cos, Math.sin].map((wave) => Math.round(wave((patch * Math.PI) / 2)))
  return [cos * x - sin * y, sin * x + cos * y]
}

/** The second-order nodes of the cells within one square, in half steps. The last cell has the top for its facet 2. */
const patterns = {
  triangle: ["00 20 22 10 21 11", "02 00 22 01 11 12"],
  quadrilateral: ["00 20 22 02 10 21 12 01 11"],
}

/** The disc with n × n squares to a patch. `"mixed"` has triangles in every other square. Its one side is `rim`. */
export function disc(n: number, cells: "triangle" | "quadrilateral" | "mixed") {
  const shapes = cells === "mixed" ? Object.keys(patterns) : [cells]
  const blocks = shapes.map((shape) => ({ shape, vertices: [], curved: [], rim: [], count: 0 }))
  const numbers = new Map<string, number>()
  const points: number[] = []

  function vertexAt(point: number[]): number {
    const key = point.map((x) => Math.round(x * 1e8)).join()
    if (!numbers.has(key)) numbers.set(key, points.push(...point) / 2 - 1)
    return numbers.get(key)
  }

  for (let square = 0; square < 5 * n * n; square++) {
    const [i, j, patch] = [square % n, Math.floor(square / n) % n, Math.floor(square / n ** 2)]
    const block = blocks[(i + j) % blocks.length]
    for (const pattern of patterns[block.shape]) {
      const nodes = pattern.split(" ").map(([a, b]) => place(patch, (i + a / 2) / n, (j + b / 2) / n))
      block.vertices.push(...nodes.slice(0, Math.floor(nodes.length / 2)).map(vertexAt))
      block.curved.push(...nodes.flat())
      block.count++
    }
    if (patch < 4 && j === n - 1) block.rim.push(block.count - 1)
  }
  return Domain.mesh({
    dimension: 2,
    points: Float64Array.from(points),
    blocks: blocks.map(({ shape, vertices, curved }) => ({
      shape,
      vertices: Int32Array.from(vertices),
      curved: Float64Array.from(curved),
    })),
    sides: { rim: blocks.map(({ rim }, block) => ({ block, facet: 2, cells: Int32Array.from(rim) })) },
    periodic: [],
  })
}
