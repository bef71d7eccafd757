import { makeArena } from "@leray/kernels"
import { analyze, makeCholesky, makeIlu, makeJacobi, makeLu, matrixFromRows, matrixFromTriplets } from "@leray/linalg"
import type { Inverse, SparseMatrix } from "@leray/linalg"
import { EigenvalueDecomposition, Matrix, solve } from "ml-matrix"
import { afterAll, describe, expect, test } from "vitest"
import {
  denseOf,
  gridLaplacian,
  plainProduct,
  quadraticForms,
  randomNumbers,
  relativeError,
  vectorOf,
} from "./matrices.ts"

const arena = makeArena()
afterAll(() => arena.release())

/** A matrix with a symmetric pattern and a positive symmetric part. */
function randomMatrix(size: number, links: number, skew: number): SparseMatrix {
  const random = randomNumbers(size + links)
  const row = Array.from({ length: size }, (_, i) => i)
  const column = [...row]
  const value = row.map(() => 0.5)
  for (let link = 0; link < links; link++) {
    const [i, j] = [random(), random()].map((x) => Math.floor(Math.abs(x) * size))
    const [even, odd] = [random(), skew * random()]
    row.push(i, j, i, j)
    column.push(j, i, i, j)
    value.push(even + odd, even - odd, Math.abs(even), Math.abs(even))
  }
  return matrixFromTriplets(arena, { rows: size, columns: size }, { row, column, value })
}

function expectInverseOf(dense: number[][], inverse: Inverse): void {
  for (const width of [1, 2, 3]) {
    const load = vectorOf(arena, dense.length * width, randomNumbers(width))
    const expected = solve(new Matrix(dense), Matrix.from1DArray(dense.length, width, [...load])).to1DArray()
    const out = arena.vector(load.length).fill(NaN)
    inverse.solve(load, out, width)
    expect(relativeError(out, expected)).toBeLessThan(1e-12)
    inverse.solve(load, load, width)
    expect(load).toEqual(out)
  }
}

describe.each([
  { name: "Cholesky", make: makeCholesky, skew: 0 },
  { name: "LU", make: makeLu, skew: 3 },
])("$name", ({ make, skew }) => {
  // From diagonal and disconnected to dense, with panels of every width and more than one widest panel.
  test.each([
    [1, 0],
    [9, 0],
    [2, 5],
    [7, 9],
    [60, 40],
    [83, 200],
    [150, 700],
    [211, 20_000],
  ])("agrees with ml-matrix for %i rows and %i links, after other values", (size, links) => {
    const matrix = randomMatrix(size, links, skew)
    const inverse = make(arena, analyze(matrix))
    expect(inverse.factor(arena.vector(matrix.values.length).fill(NaN))).toBeDefined()
    expect(inverse.factor(matrix.values)).toBeUndefined()
    expectInverseOf(denseOf(matrix), inverse)
  })

  test("solves a 3D problem that is ordered by dissection", () => {
    const matrix = gridLaplacian(arena, [23, 21, 22])
    const inverse = make(arena, analyze(matrix))
    const load = vectorOf(arena, matrix.rows, randomNumbers(1))
    const out = arena.vector(matrix.rows)
    inverse.factor(matrix.values)
    inverse.solve(load, out)
    expect(relativeError(plainProduct(matrix, out), load)).toBeLessThan(1e-14)
  })

  test("reports a large singular matrix, whose last pivot is round-off of either sign", () => {
    const matrix = gridLaplacian(arena, [120, 121], true)
    const inverse = make(arena, analyze(matrix))
    for (const scale of [0.1, 0.3, 1.7, Math.PI]) {
      expect(inverse.factor(vectorOf(arena, matrix.values.length, (at) => scale * matrix.values[at]))).toBeDefined()
    }
  })

  test("names the row of a zero pivot, and then refuses to solve", () => {
    const matrix = matrixFromRows(arena, { rows: 5, columns: 5 }, (row, add) => add(row, row === 3 ? 0 : 1))
    const inverse = make(arena, analyze(matrix))
    expect(inverse.factor(matrix.values)).toEqual({ row: 3 })
    expect(() => inverse.solve(arena.vector(5), arena.vector(5))).toThrow(/bad pivot/)
  })
})

test("LU takes the negative pivots that Cholesky reports", () => {
  const matrix = gridLaplacian(arena, [7, 6])
  matrix.values.set(matrix.values.map((value) => (value > 0 ? 2.9 : value)))
  const analysis = analyze(matrix)
  expect(makeCholesky(arena, analysis).factor(matrix.values)).toBeDefined()
  const inverse = makeLu(arena, analysis)
  expect(inverse.factor(matrix.values)).toBeUndefined()
  expectInverseOf(denseOf(matrix), inverse)
})

test("a pattern that is not symmetric is refused", () => {
  const matrix = matrixFromTriplets(
    arena,
    { rows: 2, columns: 2 },
    { row: [0, 0, 1], column: [0, 1, 1], value: [1, 1, 1] },
  )
  expect(() => analyze(matrix)).toThrow(/not symmetric/)
})

/** The product of the ILU(0) factors, by dense elimination that skips the zeros of A. */
function plainIlu(matrix: SparseMatrix): number[][] {
  const given = denseOf(matrix)
  const upper = new Matrix(given)
  const lower = Matrix.eye(matrix.rows)
  given.forEach((row, i) => {
    for (let k = 0; k < i; k++) {
      lower.set(i, k, upper.get(i, k) / upper.get(k, k))
      for (let j = k; j < row.length; j++) {
        if (row[j] !== 0) upper.set(i, j, j === k ? 0 : upper.get(i, j) - lower.get(i, k) * upper.get(k, j))
      }
    }
  })
  return lower.mmul(upper).to2DArray()
}

describe("preconditioners", () => {
  const matrix = randomMatrix(41, 110, 1)

  test("ILU(0) agrees with plain TypeScript", () => {
    const inverse = makeIlu(arena, matrix)
    inverse.factor(arena.vector(matrix.values.length).fill(NaN))
    expect(inverse.factor(matrix.values)).toBeUndefined()
    expectInverseOf(plainIlu(matrix), inverse)
  })

  test("Jacobi divides by the diagonal, and reports a zero in it", () => {
    const inverse = makeJacobi(arena, matrix)
    expect(inverse.factor(arena.vector(matrix.values.length))).toEqual({ row: 0 })
    expect(inverse.factor(matrix.values)).toBeUndefined()
    expectInverseOf(
      denseOf(matrix).map((row, i) => row.map((value, j) => (i === j ? value : 0))),
      inverse,
    )
  })

  // Kershaw (1978) gives a definite matrix whose plain incomplete factorization has a negative pivot.
  const kershaw = [
    [3, -2, 0, 2],
    [-2, 3, -2, 0],
    [0, -2, 3, -2],
    [2, 0, -2, 3],
  ]
  test.each([
    quadraticForms(arena, 3).stiffness,
    matrixFromRows(arena, { rows: 4, columns: 4 }, (i, add) =>
      kershaw[i].forEach((value, j) => value && add(j, value)),
    ),
  ])("definite ILU(0) is symmetric and positive ($rows rows)", (definite) => {
    const inverse = makeIlu(arena, definite, { definite: true })
    expect(inverse.factor(definite.values)).toBeUndefined()
    const columns = denseOf(definite).map((_, j) => {
      const column = vectorOf(arena, definite.rows, (i) => Number(i === j))
      inverse.solve(column, column)
      return [...column]
    })
    const dense = new Matrix(columns)
    expect(relativeError(dense.transpose().to1DArray(), dense.to1DArray())).toBeLessThan(1e-14)
    expect(Math.min(...new EigenvalueDecomposition(dense).realEigenvalues)).toBeGreaterThan(0)
  })
})
