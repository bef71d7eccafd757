// Model matrices and plain TypeScript algebra, for the tests of the sparse solvers.

import type { Arena, Vector } from "@leray/kernels"
import { entryIndex, matrixFromRows, matrixOn, patternFromElements, type SparseMatrix } from "@leray/linalg"

/** Seeded numbers in (−1, 1). */
export function randomNumbers(seed: number): () => number {
  return () => {
    seed = (Math.imul(seed, 1103515245) + 12345) | 0
    return Math.imul(seed ^ (seed >>> 15), 0x2c1b3c6d) / 2 ** 31
  }
}

export function vectorOf(arena: Arena, length: number, entry: (i: number) => number): Vector {
  const vector = arena.vector(length)
  for (let i = 0; i < length; i++) vector[i] = entry(i)
  return vector
}

export function denseOf({ rows, columns, rowStart, column, values }: SparseMatrix): number[][] {
  return Array.from({ length: rows }, (_, i) => {
    const row = Array.from({ length: columns }, () => 0)
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) row[column[at]] = values[at]
    return row
  })
}

/** A x, for interleaved columns. */
export function plainProduct(
  { rows, rowStart, column, values }: SparseMatrix,
  x: ArrayLike<number>,
  width = 1,
): Float64Array {
  const y = new Float64Array(rows * width)
  for (let i = 0; i < rows; i++) {
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
      for (let c = 0; c < width; c++) y[width * i + c] += values[at] * x[width * column[at] + c]
    }
  }
  return y
}

/** ‖actual − expected‖ / ‖expected‖ */
export function relativeError(actual: ArrayLike<number>, expected: ArrayLike<number>): number {
  let error = 0
  let size = 0
  for (let i = 0; i < expected.length; i++) {
    error += (actual[i] - expected[i]) ** 2
    size += expected[i] ** 2
  }
  return error === 0 ? 0 : Math.sqrt(error / size)
}

/** The 3-, 5- or 7-point Laplacian. If `floating`, constants are its null space. */
export function gridLaplacian(arena: Arena, counts: readonly number[], floating = false): SparseMatrix {
  const size = counts.reduce((product, count) => product * count, 1)
  return matrixFromRows(arena, { rows: size, columns: size }, (row, add) => {
    let stride = 1
    for (const count of counts) {
      for (const step of [-1, 1]) {
        const place = (Math.floor(row / stride) % count) + step
        const inside = place >= 0 && place < count
        if (inside) add(row + step * stride, -1)
        add(row, inside || !floating ? 1 : 0)
      }
      stride *= count
    }
  })
}

/** The grid points of each P2 simplex in a box of n cells a side (Kuhn's cut): corners, then edge midpoints. */
function* quadraticSimplices(n: number, dimension: 2 | 3): Generator<number[][]> {
  const paths = dimension === 2 ? ["01", "10"] : ["012", "021", "102", "120", "201", "210"]
  for (let cell = 0; cell < n ** dimension; cell++) {
    for (const path of paths) {
      const corners = [Array.from({ length: dimension }, (_, axis) => 2 * (Math.floor(cell / n ** axis) % n))]
      for (const axis of path) corners.push(corners.at(-1)!.with(+axis, corners.at(-1)![+axis] + 2))
      const middles = corners.flatMap((a, i) => corners.slice(i + 1).map((b) => a.map((x, axis) => (x + b[axis]) / 2)))
      yield [...corners, ...middles]
    }
  }
}

/** The number of an inner grid point, or −1 on the boundary. */
const unknownAt = (n: number, point: readonly number[]): number =>
  point.some((x) => x === 0 || x === 2 * n) ? -1 : point.reduceRight((sum, x) => sum * (2 * n - 1) + x - 1, 0)

/** A matrix of zeros with the pattern of P2 on a box with fixed sides. */
export function quadraticPattern(arena: Arena, n: number, dimension: 2 | 3): SparseMatrix {
  const nodes: number[] = []
  for (const points of quadraticSimplices(n, dimension)) nodes.push(...points.map((point) => unknownAt(n, point)))
  const size = (2 * n - 1) ** dimension
  const each = dimension === 2 ? 6 : 10
  const list = { rows: nodes, rowsPerElement: each, columns: nodes, columnsPerElement: each }
  return matrixOn(arena, patternFromElements(arena, { rows: size, columns: size }, [list]))
}

/** Dunavant's rule of degree 4: barycentric coordinates and weights. */
const quadrature = [
  [0.445948490915965, 0.223381589678011],
  [0.091576213509771, 0.109951743655322],
].flatMap(([a, weight]) => [0, 1, 2].map((k) => ({ at: [a, a, a].with(k, 1 - 2 * a), weight })))
const edges = [
  [0, 1],
  [0, 2],
  [1, 2],
]

/** P2 mass, stiffness and skew convection by a vortex of unit speed, on the unit square with fixed sides. */
export function quadraticForms(arena: Arena, n: number): Record<"mass" | "stiffness" | "convection", SparseMatrix> {
  const mass = quadraticPattern(arena, n, 2)
  const stiffness = matrixOn(arena, mass)
  const convection = matrixOn(arena, mass)
  for (const points of quadraticSimplices(n, 2)) {
    const nodes = points.map((point) => unknownAt(n, point))
    const [x, y] = [0, 1].map((axis) => points.map((point) => point[axis] / (2 * n)))
    const twiceArea = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])
    const slopesOf = (z: number[], sign: number) =>
      [0, 1, 2].map((k) => (sign * (z[(k + 1) % 3] - z[(k + 2) % 3])) / twiceArea)
    for (const { at, weight } of quadrature) {
      const value = [...at.map((l) => l * (2 * l - 1)), ...edges.map(([a, b]) => 4 * at[a] * at[b])]
      const [dx, dy] = [slopesOf(y, 1), slopesOf(x, -1)].map((slope) => [
        ...at.map((l, k) => (4 * l - 1) * slope[k]),
        ...edges.map(([a, b]) => 4 * (at[a] * slope[b] + at[b] * slope[a])),
      ])
      const [px, py] = [x, y].map((z) => Math.PI * (at[0] * z[0] + at[1] * z[1] + at[2] * z[2]))
      const carried = dx.map((_, k) => Math.sin(px) * Math.cos(py) * dx[k] - Math.cos(px) * Math.sin(py) * dy[k])
      const volume = (weight * Math.abs(twiceArea)) / 2
      for (let i = 0; i < 6; i++) {
        for (let j = 0; j < 6; j++) {
          if (nodes[i] < 0 || nodes[j] < 0) continue
          const entry = entryIndex(mass, nodes[i], nodes[j])
          mass.values[entry] += volume * value[i] * value[j]
          stiffness.values[entry] += volume * (dx[i] * dx[j] + dy[i] * dy[j])
          convection.values[entry] += (volume * (value[i] * carried[j] - value[j] * carried[i])) / 2
        }
      }
    }
  }
  return { mass, stiffness, convection }
}

/** Sets `out` to Σ weights[k] terms[k], for matrices with one pattern. */
export function combine(out: SparseMatrix, weights: readonly number[], terms: readonly SparseMatrix[]): SparseMatrix {
  out.values.fill(0)
  terms.forEach(({ values }, k) => {
    for (let at = 0; at < values.length; at++) out.values[at] += weights[k] * values[at]
  })
  return out
}
