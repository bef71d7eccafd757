import { makeArena } from "@leray/kernels"
import { entryIndex, matrixFromRows, matrixFromTriplets, patternFromElements, sparseOps } from "@leray/linalg"
import { afterAll, describe, expect, test } from "vitest"
import { denseOf, plainProduct, randomNumbers, relativeError, vectorOf } from "./matrices.ts"

const arena = makeArena()
afterAll(() => arena.release())

describe("building", () => {
  test("triplets add up, in any order, and negative indices are left out", () => {
    const triplets = { row: [2, 0, 2, -1, 0, 2], column: [3, 1, 0, 0, -1, 3], value: [1, 2, 3, 4, 5, 6] }
    const matrix = matrixFromTriplets(arena, { rows: 3, columns: 4 }, triplets)
    expect([...matrix.rowStart]).toEqual([0, 1, 1, 3])
    expect([...matrix.column]).toEqual([1, 0, 3])
    expect([...matrix.values]).toEqual([2, 3, 7])
    expect([0, 1, 2, 3].map((j) => entryIndex(matrix, 2, j))).toEqual([1, -1, -1, 2])
  })

  test("elements of several kinds couple their rows with their columns", () => {
    const pattern = patternFromElements(arena, { rows: 4, columns: 3 }, [
      { rows: [0, 1, 1, -1], rowsPerElement: 2, columns: [2, 0], columnsPerElement: 1 },
      { rows: [3], rowsPerElement: 1, columns: [2, -1, 1], columnsPerElement: 3 },
    ])
    expect([...pattern.rowStart]).toEqual([0, 1, 3, 3, 5])
    expect([...pattern.column]).toEqual([2, 0, 2, 1, 2])
  })

  test("long rows are sorted, and an index out of range is refused", () => {
    const matrix = matrixFromRows(arena, { rows: 1, columns: 100 }, (_, add) => {
      for (let j = 99; j >= 0; j--) add(j, j)
    })
    expect([...matrix.values]).toEqual(Array.from({ length: 100 }, (_, j) => j))
    const shape = { rows: 2, columns: 2 }
    expect(() => matrixFromTriplets(arena, shape, { row: [2], column: [0], value: [1] })).toThrow(RangeError)
    expect(() => matrixFromTriplets(arena, shape, { row: [0], column: [2], value: [1] })).toThrow(RangeError)
  })
})

describe.each([1, 2, 3])("products of width %i", (width) => {
  const random = randomNumbers(width)
  const products = sparseOps(arena)
  // Rows of 0 to 8 entries reach every remainder of the unrolled loops.
  const matrix = matrixFromRows(arena, { rows: 37, columns: 23 }, (row, add) => {
    for (let k = 0; k < row % 9; k++) add((5 * row + 7 * k) % 23, random())
  })
  const dense = denseOf(matrix)
  const transposed = matrixFromRows(arena, { rows: 23, columns: 37 }, (j, add) =>
    dense.forEach((row, i) => add(i, row[j])),
  )

  test.each([
    { name: "multiply", plain: matrix },
    { name: "multiplyTransposed", plain: transposed },
  ] as const)("$name agrees with plain TypeScript and stays in its rows", ({ name, plain }) => {
    const length = plain.rows * width
    const x = vectorOf(arena, plain.columns * width, random)
    for (const keep of [0, 1, -0.3]) {
      const y = vectorOf(arena, length + 1, () => (keep === 0 ? NaN : random()))
      y[length] = 7
      const expected = plainProduct(plain, x, width).map((value, i) => 1.7 * value + (keep === 0 ? 0 : keep * y[i]))
      products[name](y, keep, 1.7, matrix, x, width)
      expect(relativeError(y, expected)).toBeLessThan(1e-15)
      expect(y[length]).toBe(7)
    }
    expect(() => products[name](arena.vector(length - 1), 0, 1, matrix, x, width)).toThrow(RangeError)
    expect(() => products[name](arena.vector(999), 0, 1, matrix, arena.vector(999), 4)).toThrow(/1, 2 or 3/)
  })
})

test.each(["1×2", "1×3", "2×1", "3×1", "2×2", "3×3", "2×3", "4×4"])(
  "a product by blocks of %s is the plain one",
  (size) => {
    const [high, wide] = size.split("×").map(Number)
    const random = randomNumbers(high + wide)
    const matrixOf = (rowWidth: number, columnWidth: number) =>
      matrixFromRows(arena, { rows: 11 * rowWidth, columns: 7 * columnWidth }, (row, add) => {
        const node = Math.floor(row / rowWidth)
        for (let k = 0; k < (node % 5) * columnWidth; k++) {
          add(((node + 3 * Math.floor(k / columnWidth)) % 7) * columnWidth + (k % columnWidth), random())
        }
      })
    const matrix = { ...matrixOf(high, wide), blocks: matrixOf(1, 1) }
    const x = vectorOf(arena, matrix.columns, random)
    for (const keep of [0, -0.3]) {
      const y = vectorOf(arena, matrix.rows, () => (keep === 0 ? NaN : random()))
      const expected = plainProduct(matrix, x, 1).map((value, i) => 1.7 * value + (keep === 0 ? 0 : keep * y[i]))
      sparseOps(arena).multiply(y, keep, 1.7, matrix, x)
      expect(relativeError(y, expected)).toBeLessThan(1e-15)
    }
  },
)
