import { makeArena, type Vector } from "@leray/kernels"
import { makeBicgstab, makeCg, makeGmres, makeIlu, matrixFromRows, type SparseMatrix } from "@leray/linalg"
import { afterAll, describe, expect, test } from "vitest"
import { gridLaplacian, plainProduct, randomNumbers, relativeError, vectorOf } from "./matrices.ts"

const arena = makeArena()
afterAll(() => arena.release())
const laplacian = gridLaplacian(arena, [31, 31])
const size = laplacian.rows

function problemOf(matrix: SparseMatrix, entry: (i: number) => number = randomNumbers(1)) {
  return {
    apply: (x: Vector, out: Vector) => out.set(plainProduct(matrix, x)),
    load: vectorOf(arena, matrix.rows, entry),
    solution: arena.vector(matrix.rows),
    tolerance: 1e-10,
    mostIterations: 1000,
  }
}

describe.each([
  { name: "CG", make: makeCg },
  { name: "BiCGStab", make: makeBicgstab },
  { name: "GMRES", make: (_: unknown, count: number) => makeGmres(arena, count, { restart: 150 }) },
])("$name", ({ make }) => {
  const method = make(arena, size)

  test("converges within Chebyshev's bound, reports the true residual, and honours a first guess", () => {
    const problem = problemOf(laplacian)
    const { converged, iterations, residuals } = method.solve(problem)
    const rootOfCondition = 1 / Math.tan(Math.PI / 64)
    expect(converged).toBe(true)
    expect(iterations).toBeLessThan((rootOfCondition / 2) * Math.log(2 / 1e-10))
    expect(residuals).toHaveLength(iterations + 1)
    expect(residuals[0]).toBe(1)
    expect(residuals.at(-1)! / relativeError(plainProduct(laplacian, problem.solution), problem.load)).toBeCloseTo(1, 8)
    expect(residuals.at(-1)).toBeLessThanOrEqual(1e-10)
    expect(method.solve(problem).iterations).toBe(0)
  })

  test("takes under half of the iterations with ILU(0)", () => {
    const inverse = makeIlu(arena, laplacian, { definite: true })
    inverse.factor(laplacian.values)
    const result = method.solve({ ...problemOf(laplacian), precondition: inverse.solve })
    expect(result.converged).toBe(true)
    expect(result.iterations).toBeLessThan(method.solve(problemOf(laplacian)).iterations / 2)
  })

  test("measures against a reference that is larger than the load", () => {
    const problem = problemOf(laplacian)
    const { residuals } = method.solve({ ...problem, reference: 1e6 * Math.hypot(...problem.load) })
    expect(residuals[0] / 1e-6).toBeCloseTo(1, 12)
    expect(method.solve({ ...problemOf(laplacian), reference: 1e-6 }).residuals[0]).toBe(1)
  })

  test("gives zero for a zero load or none, and stops on NaN", () => {
    const zero = problemOf(laplacian, () => 0)
    zero.solution.fill(3)
    expect(method.solve(zero)).toEqual({ converged: true, iterations: 0, residuals: [0] })
    expect(zero.solution).toEqual(zero.load)
    expect(make(arena, 0).solve(problemOf(gridLaplacian(arena, [0]))).converged).toBe(true)
    const failed = { converged: false, iterations: 0 }
    expect(method.solve(problemOf(laplacian, () => NaN))).toMatchObject(failed)
    expect(method.solve({ ...problemOf(laplacian), apply: (_, out) => out.fill(NaN) })).toMatchObject(failed)
    expect(method.solve({ ...problemOf(laplacian), apply: (_, out) => out.fill(0) })).toMatchObject(failed)
    expect(method.solve(problemOf(laplacian)).converged).toBe(true)
  })

  test("never claims a tolerance that round-off forbids, and keeps to its iterations", () => {
    expect(method.solve({ ...problemOf(laplacian), tolerance: 1e-18 }).converged).toBe(false)
    expect(method.solve({ ...problemOf(laplacian), mostIterations: 7 })).toMatchObject({
      converged: false,
      iterations: 7,
    })
  })
})

test.each([
  {
    name: "a rotation, where r·Ar = 0",
    rows: [
      [0, 1],
      [-1, 0],
    ],
  },
  {
    name: "a cycle",
    rows: [
      [0, 0, 1],
      [1, 0, 0],
      [0, 1, 0],
    ],
  },
  {
    name: "a triangle, where ρ vanishes",
    rows: [
      [1, 0, 0],
      [1, 2, 0],
      [0, 1, 3],
    ],
  },
])("BiCGStab recovers from its breakdown on $name", ({ rows }) => {
  const shape = { rows: rows.length, columns: rows.length }
  const matrix = matrixFromRows(arena, shape, (i, add) => rows[i].forEach((value, j) => add(j, value)))
  const problem = problemOf(matrix, (i) => Number(i === 0))
  expect(makeBicgstab(arena, rows.length).solve(problem).iterations).toBeLessThan(8)
  expect(relativeError(plainProduct(matrix, problem.solution), problem.load)).toBeLessThan(1e-10)
})

test("GMRES restarts, and lets the preconditioner vary", () => {
  const inner = makeCg(arena, size)
  const problem = problemOf(laplacian)
  const precondition = (load: Vector, solution: Vector) =>
    inner.solve({ ...problem, load, solution: solution.fill(0), tolerance: 0.1 })
  const { converged, iterations } = makeGmres(arena, size, { restart: 3 }).solve({ ...problem, precondition })
  expect(converged).toBe(true)
  expect(iterations).toBeLessThanOrEqual(10)
})

test("GMRES takes basis vectors only as it first needs them", () => {
  const problem = { ...problemOf(laplacian), mostIterations: 4 }
  const before = arena.bytes
  const method = makeGmres(arena, size, { restart: 500 })
  method.solve(problem)
  method.solve(problem)
  expect(Math.floor((arena.bytes - before) / (8 * size))).toBe(5)
})
