import { makeArena } from "@leray/kernels"
import { bicgstab, cg, gmres } from "@leray/poisson-krylov"
import { afterAll, describe, expect, expectTypeOf, test } from "vitest"
import { gridLaplacian, quadraticForms } from "../../linalg/test/matrices.ts"
import { problemOf, thrownBy, withoutMeans } from "../../poisson-direct/test/problem.ts"

const arena = makeArena()
afterAll(() => arena.release())
const { mass, stiffness, convection } = quadraticForms(arena, 10)
const preconditioners = ["auto", "none", "jacobi", "ilu"] as const

describe.each([
  { name: "cg", make: cg },
  { name: "bicgstab", make: bicgstab },
  { name: "gmres", make: gmres },
])("$name", ({ make }) => {
  test.each(preconditioners)("reaches 1e-10 with %s, keeps the load, and may overwrite it", (preconditioner) => {
    for (const width of [1, 2, 3]) {
      const symmetric = make === cg
      const problem = problemOf(arena, [mass, stiffness, convection], { width, symmetric })
      problem.setWeights(10, 0.01, symmetric ? 0 : 1)
      const solver = problem.build(make({ preconditioner }))
      const load = problem.randomLoad()
      const field = problem.newField()
      solver.solve(load, field)
      expect(load).toEqual(problem.randomLoad())
      expect(problem.residual(load, field)).toBeLessThan(1e-10)
      solver.solve(load, load)
      expect(load).toEqual(field)
      expect(problem.updates).toBe(1)
    }
  })

  test.each(preconditioners)("solves singular problems with %s", (preconditioner) => {
    for (const counts of [[0], [1], [40], [23, 19]]) {
      const problem = problemOf(arena, [gridLaplacian(arena, counts, true)], { singular: true })
      const solver = problem.build(make({ preconditioner }))
      const load = problem.randomLoad()
      const field = problem.newField()
      solver.solve(load, field)
      expect(problem.residual(withoutMeans(load, 1), field)).toBeLessThan(1.1e-10)
      solver.solve(load.fill(0.1), field)
      expect(field).toEqual(new Float64Array(field.length))
    }
  })

  test("takes the same iterations at any scale, and works without a matrix", () => {
    for (const matrixFree of [false, true]) {
      const counts = [2 ** -60, 1, 2 ** 60].map((scale) => {
        const problem = problemOf(arena, [mass, stiffness], { matrixFree })
        problem.setWeights(100 * scale, scale)
        const solver = problem.build(make())
        const load = problem.randomLoad()
        const field = problem.newField()
        solver.solve(load, field)
        expect(problem.residual(load, field)).toBeLessThan(1e-10)
        return solver.iterations
      })
      expect(new Set(counts).size).toBe(1)
    }
  })

  test("measures the residual against the reference", () => {
    const problem = problemOf(arena, [stiffness])
    const solver = problem.build(make({ preconditioner: "ilu" }))
    const load = problem.randomLoad()
    const field = problem.newField()
    const norm = Math.hypot(...load.subarray(1))
    solver.solve(load, field, () => 1e6 * norm)
    expect(problem.residual(load, field)).toBeLessThan(1e-4)
    expect(problem.residual(load, field)).toBeGreaterThan(1e-7)
    const iterations = solver.iterations
    // A guess that already meets the tolerance is still improved a hundredfold, and no further.
    solver.solve(load, field, () => 1e11 * norm)
    expect(problem.residual(load, field)).toBeLessThan(1e-2)
    expect(solver.iterations).toBeLessThan(iterations)
  })

  test("fails with the residual history, and at once on NaN", () => {
    const problem = problemOf(arena, [stiffness])
    const solver = problem.build(make({ preconditioner: "none", mostIterations: 5 }))
    const error = thrownBy(() => solver.solve(problem.randomLoad(), problem.newField()))
    expect(error._tag).toBe("SolverError")
    expect(error.message).toMatch(/the test equation: after 5 iterations.*mostIterations/)
    expect(error.residuals).toHaveLength(6)
    expect(() => solver.solve(problem.newField(), problem.newField())).toThrow(/right side is not finite/)
    problem.setWeights(NaN)
    expect(() => problem.build(make()).solve(problem.randomLoad(), problem.newField())).toThrow(/matrix is not finite/)
  })

  test("checks its options, and needs a matrix only for a preconditioner that does", () => {
    expect(() => make({ tolerance: 0 })).toThrow(/tolerance is 0; it must be a number above 0/)
    expect(() => make({ mostIterations: 1.5 })).toThrow(/whole number/)
    expect(() => make({ preconditioner: "amg" as never })).toThrow(/one of "auto"/)
    expect(() => make({ tolerence: 1e-8 } as never)).toThrow(/Did you mean "tolerance"/)
    const problem = problemOf(arena, [mass], { matrixFree: true })
    expect(make({ tolerance: undefined }).requires).toBeUndefined()
    expect(make().cannotSolve?.(problem)).toBeUndefined()
    expect(make({ preconditioner: "ilu" }).requires?.sparse).toContain('Use "auto"')
    expect(make({ preconditioner: "jacobi" }).cannotSolve?.(problem)).toContain("no sparse matrix")
  })
})

test("CG refuses a nonsymmetric problem, and only GMRES takes a restart", () => {
  expect(cg().cannotSolve?.(problemOf(arena, [convection], { symmetric: false }))).toContain("Solver.bicgstab()")
  expect(gmres({ restart: 5 }).label).toBe("Solver.gmres({ restart: 5 })")
  expect(() => gmres({ restart: 0 })).toThrow(/restart is 0/)
  expect(() => cg({ restart: 5 } as never)).toThrow(/no option "restart"/)
})

test("the type requires a matrix only for a preconditioner that does", () => {
  const incomplete = cg({ preconditioner: "ilu" })
  const automatic = cg({ tolerance: 1e-8 })
  expectTypeOf<NonNullable<typeof incomplete.rules>["requires"][0]>().toEqualTypeOf<"sparse">()
  expectTypeOf<NonNullable<typeof incomplete.rules>["requires"][1]>().toExtend<`The preconditioners ${string}`>()
  expectTypeOf<NonNullable<typeof automatic.rules>["requires"]>().toBeNever()
})
