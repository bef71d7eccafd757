import { makeArena, vectorOps } from "@leray/kernels"
import { entryIndex, type SparseMatrix } from "@leray/linalg"
import { multigrid } from "@leray/poisson-multigrid"
import { afterAll, expect, test } from "vitest"
import { gridLaplacian, plainProduct, quadraticForms } from "../../linalg/test/matrices.ts"
import { randomNumbers, relativeError, vectorOf } from "../../linalg/test/matrices.ts"
import { problemOf, thrownBy, withoutMeans } from "../../poisson-direct/test/problem.ts"
import { aggregate } from "../src/aggregate.ts"
import { makeMultigrid } from "../src/cycle.ts"
import { smoothModule } from "../src/generated/smooth.ts"
import { makeTransfer } from "../src/transfer.ts"

const arena = makeArena()
afterAll(() => arena.release())
const { dot } = vectorOps(arena)
const { mass, stiffness, convection } = quadraticForms(arena, 12)
const random = (length: number, seed: number) => vectorOf(arena, length, randomNumbers(seed))

function plainSweep(matrix: SparseMatrix, x: Float64Array, b: Float64Array, width: number, backward: boolean): void {
  for (let k = 0; k < matrix.rows; k++) {
    const row = backward ? matrix.rows - 1 - k : k
    for (let c = 0; c < width; c++) {
      let residual = b[row * width + c]
      for (let at = matrix.rowStart[row]; at < matrix.rowStart[row + 1]; at++) {
        residual -= matrix.values[at] * x[matrix.column[at] * width + c]
      }
      x[row * width + c] += residual / matrix.values[entryIndex(matrix, row, row)]
    }
  }
}

test.each([1, 2, 3])("the sweeps equal plain Gauss–Seidel at width %i", (width) => {
  const { rows, rowStart, column, values } = stiffness
  const [x, b] = [1, 2].map((seed) => random(rows * width, seed))
  const reciprocal = arena.vector(rows)
  reciprocal.set(reciprocal.map((_, row) => 1 / values[entryIndex(stiffness, row, row)]))
  const expected = x.slice()
  const run = arena.indices(2).fill(rows, 1)
  const [to, from, ...rest] = [x, b, rowStart, column, values, reciprocal].map((array) => array.byteOffset)
  for (const backward of [false, true]) {
    arena
      .kernels(smoothModule)
      .sweep(to, from, rest[0], rest[1], rest[2], rest[3], width, backward, run.byteOffset, 0, 1)
    plainSweep(stiffness, expected, b, width, backward)
    expect(relativeError(x, expected)).toBeLessThan(1e-14)
  }
})

test("the coarse matrix is Pᵀ A P, and P keeps the constants", () => {
  const fine = gridLaplacian(arena, [17, 13], true)
  const { prolongation, restriction, coarse, update } = makeTransfer(arena, fine, aggregate(fine))
  update()
  const x = random(coarse.rows, 3)
  const expected = plainProduct(restriction, plainProduct(fine, plainProduct(prolongation, x, 1), 1), 1)
  expect(relativeError(plainProduct(coarse, x, 1), expected)).toBeLessThan(1e-14)
  expect(relativeError(plainProduct(prolongation, x.fill(1), 1), new Float64Array(fine.rows).fill(1))).toBeLessThan(
    1e-15,
  )
})

test("the cycle is symmetric and positive, and its levels hold less than twice the finest's entries", () => {
  const matrix = gridLaplacian(arena, [90, 70], true)
  const cycle = makeMultigrid(arena, matrix, { width: 1, singular: true })
  expect(cycle.factor(matrix.values)).toBeUndefined()
  expect(cycle.matrices.length).toBeGreaterThanOrEqual(4)
  expect(cycle.matrices.reduce((sum, level) => sum + level.values.length, 0)).toBeLessThan(2 * matrix.values.length)
  const [x, y, ofX, ofY] = [1, 2, 3, 4].map((seed) => random(matrix.rows, seed))
  cycle.solve(x, ofX)
  cycle.solve(y, ofY)
  expect(dot(x, ofY) / dot(y, ofX)).toBeCloseTo(1, 10)
  expect(dot(x, ofX)).toBeGreaterThan(0)
})

test.each([1, 2, 3])("new weights reuse the hierarchy's memory, at width %i", (width) => {
  const problem = problemOf(arena, [mass, stiffness], { width })
  const solver = problem.build(multigrid())
  const [load, field] = [problem.randomLoad(), problem.newField()]
  solver.solve(load, field)
  const [bytes, updates] = [arena.bytes, problem.updates]
  solver.solve(load, field)
  expect(problem.updates).toBe(updates)
  for (const inertia of [1e8, 100, 1]) {
    problem.setWeights(inertia, 1)
    solver.solve(load, field)
    expect(problem.residual(load, field)).toBeLessThan(1e-9)
    expect(solver.iterations).toBeLessThan(25)
  }
  expect(arena.bytes).toBe(bytes)
})

test.each([[1], [2], [61], [40, 31], [9, 8, 7]])("solves the singular equation of the grid %j", (...cells) => {
  const problem = problemOf(arena, [gridLaplacian(arena, cells, true)], { singular: true })
  const [load, field] = [problem.randomLoad(), problem.newField()]
  problem.build(multigrid()).solve(load, field)
  if (cells[0] === 1) expect(field[1]).toBe(0)
  else expect(problem.residual(withoutMeans(load, 1), field)).toBeLessThan(1e-9)
})

test("a solve that does not converge is an error with its history, and so is a matrix that is not positive", () => {
  const problem = problemOf(arena, [mass, stiffness])
  const solve = (plugin) => thrownBy(() => problem.build(plugin).solve(problem.randomLoad(), problem.newField()))
  const error = solve(multigrid({ mostIterations: 3 }))
  expect(error).toMatchObject({
    _tag: "SolverError",
    message: expect.stringMatching(/multigrid.*raise mostIterations/),
  })
  expect(error.residuals).toHaveLength(4)
  problem.setWeights(1, -1)
  expect(solve(multigrid()).message).toMatch(/not positive/)
  expect(multigrid().cannotSolve?.(problemOf(arena, [convection], { symmetric: false }))).toContain("Solver.bicgstab()")
})
