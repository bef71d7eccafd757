import { makeArena } from "@leray/kernels"
import { matrixFromRows } from "@leray/linalg"
import { cholesky, lu } from "@leray/poisson-direct"
import { afterAll, describe, expect, expectTypeOf, test } from "vitest"
import { gridLaplacian, quadraticForms, randomNumbers } from "../../linalg/test/matrices.ts"
import { problemOf, thrownBy, withoutMeans } from "./problem.ts"

const arena = makeArena()
afterAll(() => arena.release())
const { mass, stiffness, convection } = quadraticForms(arena, 12)

describe.each([cholesky(), lu()])("$id", (plugin) => {
  test.each([1, 2, 3])("solves for %i components, keeps the load, and may overwrite it", (width) => {
    const problem = problemOf(arena, [mass, stiffness], { width })
    const solver = problem.build(plugin)
    const load = problem.randomLoad()
    const field = problem.newField()
    solver.solve(load, field)
    expect(load).toEqual(problem.randomLoad())
    expect(problem.residual(load, field)).toBeLessThan(1e-13)
    solver.solve(load, load)
    expect(load).toEqual(field)
  })

  test("factors again only when the revision has changed", () => {
    const problem = problemOf(arena, [mass, stiffness])
    const solver = problem.build(plugin)
    const load = problem.randomLoad()
    const field = problem.newField()
    const bytes = arena.bytes
    for (const scale of [1e-20, 1, 1e20]) {
      problem.setWeights(100 * scale, scale)
      solver.solve(load, field)
      solver.solve(load, field)
      expect(problem.residual(load, field)).toBeLessThan(1e-13)
    }
    expect(problem.updates).toBe(3)
    expect(arena.bytes).toBe(bytes)
  })

  test.each([1, 2])("drops the mean of a singular problem's load, at width %i", (width) => {
    const problem = problemOf(arena, [gridLaplacian(arena, [61, 47], true)], { singular: true, width })
    const load = problem.randomLoad()
    const field = problem.newField()
    problem.build(plugin).solve(load, field)
    expect(problem.residual(withoutMeans(load, width), field)).toBeLessThan(1e-12)
  })

  test.each([0, 1])("takes a singular problem with %i unknowns", (count) => {
    const problem = problemOf(arena, [gridLaplacian(arena, [count], true)], { singular: true })
    const field = problem.newField()
    problem.build(plugin).solve(problem.randomLoad(), field)
    expect(field.map(Math.abs)).toEqual(new Float64Array(count + 1))
  })

  test("reports a matrix that is singular without saying so, or not finite", () => {
    const problem = problemOf(arena, [gridLaplacian(arena, [9, 8], true)])
    const solver = problem.build(plugin)
    const solve = () => solver.solve(problem.randomLoad(), problem.newField())
    expect(thrownBy(solve)._tag).toBe("SolverError")
    expect(solve).toThrow(/the test equation.*row \d+.*boundary condition/)
    problem.setWeights(NaN)
    expect(solve).toThrow(/matrix is not finite/)
  })

  test("refuses a problem without a matrix", () => {
    expect(plugin.requires?.sparse).toContain("Fem.p2p1()")
    expect(plugin.cannotSolve?.(problemOf(arena, [mass], { matrixFree: true }))).toMatch(/no sparse matrix\. Use/)
    expect(plugin.cannotSolve?.(problemOf(arena, [mass]))).toBeUndefined()
  })
})

test("Cholesky refuses a nonsymmetric problem, and options", () => {
  expect(cholesky().cannotSolve?.(problemOf(arena, [convection], { symmetric: false }))).toContain("Solver.lu()")
  // @ts-expect-error It takes no options.
  expect(thrownBy(() => cholesky({ tolerance: 1e-8 }))._tag).toBe("InputError")
})

test("the sentence of a requirement is part of the type", () => {
  type Requires = NonNullable<ReturnType<typeof cholesky>["rules"]>["requires"]
  expectTypeOf<Requires>().toExtend<readonly ["sparse", `Poisson.cholesky() needs ${string}`]>()
  expectTypeOf<Requires>().not.toBeNever()
})

test("LU solves convection with no viscosity at a Courant number of 10,000", () => {
  const problem = problemOf(arena, [mass, convection], { symmetric: false, width: 2 })
  problem.setWeights(12 / 1e4, 1)
  const load = problem.randomLoad()
  const field = problem.newField()
  problem.build(lu()).solve(load, field)
  expect(problem.residual(load, field)).toBeLessThan(1e-10)
})

test("LU refines away the digits that a small pivot costs, and reports a load that is not finite", () => {
  const matrix = matrixFromRows(arena, { rows: 2, columns: 2 }, (row, add) => {
    add(row, 1.1e-11)
    add(1 - row, row === 0 ? 0.7 : -0.3)
  })
  const problem = problemOf(arena, [matrix], { symmetric: false })
  const solver = problem.build(lu())
  const load = problem.randomLoad()
  const field = problem.newField()
  solver.solve(load, field)
  expect(problem.residual(load, field)).toBeLessThan(1e-14)
  expect(() => solver.solve(load.fill(NaN), field)).toThrow(/right side is not finite/)
})

test.each([2, 40, 400])("LU solves indefinite matrices of %i rows whose diagonal is zero", (rows) => {
  for (const seed of [1, 2, 3]) {
    const next = randomNumbers(seed)
    const entries = Array.from({ length: rows }, () => [next(), next(), next(), next()])
    const matrix = matrixFromRows(arena, { rows, columns: rows }, (row, add) => {
      ;[1, rows - 1, 7, 7 * rows - 7].forEach((offset, k) => add((row + offset) % rows, entries[row][k]))
      add(row, 0)
    })
    const problem = problemOf(arena, [matrix], { symmetric: false })
    const [load, field] = [problem.randomLoad(), problem.newField()]
    problem.build(lu()).solve(load, field)
    expect(problem.residual(load, field)).toBeLessThan(1e-10)
  }
})
